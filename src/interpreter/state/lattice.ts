import type ts from 'typescript';
import type { Literal, ScalarType } from '../ir/nodes';
import {
  BOTTOM,
  holding,
  Scalar,
  TOP,
  Value,
  widen,
  type Atom,
  type Gap,
  type HeapObject,
  type Untold,
} from './values';

/** Atoms that one value may hold. Past the first bound scalars are dropped, and past the second objects too. */
const MOST_SCALARS = 16;
const MOST_ATOMS = 48;

export function scalar(type: ScalarType, value?: Literal, origin?: ts.Node): Value {
  return holding(new Scalar(type, value, origin));
}

export function gapIn(gap: Gap): Value {
  return holding(new Scalar('undefined', undefined, undefined, gap));
}

export function untoldResult(untold: Untold): Value {
  return holding(new Scalar('undefined', undefined, undefined, undefined, untold));
}

export const UNDEFINED = scalar('undefined');
export const SOME_STRING = scalar('string');
export const SOME_NUMBER = scalar('number');
const BOOLEANS = [scalar('boolean', false), scalar('boolean', true), scalar('boolean')] as const;

export function boolean(value: boolean | undefined): Value {
  return BOOLEANS[value === undefined ? 2 : value ? 1 : 0];
}

function unionOf<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a.length === 0) return b;
  let all: Item[] | undefined;
  for (const item of b) if (!a.includes(item)) (all ??= a.slice()).push(item);
  return all ?? a;
}

/** The least upper bound, widened where it has too many atoms. */
export function join(a: Value, b: Value): Value {
  if (a === b || b === BOTTOM) return a;
  if (a === BOTTOM) return b;
  if (a === TOP || b === TOP) return widen(a === TOP ? b : a);
  const all = unionOf(a.atoms, b.atoms);
  const kept = all.length > MOST_SCALARS ? all.filter(({ kind }, at) => at < MOST_SCALARS || kind !== 'scalar') : all;
  const overflows = kept.length > MOST_ATOMS;
  return new Value(
    overflows ? kept.slice(0, MOST_ATOMS) : kept,
    a.isTop || b.isTop || overflows || kept.length < all.length,
    a.loose || b.loose,
    a.stubs && b.stubs ? unionOf(a.stubs, b.stubs) : (a.stubs ?? b.stubs),
    a.overflows || b.overflows || overflows,
  );
}

export function joinAll(all: readonly Value[]): Value {
  return all.reduce(join, BOTTOM);
}

export function loosened({ atoms, isTop, stubs, overflows }: Value): Value {
  return new Value(atoms, isTop, true, stubs, overflows);
}

/** A value that was taken from, or made of, another keeps its marks. */
export function derived(value: Value, source: Value): Value {
  if (!source.loose && !source.stubs) return value;
  return join(new Value([], false, source.loose, source.stubs), value);
}

/** The one atom that a value must be. */
export function only({ atoms, isTop }: Value): Atom | undefined {
  return atoms.length === 1 && !isTop ? atoms[0] : undefined;
}

export function onlyObject(value: Value | undefined): HeapObject | undefined {
  const atom = value && only(value);
  return atom?.kind === 'scalar' ? undefined : atom;
}

export function objectsIn(value: Value | undefined): HeapObject[] {
  return value?.atoms.filter((atom) => atom.kind !== 'scalar') ?? [];
}

export function mayBeFunction({ atoms }: Value): boolean {
  return atoms.some(({ kind }) => kind === 'function');
}

export function literalIn(value: Value | undefined): Literal | undefined {
  const atom = value && only(value);
  return atom?.kind === 'scalar' ? atom.value : undefined;
}

/** The member that a value names, as a key. */
export function nameIn(value: Value | undefined): string | undefined {
  const literal = literalIn(value);
  return literal === undefined ? undefined : String(literal);
}

/** The answer that every atom of a value gives to a question; undefined if they differ or one cannot tell. */
export function agreed<Answer>({ atoms, isTop }: Value, ask: (atom: Atom) => Answer | undefined): Answer | undefined {
  if (isTop || !atoms[0]) return undefined;
  const answer = ask(atoms[0]);
  for (let index = 1; index < atoms.length; index += 1) if (ask(atoms[index] as Atom) !== answer) return undefined;
  return answer;
}

/** Whether nothing is known of an atom's type. */
export function isUntyped(atom: Atom): boolean {
  return atom.kind === 'foreign' && atom.existence !== 'sure';
}

export function isNullish(atom: Atom): boolean | undefined {
  if (atom.kind === 'scalar') return atom.type === 'null' || atom.type === 'undefined';
  return isUntyped(atom) ? undefined : false;
}

export function isTruthy(atom: Atom): boolean | undefined {
  const nullish = isNullish(atom);
  if (nullish !== false) return nullish && false;
  return atom.kind !== 'scalar' || (atom.value === undefined ? undefined : Boolean(atom.value));
}

/** The same value, where some of its atoms are ruled out. */
export function without(value: Value, isRuledOut: (atom: Atom) => boolean | undefined): Value {
  const atoms = value.atoms.filter((atom) => isRuledOut(atom) !== true);
  const { isTop, loose, stubs, overflows } = value;
  return atoms.length === value.atoms.length ? value : new Value(atoms, isTop, loose, stubs, overflows);
}
