import ts from '#typescript';
import type { Literal, Operation } from '../summary/steps';
import { findMember, isSealed } from './heap';
import type { Machine } from './machine';
import { descendsFrom, peek } from './members';
import { note, noteThing, requirePresent } from './notes';
import {
  agreed,
  ANYTHING,
  boolean,
  derived,
  isNullish,
  isTruthy,
  literalIn,
  only,
  onlyEntity,
  scalar,
  SOME_NUMBER,
  SOME_STRING,
  type Held,
  type Thing,
} from './things';

const { SyntaxKind: Kind } = ts;

/** Text that doubles at each step would otherwise fill the memory. */
const LONGEST_TEXT = 500;

type Ordering = (a: number, b: number) => boolean;

const ORDERINGS: ReadonlyMap<ts.SyntaxKind, Ordering> = new Map<ts.SyntaxKind, Ordering>([
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
]);

export function truthOf(machine: Machine, held: Held, at: ts.Node): boolean | undefined {
  note(machine, held, 'tests', at);
  return agreed(held, isTruthy);
}

export function typeOf(thing: Thing): string | undefined {
  if (thing.kind === 'scalar') return thing.type === 'null' ? 'object' : thing.type;
  return thing.kind === 'foreign' ? undefined : thing.kind === 'function' ? 'function' : 'object';
}

export function isSame(a: Thing, b: Thing): boolean | undefined {
  if (a.kind === 'scalar' && b.kind === 'scalar') {
    if (a.type !== b.type) return false;
    return isNullish(a) || (a.value === undefined || b.value === undefined ? undefined : a.value === b.value);
  }
  if (a === b) return true;
  const isObject = (thing: Thing): boolean => thing.kind !== 'foreign' || thing.exists;
  if (a.kind === 'scalar' || b.kind === 'scalar') return isObject(a) && isObject(b) ? false : undefined;
  return a.kind === 'foreign' || b.kind === 'foreign' ? undefined : false;
}

function isLooselySame(a: Thing, b: Thing): boolean | undefined {
  if (isNullish(a) || isNullish(b)) return isNullish(a) && isNullish(b);
  return typeOf(a) === typeOf(b) ? isSame(a, b) : undefined;
}

/** A literal that production code wrote. Any other comparison is one of identity, which works on anything. */
function ownLiteral(held: Held): Literal | undefined {
  return only(held)?.origin ? undefined : literalIn(held);
}

function noteComparison(machine: Machine, held: Held, other: Held, at: ts.Node, guards: boolean): void {
  const literal = ownLiteral(other);
  const kind = literal === undefined ? 'holds' : guards ? 'guards' : 'compares';
  for (const thing of held.things) noteThing(machine, thing, held, kind, at, false, literal);
}

export function equals(machine: Machine, left: Held, right: Held, at: ts.Node, guards: boolean): boolean | undefined {
  noteComparison(machine, left, right, at, guards);
  noteComparison(machine, right, left, at, guards);
  return agreed(left, (a) => agreed(right, (b) => isSame(a, b)));
}

export function textOf(parts: readonly Held[], origin?: ts.Node): Held {
  const literals = parts.map(literalIn);
  const text = literals.includes(undefined) ? undefined : literals.join('');
  const known = text !== undefined && text.length <= LONGEST_TEXT ? text : undefined;
  return parts.reduce(derived, scalar('string', known, origin));
}

function isInstance(thing: Thing, maker: Held): boolean | undefined {
  if (thing.kind === 'scalar') return false;
  const made = onlyEntity(maker);
  const prototype = onlyEntity(made && findMember(made, 'prototype'));
  if (prototype && descendsFrom(thing, prototype)) return true;
  const isPlain = thing.kind === 'object' && !thing.parent && thing.sealed;
  return isPlain && (made?.code || made?.path === 'Error') ? false : undefined;
}

function has(thing: Thing, name: Literal | undefined): boolean | undefined {
  if (thing.kind !== 'object' || name === undefined) return undefined;
  const member = findMember(thing, String(name));
  if (member) return agreed(member, isNullish) === false || undefined;
  return isSealed(thing) ? peek(thing, String(name)) !== undefined : undefined;
}

/** Arithmetic on anything but a number gives another answer than on the original's value. */
function isNoNumber(thing: Thing): boolean {
  return thing.kind === 'scalar' ? thing.type === 'string' || thing.type === 'boolean' : thing.kind !== 'foreign';
}

export function operate(machine: Machine, { operator, node, guards }: Operation, left: Held, right: Held): Held {
  switch (operator) {
    case Kind.EqualsEqualsEqualsToken:
    case Kind.ExclamationEqualsEqualsToken: {
      const same = equals(machine, left, right, node, guards);
      return boolean(same === undefined ? undefined : same === (operator === Kind.EqualsEqualsEqualsToken));
    }
    case Kind.EqualsEqualsToken:
    case Kind.ExclamationEqualsToken: {
      const same = agreed(left, (a) => agreed(right, (b) => isLooselySame(a, b)));
      if (same !== undefined) equals(machine, left, right, node, guards);
      return boolean(same === undefined ? undefined : same === (operator === Kind.EqualsEqualsToken));
    }
    case Kind.PlusPlusToken:
    case Kind.MinusMinusToken: {
      note(machine, left, 'computes', node, isNoNumber);
      const count = machine.path.isSure ? literalIn(left) : undefined;
      const next = typeof count === 'number' ? count + (operator === Kind.PlusPlusToken ? 1 : -1) : undefined;
      return derived(scalar('number', next), left);
    }
    case Kind.InstanceOfKeyword:
      note(machine, left, 'guards', node);
      requirePresent(machine, right, 'reads-through');
      return boolean(agreed(left, (thing) => isInstance(thing, right)));
    case Kind.InKeyword:
      for (const thing of right.things) noteThing(machine, thing, right, 'guards', node, false, literalIn(left));
      note(machine, left, 'guards', node);
      return boolean(agreed(right, (thing) => has(thing, literalIn(left))));
  }
  const types = [agreed(left, typeOf), agreed(right, typeOf)];
  if (operator === Kind.PlusToken && !types.includes('number')) {
    const isText = types.includes('string');
    return isText ? textOf([left, right]) : derived(derived(ANYTHING, left), right);
  }
  // Beside a string of the code's own, `+` makes text of anything.
  if (operator === Kind.PlusToken && [left, right].some((held) => typeof ownLiteral(held) === 'string'))
    return textOf([left, right]);
  // Two strings are ordered as text, which is right for both or for neither.
  const isTextOrder = ORDERINGS.has(operator) && types.every((type) => type === 'string');
  for (const held of [left, right]) note(machine, held, 'computes', node, isTextOrder ? undefined : isNoNumber);
  const ordering = ORDERINGS.get(operator);
  const [a, b] = [literalIn(left), literalIn(right)];
  const isKnown = typeof a === 'number' && typeof b === 'number';
  const sum = types.includes('string') ? SOME_STRING : types.includes(undefined) ? ANYTHING : SOME_NUMBER;
  const result = ordering
    ? boolean(isKnown ? ordering(a, b) : undefined)
    : operator === Kind.PlusToken
      ? sum
      : SOME_NUMBER;
  return derived(derived(result, left), right);
}
