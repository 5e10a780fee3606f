import { isSame } from '../../interpreter/evaluation/operations';
import { agreed, mayBeFunction, onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { findMember, isSealed, keysOf, ownMembers, peek } from '../../interpreter/state/lookup';
import { Trait } from '../../interpreter/state/trait';
import type { Atom, Call, HeapObject, Value } from '../../interpreter/state/values';
import type { ArgumentMatch } from '../../libraries/vocabulary';

const DEEPEST_COMPARISON = 4;

/** Undefined where the interpreter cannot tell. */
type Answer = boolean | undefined;

/** For a matcher, the object whose members a value must have, or the list whose elements. */
const samples = new Trait<HeapObject>();

/** Notes what a matcher asks of a value, where the sample is of the kind that it takes. */
export function describeMatcher(matcher: Value, kind: 'object' | 'list', sample: Value | undefined): Value {
  const [object, wanted] = [matcher, sample].map(onlyObject);
  if (object && wanted?.kind === kind && !wanted.parent) samples.give(object, wanted);
  return matcher;
}

/** Whether a value surely lacks something that a matcher's sample has. Only plain parts are compared. */
function lacksPartOf(sample: HeapObject, given: Atom, depth: number): boolean {
  const differs = (wanted: Value, value: Value): boolean =>
    wanted.atoms.every(({ kind }) => kind === 'scalar') && isEqual(wanted, value, depth + 1) === false;
  if (sample.kind === 'list') {
    const items = given.kind === 'list' ? given.items : undefined;
    return items !== undefined && (sample.items ?? []).some((wanted) => items.every((item) => differs(wanted, item)));
  }
  if (given.kind !== 'list' && (given.kind !== 'object' || !isSealed(given))) return false;
  // Sinon asks an object's own function instead.
  if (ownMembers(sample).some(([, value]) => mayBeFunction(value))) return false;
  return ownMembers(sample).some(([name, wanted]) => {
    const value = peek(given, name) ?? UNDEFINED;
    return !value.atoms.some(({ kind }) => kind === 'accessor') && differs(wanted, value);
  });
}

function allOf(answers: readonly Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function isEqual(wanted: Value, given: Value, depth: number): Answer {
  return agreed(wanted, (a) => agreed(given, (b) => isEqualAtom(a, b, depth)));
}

function isEqualAtom(wanted: Atom, given: Atom, depth: number): Answer {
  if (wanted === given && wanted.kind !== 'scalar') return true;
  const sample = wanted.kind === 'scalar' ? undefined : samples.of(wanted);
  if (sample && depth <= DEEPEST_COMPARISON && lacksPartOf(sample, given, depth)) return false;
  // A matcher is foreign, a function, or an object with methods of its own.
  if (wanted.kind === 'foreign' || wanted.kind === 'function' || given.kind === 'foreign') return undefined;
  if (wanted.kind === 'scalar') return isSame(wanted, given);
  if (depth > DEEPEST_COMPARISON || findMember(wanted, 'asymmetricMatch')) return undefined;
  if (given.kind !== wanted.kind) return false;
  const [ours, theirs] = [wanted.items, given.items];
  if (ours && theirs)
    return (
      ours.length === theirs.length && allOf(ours.map((item, at) => isEqual(item, theirs[at] ?? UNDEFINED, depth + 1)))
    );
  const answers = ownMembers(wanted).map(([name, value]) => {
    const other = findMember(given, name);
    return other && isEqual(value, other, depth + 1);
  });
  const count = keysOf(wanted)?.length;
  return allOf([...answers, (count !== undefined && count === keysOf(given)?.length) || undefined]);
}

/** Whether a call has the arguments that a stub answers to. */
export function matches(wanted: readonly Value[], match: ArgumentMatch, { given, more }: Call): Answer {
  if (more) return undefined;
  const answers = wanted.map((value, index) => isEqual(value, given[index] ?? UNDEFINED, 0));
  return allOf([...answers, match === 'exact' && given.length > wanted.length ? undefined : true]);
}
