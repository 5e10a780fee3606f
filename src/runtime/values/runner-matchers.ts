import { fakeRecordOf } from '../identify.js';
import { isMatcher, type Matcher } from './matchers.js';
import { IDENTITY, partsOf, unorderedItems } from './parts.js';
import { platformContent } from './platform.js';
import { className } from './reflection.js';

const MOST_DEPTH = 8;

type Fits = (expected: unknown, actual: unknown) => boolean;

/** `sample`, with a matcher of ours in the place of each value whose state the runners' equality does not see. */
function guarded(sample: unknown, fits: Fits, depth: number): unknown {
  if (typeof sample !== 'object' || !sample || depth > MOST_DEPTH) return sample;
  const guard = (item: unknown): unknown => guarded(item, fits, depth + 1);
  const name = className(sample);
  if (isMatcher(sample)) {
    if (!/^(Object|Array)Containing$/.test(name)) return sample;
    return Object.assign(Object.create(Object.getPrototypeOf(sample)), sample, { sample: guard(sample.sample) });
  }
  if (name === 'Array') return (sample as unknown[]).map(guard);
  if (name === 'Object' && !fakeRecordOf(sample))
    return { ...sample, ...Object.fromEntries(Object.entries(sample).map(([key, item]) => [key, guard(item)])) };
  const isUnseen = fakeRecordOf(sample) || platformContent(sample) || IDENTITY in partsOf(sample);
  return isUnseen
    ? { $$typeof: Symbol.for('jest.asymmetricMatcher'), asymmetricMatch: (actual: unknown) => fits(sample, actual) }
    : sample;
}

/** Asks a matcher, which may be the runner's, about a value. `fits` compares what the runner cannot. */
export function accepts(matcher: Matcher, actual: unknown, fits: Fits): boolean {
  // Vitest's matchers take any two maps or sets for equal unless they are told how to compare them.
  const compareCollections = (expected: unknown, other: unknown): boolean | undefined =>
    unorderedItems(expected as object) && fits(expected, other);
  return (guarded(matcher, fits, 0) as Matcher).asymmetricMatch(actual, [compareCollections]);
}
