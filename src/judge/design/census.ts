import ts from '#typescript';
import type { Model } from '../../link/model';
import { isUnknownRole } from '../../recognise/roles';
import { isCallable, isHolder, realTypes, type Holder, type Mock, type Value } from '../../trace/values';
import { describedObject, isCast, outermost } from '../../syntax/expressions';
import { modelsReaching } from '../elsewhere';

/** Why nothing can be checked about a double. */
export const REASONS = {
  'untyped-destination': 'what it is handed to has no type',
  'untyped-target': 'what it stubs has no known type',
  'unknown-module': 'the exports of the mocked module are not known',
  'not-followed': 'it was not seen to reach any real code',
} as const;

export type Reason = keyof typeof REASONS;

export interface CountedDouble {
  node: ts.Node;
  value?: Mock | Holder;
  /** Absent for a double that is linked to an original. */
  unlinked?: Reason;
  /** It is a member of a double that is itself unlinked. */
  isInner: boolean;
}

function hasOriginal({ links }: Model, value: Value): boolean {
  return links.roles.get(value)?.some((role) => role.context !== 'expected' && !isUnknownRole(role)) ?? false;
}

function reasonFor(model: Model, value: Mock | Holder, owner: Holder | undefined): Reason | undefined {
  const { links, tracer } = model;
  if (hasOriginal(model, value)) return undefined;
  const roles = links.roles.get(value)?.filter(({ context }) => context !== 'expected') ?? [];
  // A member that the original lacks has been checked all the same.
  if (owner && hasOriginal(model, owner) && roles.every(({ via }) => via === 'argument')) return undefined;
  if (value.kind === 'mock') {
    const isTyped =
      ts.isCallExpression(value.node) &&
      value.node.typeArguments?.some(({ kind }) => kind !== ts.SyntaxKind.AnyKeyword);
    const wrapsReal = value.behaviours.some(
      ({ gives, value: given }) => gives === 'implements' && given && realTypes(tracer.valuesOf(given)).length > 0,
    );
    if (value.stubs) {
      const receivers = tracer.valuesOf(value.stubs.receiver);
      return realTypes(receivers).length > 0 ||
        receivers.some((each) => each.kind === 'helper-module' || hasOriginal(model, each))
        ? undefined
        : 'untyped-target';
    }
    // A factory is checked by what it returns, and a symbol's member along with its object.
    const { parent } = outermost(value.node);
    const isFactory = model.moduleMocks.some(({ call }) => call === parent);
    const isKeyedBySymbol =
      ts.isPropertyAssignment(parent) &&
      ts.isComputedPropertyName(parent.name) &&
      (model.checker.getTypeAtLocation(parent.name.expression).flags & ts.TypeFlags.ESSymbolLike) !== 0;
    if (isTyped || wrapsReal || isFactory || isKeyedBySymbol) return undefined;
  }
  for (const other of modelsReaching(model, value.node)) {
    const there = other.tracer.intern(value);
    if (hasOriginal(other, there) || (owner && hasOriginal(other, other.tracer.intern(owner)))) return undefined;
  }
  if (roles.length === 0) return 'not-followed';
  return roles.some(({ via }) => via === 'module') ? 'unknown-module' : 'untyped-destination';
}

/** Every double that the file makes: each mock function, each object or class that holds some, and each module mock. */
export function census(model: Model): CountedDouble[] {
  const { tracer, links, moduleMocks, facts } = model;
  const mocks = new Set(tracer.made('mock').filter(({ node }) => model.owns(node)));
  // An object that was never handed anywhere has not been met yet.
  const unhanded = [...mocks].flatMap(({ node }) => {
    const literal = ts.findAncestor(
      node,
      (outer) => ts.isObjectLiteralExpression(outer) || ts.isStatement(outer) || ts.isFunctionLike(outer),
    );
    return literal && ts.isObjectLiteralExpression(literal) ? tracer.valuesOf(literal).filter(isHolder) : [];
  });
  const owners = new Map<Value, Holder>();
  const met = new Set([
    ...tracer.made('object'),
    ...unhanded,
    ...tracer.made('spy-object'),
    ...tracer.made('instance'),
  ]);
  const holders = [...met].filter((holder) => {
    const roles = links.roles.get(holder) ?? [];
    if (
      !model.owns(holder.node) ||
      (roles.length > 0 && roles.every(({ context, via }) => context === 'expected' || via === 'self'))
    )
      return false;
    const inner = tracer.members.of(holder).members.flatMap((member) => member.values());
    for (const value of inner) if (!owners.has(value) || hasOriginal(model, holder)) owners.set(value, holder);
    for (const value of inner) if (value.kind === 'mock' && model.owns(value.node)) mocks.add(value);
    if (holder.kind === 'spy-object' || roles.some(({ context }) => context === 'module'))
      return holder.kind === 'spy-object';
    if (describedObject(holder.node)) return false;
    const ownMocks = inner.filter(({ kind }) => kind === 'mock');
    // A bag of mocks that are each linked on their own, as from `vi.hoisted`, doubles nothing itself.
    if (roles.length === 0) return ownMocks.length > 0 && !ownMocks.some((mock) => links.roles.has(mock));
    return (
      ownMocks.length > 0 ||
      (inner.some(isCallable) &&
        (holder.kind === 'instance' || roles.some(({ forced }) => forced)) &&
        hasOriginal(model, holder))
    );
  });

  const reasons = new Map([...holders, ...mocks].map((value) => [value, reasonFor(model, value, owners.get(value))]));
  const made = [...reasons].map(([value, unlinked]): CountedDouble => {
    const owner = owners.get(value);
    const isInner =
      unlinked === 'unknown-module' || (owner !== undefined && owner !== value && reasons.get(owner) !== undefined);
    return { node: value.node, value, unlinked, isInner };
  });
  const modules = moduleMocks
    .filter(({ unmocks }) => !unmocks)
    .map(({ specifier, module }): CountedDouble => ({
      node: specifier,
      unlinked: module ? undefined : 'unknown-module',
      isInner: false,
    }));
  // Something of unknown type that is treated as a mock: `(anything as Mock).mockReturnValue(1)`.
  const assumed = [...facts.mockExpressions]
    .filter(
      (node) =>
        model.owns(node) &&
        !ts.isCallExpression(node) &&
        isCast(node.parent) &&
        tracer.valuesOf(node).every((value) => value.kind === 'real' && value.types().length === 0),
    )
    .map((node): CountedDouble => ({ node, unlinked: 'untyped-target', isInner: false }));
  const distinct = new Map(assumed.toReversed().map((each) => [each.node.getText(), each]));
  return [...made, ...modules, ...distinct.values()];
}
