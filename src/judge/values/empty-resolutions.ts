import { unionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { awaitedTypeOf, isThenable, isUndecided } from '../../compare/types';
import { compareShape } from '../../compare/values';
import type { Model } from '../../link/model';
import { decisiveRoles, type Role } from '../../recognise/roles';
import { callOf, isAccess, outermost } from '../../syntax/expressions';
import { mockMethodCall } from '../../trace/mock-methods';
import { usesAround } from '../../uses';
import type { Use } from '../../interpreter/ledger';
import type { Checker } from '../../program/checker';
import { surest } from '../evidence';
import { verdict, type Verdict } from '../verdict';

/** A stub that resolves to nothing, as `resolves()` does, where the original has a value that the code uses. */
export interface EmptyResolution {
  at: ts.Node;
  role: Role;
  use: Use;
}

function alwaysResolvesToValue(checker: Checker, { type }: Role): boolean {
  const awaited = awaitedTypeOf(checker, type);
  if (!awaited || isUndecided(awaited) || !unionConstituents(type).every((part) => isThenable(checker, part)))
    return false;
  return compareShape(checker, { is: 'undefined' }, awaited) === 'nullish';
}

/** Whether a function awaits a call and keeps the value for itself. */
function isTaken(call: ts.Node): boolean {
  const wait = outermost(call).parent;
  if (!ts.isAwaitExpression(wait)) return false;
  const { parent } = outermost(wait);
  return (
    ts.isVariableDeclaration(parent) || isAccess(parent) || ts.isTemplateSpan(parent) || ts.isCallExpression(parent)
  );
}

export function emptyResolutions(model: Model): Verdict<EmptyResolution>[] {
  const { checker, links, tracer } = model;
  return [...links.slots.values()].flatMap(({ node, values: [value], roles: all }) => {
    const call = value?.kind === 'promise' && model.owns(node) ? callOf(node.parent) : undefined;
    const method = call?.arguments.length === 0 ? mockMethodCall(tracer, call)?.method : undefined;
    const roles = method?.does === 'give' && method.gives === 'resolves' ? decisiveRoles(all) : [];
    const [role] = roles;
    if (!call || !role || !roles.every((each) => alwaysResolvesToValue(checker, each))) return [];
    // The promise is known by the method's name, and the `undefined` in it by the call.
    const ledger = usesAround(model, call);
    const copes = (): boolean =>
      ledger.usesOf(call).some(({ kind, guarded }) => guarded || kind === 'tests' || kind === 'guards');
    const use = surest(
      ledger.usesOf(node).filter(({ kind, at, guarded }) => kind === 'holds' && !guarded && isTaken(at)),
    );
    const grounds = { nullish: () => true, copes };
    return use ? verdict(node, 'The stub resolves to nothing.', grounds, () => ({ at: node, role, use })) : [];
  });
}
