import { MARK } from '../identify.js';
import { hidesState, type Parts } from './parts.js';
import { copyOfPlatformValue } from './platform.js';
import { privatePlaces } from './private-state.js';
import { tagOf } from './reflection.js';

// A call may be handed a whole application, so copying stops here and the rest is kept by reference.
const MOST_VALUES = 1000;

interface Progress {
  budget: number;
  copies?: Map<object, object>;
}

const { __lookupGetter__: getterOf, propertyIsEnumerable: isEnumerable } = Object.prototype as {
  __lookupGetter__(key: PropertyKey): unknown;
};

// Recording a call must not run the test's getters.
const canCopy = (value: object, key: PropertyKey, progress: Progress): boolean =>
  --progress.budget >= 0 && !getterOf.call(value, key);

const remember = (value: object, copy: object, progress: Progress): unknown =>
  (progress.copies ??= new Map()).set(value, copy);

function copyFields(value: Parts, prototype: object, progress: Progress): unknown {
  const symbols = Object.getOwnPropertySymbols(value);
  let isNested = symbols.length > 0;
  if (isNested)
    for (const key of symbols) if (isEnumerable.call(value, key) && !canCopy(value, key, progress)) return value;
  for (const key in value) {
    if (!canCopy(value, key, progress)) return value;
    isNested ||= typeof value[key] === 'object';
  }
  const copy = { ...value };
  if (isNested) {
    remember(value, copy, progress);
    for (const key in copy) copy[key] = copyOf(copy[key], progress);
    for (const key of symbols) if (key in copy) copy[key] = copyOf(copy[key], progress);
  }
  return prototype === Object.prototype ? copy : Object.setPrototypeOf(copy, prototype);
}

function copyOf(value: unknown, progress: Progress): unknown {
  if (typeof value !== 'object' || !value || MARK in value) return value;
  if (progress.copies?.has(value)) return progress.copies.get(value);
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype
    ? copyFields(value as Parts, prototype, progress)
    : copyOfInstance(value, prototype, progress);
}

function copyOfInstance(value: object, prototype: object, progress: Progress): unknown {
  const tag = tagOf(value);
  if (tag === 'Object') {
    // An instance with no fields to see keeps its state somewhere else.
    const isOpaque =
      hidesState(value) && (privatePlaces(value).length || !Reflect.ownKeys(value).some(isEnumerable, value));
    return isOpaque ? value : copyFields(value as Parts, prototype, progress);
  }
  const platformCopy = copyOfPlatformValue(value, tag);
  if (platformCopy || !/^(Map|Set|Date)$|Array$/.test(tag)) return platformCopy ?? value;
  const size = (tag.endsWith('Array') ? (value as []).length : (value as Set<unknown>).size) ?? 0;
  if (size > progress.budget) return value;
  progress.budget -= size;
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);

  // An array lists its items, its length and then its fields.
  const keys = Reflect.ownKeys(value);
  const fields = keys.slice(keys.indexOf('length') + 1);
  if (privatePlaces(value).length) return value;
  for (const key of fields) if (!isEnumerable.call(value, key) || !canCopy(value, key, progress)) return value;
  const copy =
    tag === 'Map' ? new Map() : tag === 'Set' ? new Set() : tag === 'Date' ? new Date(+value) : new Array(size);
  remember(value, copy, progress);
  (value as Partial<Map<number, unknown>>).forEach?.((item, key) => {
    if (copy instanceof Map) copy.set(copyOf(key, progress), copyOf(item, progress));
    else if (copy instanceof Set) copy.add(copyOf(item, progress));
    else (copy as unknown[])[key] = copyOf(item, progress);
  });
  for (const key of fields) Reflect.set(copy, key, copyOf((value as Parts)[key], progress));
  return Object.setPrototypeOf(copy, prototype);
}

/** A copy of an argument, which later changes to it do not reach. */
export function snapshot(arg: unknown): unknown {
  try {
    return typeof arg === 'object' ? copyOf(arg, { budget: MOST_VALUES, copies: undefined }) : arg;
  } catch {
    // A revoked proxy, say. It is kept by reference.
    return arg;
  }
}
