import type { ArgumentMatch } from '../../frameworks/vocabulary';
import { findMember } from '../replay/heap';
import { isSame } from '../replay/operations';
import { agreed, UNDEFINED, type Call, type Held, type Thing } from '../replay/things';

const DEEPEST_COMPARISON = 4;

/** Undefined where the replay cannot tell. */
type Answer = boolean | undefined;

function allOf(answers: readonly Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function isEqual(wanted: Held, given: Held, depth: number): Answer {
  return agreed(wanted, (a) => agreed(given, (b) => isEqualThing(a, b, depth)));
}

function isEqualThing(wanted: Thing, given: Thing, depth: number): Answer {
  if (wanted === given && wanted.kind !== 'scalar') return true;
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
  const answers = [...wanted.members].map(([name, { held }]) => {
    const other = findMember(given, name);
    return other && isEqual(held, other, depth + 1);
  });
  return allOf([...answers, wanted.kind === 'object' && wanted.members.size === given.members.size ? true : undefined]);
}

/** Whether a call has the arguments that a stub answers to. */
export function matches(wanted: readonly Held[], match: ArgumentMatch, { given, more }: Call): Answer {
  if (more) return undefined;
  const answers = wanted.map((held, index) => isEqual(held, given[index] ?? UNDEFINED, 0));
  return allOf([...answers, match === 'exact' && given.length > wanted.length ? undefined : true]);
}
