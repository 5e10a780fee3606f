import { fakeRecordOf } from '../identify.js';
import { anyArgs } from './any-args.js';
import { isMatcher } from './matchers.js';
import { IDENTITY, partsOf, unorderedItems } from './parts.js';
import { className, tagOf } from './reflection.js';
import { accepts } from './runner-matchers.js';

export interface Difference {
  path: PropertyKey[];
  expected: unknown;
  actual: unknown;
  /** Set where the two look alike, and have state that cannot be read. */
  isUnseen?: boolean;
}

export interface Comparison {
  /** A literal does not stand for an instance that has the same fields. */
  exactClasses?: boolean;
  /** Objects whose state cannot be read are taken for equal if they look alike. */
  byLooks?: boolean;
}

const isComparable = (value: unknown): value is object =>
  typeof value === 'object' && !!value && !fakeRecordOf(value) && !/^(Promise|Weak)/.test(tagOf(value));

/** Whether each expected item can have an actual item to itself. Matchers overlap, so an earlier choice may move. */
function pairsUp(
  expected: unknown[],
  actual: unknown[],
  fits: (expected: unknown, actual: unknown) => boolean,
): boolean {
  const owners = new Map<number, unknown>();
  const place = (item: unknown, tried: Set<number>): boolean =>
    actual.some((candidate, index) => {
      if (tried.has(index) || !fits(item, candidate)) return false;
      tried.add(index);
      return (!owners.has(index) || place(owners.get(index), tried)) && !!owners.set(index, item);
    });
  return expected.length === actual.length && expected.every((item) => place(item, new Set()));
}

/** The first place where `actual` does not fit the pattern `expected`. */
export function difference(expected: unknown, actual: unknown, how: Comparison = {}): Difference | undefined {
  // A pair is taken to fit while it is being compared, which ends cycles, and afterwards if it did.
  let assumed: Map<object, Set<object>> | undefined;

  function compare(expected: unknown, actual: unknown): Difference | undefined {
    if (expected === actual || Object.is(expected, actual)) return;
    const here = { path: [], expected, actual };
    if (isMatcher(expected)) return accepts(expected, actual, (a, b) => !compare(a, b)) ? undefined : here;
    if (!isComparable(expected) || !isComparable(actual)) return here;
    const isLiteral = !how.exactClasses && className(expected) === 'Object' && tagOf(actual) === 'Object';
    if (tagOf(expected) !== tagOf(actual) || (!isLiteral && className(expected) !== className(actual))) return here;

    const partners = (assumed ??= new Map()).get(expected) ?? new Set();
    if (partners.has(actual)) return;
    assumed.set(expected, partners.add(actual));
    const found = compareContents(expected, actual, here);
    if (found) partners.delete(actual);
    return found;
  }

  function compareContents(expected: object, actual: object, here: Difference): Difference | undefined {
    const items = unorderedItems(expected);
    if (items && !pairsUp(items, unorderedItems(actual) ?? [], (a, b) => !compare(a, b))) return here;
    const expectedParts = partsOf(expected);
    const actualParts = partsOf(actual);
    for (const key of Reflect.ownKeys({ ...expectedParts, ...actualParts })) {
      if (key === IDENTITY) continue;
      const found = compare(expectedParts[key], actualParts[key]);
      if (found) return tagOf(expected) === 'Date' ? here : { ...found, path: [key, ...found.path] };
    }
    // A literal that names every field there is to see asks for no more than that.
    const namesFields = className(expected) !== className(actual) && Object.keys(expectedParts).length > 0;
    const isSame = how.byLooks || namesFields || !compare(expectedParts[IDENTITY], actualParts[IDENTITY]);
    return isSame ? undefined : { ...here, isUnseen: true };
  }

  return compare(expected, actual);
}

/** One difference for each argument that does not fit. Its path starts with the argument's index. */
export function* argumentDifferences(pattern: unknown[], args: unknown[], how?: Comparison): Generator<Difference> {
  for (let index = 0; (index < pattern.length || index < args.length) && pattern[index] !== anyArgs; index++) {
    const found = difference(pattern[index], args[index], how);
    if (found) yield { ...found, path: [index, ...found.path] };
  }
}

export function argumentsFit(pattern: unknown[], args: unknown[], how?: Comparison): boolean {
  if (pattern[0] === anyArgs) return true;
  // Most arguments are primitives, and this runs on every stubbed call.
  if (pattern.length === args.length && pattern.every((item, index) => item === args[index])) return true;
  return !!argumentDifferences(pattern, args, how).next().done;
}
