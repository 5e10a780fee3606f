import { bounded, TOO_SLOW } from '../slow-patterns';
import { inDoubt, type Reading } from './scope';
import { Callable, concatenated, either, List, Table, truthOf, UNKNOWN, Unknown, type Static } from './values';

const STRING_METHODS = [
  ...['replace', 'replaceAll', 'slice', 'substring', 'split', 'concat', 'trim', 'toLowerCase', 'toString'],
  ...['startsWith', 'endsWith', 'includes'],
];

const isPlain = (value: Static): boolean => typeof value !== 'object' || value instanceof RegExp;

/** The result of a method of a string or an array. */
export function callMethod(reading: Reading, owner: Static, name: string, given: Static[]): Static {
  if (owner instanceof List) return callListMethod(reading, owner, name, given);
  if (owner instanceof URL && name === 'toString') return owner.href;
  if (typeof owner !== 'string' || !STRING_METHODS.includes(name) || !given.every(isPlain)) return UNKNOWN;
  const method = owner[name as keyof string] as (...values: Static[]) => string | boolean | string[];
  const pattern = given.find((each) => each instanceof RegExp) ?? '';
  const result = bounded(pattern, (text) => method.apply(text, given))(owner);
  if (result === TOO_SLOW) return UNKNOWN;
  return Array.isArray(result) ? new List(result) : result;
}

function callListMethod(reading: Reading, list: List, name: string, given: Static[]): Static {
  const [first] = given;
  const { items, open } = list;
  const apply = (...values: Static[]): Static => callUnlessUnknown(reading, first, values);
  const mapped = (): Static[] => {
    if (open) inDoubt(reading, () => apply(UNKNOWN, UNKNOWN));
    return items.map((item, index) => apply(item, index));
  };
  switch (name) {
    case 'push':
    case 'unshift': {
      const added = reading.doubts > 0 ? given.map((item) => either(item, UNKNOWN)) : given;
      list.items = name === 'push' ? [...items, ...added] : [...added, ...items];
      list.open ||= reading.doubts > 0;
      return UNKNOWN;
    }
    case 'concat':
      return concatenated(list, ...given);
    case 'map':
    case 'forEach':
      return new List(mapped(), open);
    case 'flatMap':
      return concatenated(new List([], open), ...mapped());
    case 'flat':
      return concatenated(new List([], open), ...items);
    case 'filter': {
      const verdicts = mapped().map(truthOf);
      const kept = items.flatMap((item, index) =>
        verdicts[index] === undefined ? [either(item, UNKNOWN)] : verdicts[index] ? [item] : [],
      );
      return new List(kept, open || verdicts.includes(undefined));
    }
    case 'reduce':
      return open || given.length < 2 ? UNKNOWN : items.reduce((sum, item, index) => apply(sum, item, index), given[1]);
    case 'join':
      return !open && [...items, first].every(isPlain) ? items.join(first as string | undefined) : UNKNOWN;
    case 'includes':
      return !open && [...items, first].every(isPlain) ? items.includes(first) : UNKNOWN;
    case 'splice':
    case 'sort':
    case 'reverse':
    case 'pop':
    case 'shift':
      forget(list);
  }
  return UNKNOWN;
}

/** Calls a function. One that cannot be read may return an object that it is given, and may call a callback. */
export function callUnlessUnknown(reading: Reading, callee: Static, given: Static[]): Static {
  if (callee instanceof Callable) return callee.call(...given);
  const results = given.map((each) =>
    each instanceof Callable ? inDoubt(reading, () => each.call(UNKNOWN, UNKNOWN)) : each,
  );
  const objects = results.filter((each) => each instanceof Table || each instanceof Unknown);
  return new Unknown(objects, callee instanceof Unknown ? callee.origin : undefined, given);
}

/** Allows for code that cannot be read having changed a value. */
export function forget(value: Static): void {
  if (value instanceof Table) value.doubt();
  if (!(value instanceof List)) return;
  value.items = value.items.map((item) => either(item, UNKNOWN));
  value.open = true;
}
