import ts from '#typescript';
import type { Use } from '../../interpreter/ledger';
import { outermost, isCast } from '../../syntax/expressions';
import { Model } from '../../link/model';
import type { Value } from '../../trace/values';
import { primitiveKindOf } from '../../compare/values';
import { typeOfMember } from '../../compare/members';
import { occurrences } from '../../syntax/file-index';
import { usesAround } from '../../uses';
import { verdict, type Verdict } from '../verdict';
import { isUndecided, settled, alternatives } from '../../compare/types';
import type { Checker } from '../../program/checker';

/** A body that holds what the code looks for, but in another place than the type that the code reads it as. */
export interface MisplacedBody {
  at: ts.Node;
  type: ts.Type;
  use: Use;
}

/** The type that the code gives to what a call of `json()` resolves to. */
function typeReadAs(checker: Checker, call: ts.Node): ts.Type | undefined {
  const { parent } = outermost(call);
  const written = ts.isAwaitExpression(parent) ? parent : call;
  const outer = outermost(written) as ts.Expression;
  const cast = isCast(outer) || ts.isParenthesizedExpression(outer) ? checker.getTypeAtLocation(outer) : undefined;
  const own = [cast, checker.getContextualType(outer), checker.getTypeAtLocation(written)].find(
    (each) => each && !isUndecided(each),
  );
  const [type, other] = own ? new Set(settled(checker, own).flatMap(alternatives)) : [];
  return type && !other && !isUndecided(type) ? type : undefined;
}

/** A body that merely lacks something may be broken on purpose. One that has it elsewhere is a mistake. */
function holdsItElsewhere({ checker, tracer }: Model, body: Value, type: ts.Type, wanted: string): boolean {
  const isList = (each: ts.Type | undefined): boolean =>
    each !== undefined && alternatives(each).every((part) => checker.isArrayLikeType(part));
  const isFilledList = (value: Value): boolean => value.kind === 'array' && value.node.elements.length > 0;
  const keysIn = (value: Value): string[] =>
    value.kind === 'object' ? tracer.members.of(value).members.map(({ name }) => name) : [];
  const fits = (value: Value, each: ts.Type | undefined): boolean =>
    isList(each)
      ? isFilledList(value)
      : each !== undefined &&
        keysIn(value).some((key) => alternatives(each).some((part) => !primitiveKindOf(part) && part.getProperty(key)));
  const member = isList(type) ? undefined : typeOfMember(checker, type, wanted);
  if (fits(body, type) || (!isList(type) && !member)) return false;
  const parts = body.kind === 'object' ? tracer.members.of(body).members.flatMap((each) => each.values()) : [];
  return fits(body, member) || parts.some((part) => fits(part, type) || fits(part, member));
}

export function misplacedBodies(model: Model): Verdict<MisplacedBody>[] {
  const { checker, tracer, file } = model;
  if (!['json', 'Response'].some((name) => occurrences(file, name).length > 0)) return [];
  const ledger = usesAround(model, file);
  return [...ledger.bodies].flatMap(([at, call]) => {
    const type = model.owns(at) ? typeReadAs(checker, call) : undefined;
    const [body] = type ? tracer.valuesOf(at) : [];
    if (!type || !body) return [];
    const uses = ledger.usesOf(at);
    const use = uses.find(
      ({ kind, fails, sure, mayFail, detail }) =>
        (kind === 'reads' || kind === 'iterates') &&
        fails &&
        sure &&
        !mayFail &&
        holdsItElsewhere(model, body, type, String(detail)),
    );
    const copes = (): boolean => uses.some(({ kind, fails }) => kind === 'guards' || (kind === 'reads' && !fails));
    return use
      ? verdict(at, 'The body cannot be the type that the code reads it as.', { copes }, () => ({ at, type, use }))
      : [];
  });
}
