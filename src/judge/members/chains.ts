import ts from '#typescript';
import { compareMember, typeOfMember } from '../../compare/members';
import { alternatives } from '../../compare/types';
import { effectOfMethod } from '../../libraries';
import type { Model } from '../../link/model';
import { namesAfter, unwrap } from '../../syntax/expressions';
import { returnedExpressions } from '../../syntax/functions';
import { behavioursGivenTo } from './successors';
import type { Holder, Value } from '../../trace/values';

/** A double whose methods give the double itself also stands for whatever the real methods give. */
export function fitsFurtherAlong(
  { checker, tracer }: Model,
  owners: readonly Holder[],
  originals: readonly ts.Type[],
  name: string,
): boolean {
  const isItself = (result: ts.Expression): boolean =>
    unwrap(result).kind === ts.SyntaxKind.ThisKeyword ||
    tracer.valuesOf(result).some((value) => owners.includes(value as Holder));
  const givesItself = (value: Value): boolean => {
    if (value.kind === 'function') return returnedExpressions(value.node).some(isItself);
    if (value.kind !== 'mock') return false;
    const given = behavioursGivenTo(tracer, value).flatMap((each) => each.value ?? []);
    return (
      namesAfter(value.node).some((method) => effectOfMethod(method).gives === 'this') ||
      given.some(
        (each) =>
          isItself(each) || tracer.valuesOf(each).some((inner) => inner.kind === 'function' && givesItself(inner)),
      )
    );
  };
  const links = owners
    .flatMap((owner) => tracer.members.of(owner).members)
    .filter((each) => each.values().some(givesItself));
  // By symbol, since a generic builder gives a new type at each step.
  const reached = new Map(originals.map((type) => [type.getSymbol(), type]));
  for (const type of reached.values()) {
    if (compareMember(checker, type, name) === 'fits') return true;
    const signatures = links.flatMap((link) => typeOfMember(checker, type, link.name)?.getCallSignatures() ?? []);
    for (const result of signatures.flatMap((each) => alternatives(each.getReturnType())))
      if (!reached.has(result.getSymbol())) reached.set(result.getSymbol(), result);
  }
  return false;
}
