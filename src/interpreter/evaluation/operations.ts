import ts from '#typescript';
import type { Interpreter } from '../interpreter';
import { lowerClass } from '../ir/declarations';
import type { Literal, Operation } from '../ir/nodes';
import {
  agreed,
  boolean,
  derived,
  isNullish,
  isTruthy,
  isUntyped,
  literalIn,
  only,
  onlyObject,
  scalar,
  SOME_NUMBER,
  SOME_STRING,
} from '../state/lattice';
import { findMember, inheritsFrom, isSealed, peek } from '../state/lookup';
import { Exposure } from '../state/timeline';
import { TOP, type Atom, type Value } from '../state/values';
import { convert } from './escapes';
import { note, noteAtom, requirePresent } from './notes';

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

export function truthOf(interpreter: Interpreter, value: Value, at: ts.Node): boolean | undefined {
  note(interpreter, value, 'tests', at);
  return agreed(value, isTruthy);
}

export function typeOf(atom: Atom): string | undefined {
  if (atom.kind === 'scalar') return atom.type === 'null' ? 'object' : atom.type;
  return atom.kind === 'foreign' ? undefined : atom.kind === 'function' ? 'function' : 'object';
}

export function isSame(a: Atom, b: Atom): boolean | undefined {
  if (a.kind === 'scalar' && b.kind === 'scalar') {
    if (a.type !== b.type) return false;
    return isNullish(a) || (a.value === undefined || b.value === undefined ? undefined : a.value === b.value);
  }
  if (a === b) return true;

  if (a.kind === 'scalar' || b.kind === 'scalar') return isUntyped(a) || isUntyped(b) ? undefined : false;
  return a.kind === 'foreign' || b.kind === 'foreign' ? undefined : false;
}

function isLooselySame(a: Atom, b: Atom): boolean | undefined {
  if (isNullish(a) || isNullish(b)) return isNullish(a) && isNullish(b);
  return typeOf(a) === typeOf(b) ? isSame(a, b) : undefined;
}

/** A literal that production code wrote. Any other comparison is one of identity, which works on anything. */
function ownLiteral(value: Value): Literal | undefined {
  return only(value)?.origin ? undefined : literalIn(value);
}

function noteComparison(interpreter: Interpreter, value: Value, other: Value, at: ts.Node, guards: boolean): void {
  const literal = ownLiteral(other);
  const kind = literal === undefined ? 'holds' : guards ? 'guards' : 'compares';
  for (const atom of value.atoms) noteAtom(interpreter, atom, value, kind, at, false, literal);
}

export function equals(
  interpreter: Interpreter,
  left: Value,
  right: Value,
  at: ts.Node,
  guards: boolean,
): boolean | undefined {
  noteComparison(interpreter, left, right, at, guards);
  noteComparison(interpreter, right, left, at, guards);
  return agreed(left, (a) => agreed(right, (b) => isSame(a, b)));
}

export function textOf(parts: readonly Value[], origin?: ts.Node): Value {
  const literals = parts.map(literalIn);
  const text = literals.includes(undefined) ? undefined : literals.join('');
  const known = text !== undefined && text.length <= LONGEST_TEXT ? text : undefined;
  return parts.reduce(derived, scalar('string', known, origin));
}

function isInstance(atom: Atom, maker: Value): boolean | undefined {
  const made = onlyObject(maker);
  // A computed member may be `Symbol.hasInstance`.
  const decidesItself =
    made?.code &&
    ts.isClassLike(made.code) &&
    lowerClass(made.code).members.some(({ key, place }) => place === 'static' && typeof key !== 'string');
  if (decidesItself) return undefined;
  if (atom.kind === 'scalar') return false;
  const prototype = onlyObject(made && findMember(made, 'prototype'));
  if (atom.exposure === Exposure.All) return undefined;
  if (prototype && inheritsFrom(atom, prototype)) return true;
  const isPlain = atom.kind === 'object' && !atom.parent && isSealed(atom);
  return isPlain && (made?.code || made?.path === 'Error') ? false : undefined;
}

function has(atom: Atom, name: Literal | undefined): boolean | undefined {
  if (atom.kind !== 'object' || name === undefined) return undefined;
  const member = findMember(atom, String(name));
  if (member) return agreed(member, isNullish) === false || undefined;
  return String(name) in Object.prototype || (peek(atom, String(name)) ? undefined : false);
}

/** Arithmetic on anything but a number gives another answer than on the original's value. */
function isNoNumber(atom: Atom): boolean {
  return atom.kind === 'scalar' ? atom.type === 'string' || atom.type === 'boolean' : atom.kind !== 'foreign';
}

export function operate(
  interpreter: Interpreter,
  { operator, node, guards }: Operation,
  left: Value,
  right: Value,
): Value {
  switch (operator) {
    case Kind.EqualsEqualsEqualsToken:
    case Kind.ExclamationEqualsEqualsToken: {
      const same = equals(interpreter, left, right, node, guards);
      return boolean(same === undefined ? undefined : same === (operator === Kind.EqualsEqualsEqualsToken));
    }
    case Kind.EqualsEqualsToken:
    case Kind.ExclamationEqualsToken: {
      const same = agreed(left, (a) => agreed(right, (b) => isLooselySame(a, b)));
      if (same !== undefined) equals(interpreter, left, right, node, guards);
      return boolean(same === undefined ? undefined : same === (operator === Kind.EqualsEqualsToken));
    }
    case Kind.PlusPlusToken:
    case Kind.MinusMinusToken: {
      note(interpreter, left, 'computes', node, isNoNumber);
      const count = interpreter.path.isMust ? literalIn(left) : undefined;
      const next = typeof count === 'number' ? count + (operator === Kind.PlusPlusToken ? 1 : -1) : undefined;
      return derived(scalar('number', next), left);
    }
    case Kind.InstanceOfKeyword:
      note(interpreter, left, 'guards', node);
      requirePresent(interpreter, right, 'reads-through');
      return boolean(agreed(left, (atom) => isInstance(atom, right)));
    case Kind.InKeyword:
      for (const atom of right.atoms) noteAtom(interpreter, atom, right, 'guards', node, false, literalIn(left));
      note(interpreter, left, 'guards', node);
      return boolean(agreed(right, (atom) => has(atom, literalIn(left))));
  }
  for (const value of [left, right]) convert(interpreter, value, node);
  const types = [agreed(left, typeOf), agreed(right, typeOf)];
  if (operator === Kind.PlusToken && !types.includes('number')) {
    const isText = types.includes('string');
    return isText ? textOf([left, right]) : derived(derived(TOP, left), right);
  }
  // Beside a string of the code's own, `+` makes text of anything.
  if (operator === Kind.PlusToken && [left, right].some((value) => typeof ownLiteral(value) === 'string'))
    return textOf([left, right]);
  // Two strings are ordered as text, which is right for both or for neither.
  const isTextOrder = ORDERINGS.has(operator) && types.every((type) => type === 'string');
  for (const value of [left, right]) note(interpreter, value, 'computes', node, isTextOrder ? undefined : isNoNumber);
  const ordering = ORDERINGS.get(operator);
  const [a, b] = [literalIn(left), literalIn(right)];
  const isKnown = typeof a === 'number' && typeof b === 'number';
  const sum = types.includes('string') ? SOME_STRING : types.includes(undefined) ? TOP : SOME_NUMBER;
  const result = ordering
    ? boolean(isKnown ? ordering(a, b) : undefined)
    : operator === Kind.PlusToken
      ? sum
      : SOME_NUMBER;
  return derived(derived(result, left), right);
}
