import type { ArgumentMatch } from '../../libraries/vocabulary';
import { findMember, isSealed } from '../replay/heap';
import { peek } from '../replay/members';
import { isSame } from '../replay/operations';
import { agreed, onlyEntity, UNDEFINED, type Call, type Entity, type Held, type Thing } from '../replay/things';
import { Trait } from '../replay/trait';

const DEEPEST_COMPARISON = 4;

/** Undefined where the replay cannot tell. */
type Answer = boolean | undefined;

/** For a matcher, the object whose members a value must have, or the list whose elements. */
const samples = new Trait<Entity>();

/** Notes what a matcher asks of a value, where the sample is of the kind that it takes. */
export function describeMatcher(matcher: Held, kind: 'object' | 'list', sample: Held | undefined): Held {
  const [entity, wanted] = [matcher, sample].map(onlyEntity);
  if (entity && wanted?.kind === kind && !wanted.parent) samples.give(entity, wanted);
  return matcher;
}

/** Whether a value surely lacks something that a matcher's sample has. Only plain parts are compared. */
function lacksPartOf(sample: Entity, given: Thing, depth: number): boolean {
  const differs = (wanted: Held, held: Held): boolean =>
    wanted.things.every(({ kind }) => kind === 'scalar') && isEqual(wanted, held, depth + 1) === false;
  if (sample.kind === 'list') {
    const items = given.kind === 'list' ? given.items : undefined;
    return items !== undefined && (sample.items ?? []).some((wanted) => items.every((item) => differs(wanted, item)));
  }
  if (given.kind !== 'list' && (given.kind !== 'object' || !isSealed(given))) return false;
  // Sinon asks an object's own function instead.
  if ([...sample.members.values()].some(({ held }) => held.things.some(({ kind }) => kind === 'function')))
    return false;
  return [...sample.members.keys()].some((name) => {
    const [wanted = UNDEFINED, held = UNDEFINED] = [findMember(sample, name), peek(given, name)];
    return !held.things.some(({ kind }) => kind === 'getter') && differs(wanted, held);
  });
}

function allOf(answers: readonly Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function isEqual(wanted: Held, given: Held, depth: number): Answer {
  return agreed(wanted, (a) => agreed(given, (b) => isEqualThing(a, b, depth)));
}

function isEqualThing(wanted: Thing, given: Thing, depth: number): Answer {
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
