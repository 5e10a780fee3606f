import ts from '#typescript';
import { targetsOf } from '../../recognise/roles';
import { type Role, signaturesOfRole, decisiveRoles } from '../../recognise/roles';
import type { Use } from '../../interpreter/ledger';
import { Model } from '../../link/model';
import type { Slot } from '../../link/links';
import { callTaking, unwrap, isAccess, accessOn, writtenName } from '../../syntax/expressions';
import { mockMethodCall } from '../../trace/mock-methods';
import { enclosingFunction, returnedExpressions, isFunctionNode, plainName } from '../../syntax/functions';
import { evidenceOn } from '../evidence';
import { originsOf } from './dependence';
import { type Grounds, verdict, type Verdict } from '../verdict';
import { projectIndex } from '../../program/project-index';
import { occurrences } from '../../syntax/file-index';
import { memberOf } from '../../compare/members';

/** A result that suits the code under test, though the real function never gives one that would. */
export interface SharedMistake {
  at: ts.Node;
  role: Role;
  use: Use;
}

/** The real functions whose result a slot stands for. */
function functionsBehind(model: Model, { node }: Slot): (ts.Node | undefined)[] {
  const { tracer, checker } = model;
  const call = callTaking(node);
  const target = call && ts.isCallExpression(call) ? mockMethodCall(tracer, call)?.target : undefined;
  const stub = enclosingFunction(node);
  const subject =
    target ??
    (stub && returnedExpressions(stub).some((each) => unwrap(each) === unwrap(node as ts.Expression))
      ? stub
      : undefined);
  const roles = subject ? model.originalsOf(tracer.valuesOf(subject), subject) : [];
  return roles.flatMap((role) => signaturesOfRole(checker, role)).map(({ declaration }) => declaration);
}

/** Whether what a function gives has a member, if each of its results is written out in full. */
function memberTestOf(code: ts.Node | undefined): ((name: string) => boolean)[] | undefined {
  const results = code && isFunctionNode(code) && !code.asteriskToken ? returnedExpressions(code).map(unwrap) : [];
  const tests = results.flatMap((result) => {
    if (ts.isArrayLiteralExpression(result)) return (name: string) => name in Array.prototype || /^\d+$/.test(name);
    const names = ts.isObjectLiteralExpression(result)
      ? result.properties.map((each) => (ts.isSpreadAssignment(each) ? undefined : plainName(each)))
      : [undefined];
    return names.length === 0 || names.includes(undefined)
      ? []
      : (name: string) => name in Object.prototype || names.includes(name);
  });
  return tests.length > 0 && tests.length === results.length ? tests : undefined;
}

export function sharedMistakes(model: Model): Verdict<SharedMistake>[] {
  return [...model.links.slots.values()].flatMap((slot) => {
    const { node, values, roles: all } = slot;
    const isData = values.some(({ kind }) => kind === 'array' || kind === 'object');
    const [role] = isData && model.owns(node) && ts.isExpression(node) ? decisiveRoles(all) : [];
    const tests = role?.context === 'result' ? functionsBehind(model, slot).map(memberTestOf) : [];
    if (!role || tests.length === 0 || tests.includes(undefined)) return [];
    // A declared type may allow more than the body gives today, as for an heir or a table that is filled later.
    const isDeclared = (name: string): boolean =>
      targetsOf(model.checker, role).some(
        (type) =>
          memberOf(model.checker, type, name) ??
          model.checker.getIndexInfosOfType(type).length > Number(model.checker.isArrayLikeType(type)),
      );
    const realHas = (name: string): boolean => tests.flat().some((has) => has?.(name)) || isDeclared(name);
    const { uses } = evidenceOn(model, originsOf(model, slot));
    const isMistaken = ({ kind, detail, fails, sure, mayFail }: Use): boolean =>
      sure &&
      !fails &&
      !mayFail &&
      (kind === 'reads' ? !realHas(String(detail)) : kind === 'iterates' && !realHas('length'));
    const use = uses.find(isMistaken);
    if (!use) return [];
    const grounds: Grounds = {
      // Code that also looks where the real result has its data is ready for both.
      copes: () =>
        uses.some(({ kind, detail }) => kind === 'guards' || (kind === 'reads' && realHas(String(detail)))) ||
        namesRealMember(use.at, realHas),
      'production-has-it': () =>
        use.kind === 'reads' &&
        projectIndex(model.project)
          .writesOf(String(use.detail))
          .some(({ node: write }) => enclosingFunction(write) === enclosingFunction(use.at)),
    };
    return verdict(node, 'The real function never gives such a result.', grounds, () => ({ at: node, role, use }));
  });
}

/** `result.items ?? result.rows` stops at the first, and so the second is no use. */
function namesRealMember(use: ts.Node, realHas: (name: string) => boolean): boolean {
  const receiver = isAccess(use) ? unwrap(use.expression) : undefined;
  if (!receiver || !ts.isIdentifier(receiver)) return false;
  return occurrences(use.getSourceFile(), receiver.text).some((word) => {
    const access = enclosingFunction(word) === enclosingFunction(use) ? accessOn(word) : undefined;
    return access !== undefined && realHas(writtenName(access) ?? '');
  });
}
