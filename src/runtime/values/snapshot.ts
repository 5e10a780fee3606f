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

const { __lookupGetter__: getterOf } = Object.prototype as { __lookupGetter__(key: string): unknown };

function copyFields(value: Parts, prototype: object, progress: Progress): unknown {
  let isNested = false;
  for (const key in value) {
    // Recording a call must not run the test's getters.
    if (--progress.budget < 0 || getterOf.call(value, key)) return value;
    isNested ||= typeof value[key] === 'object';
  }
  const copy = { ...value };
  if (isNested) {
    remember(value, copy, progress);
    for (const key in copy) copy[key] = copyOf(copy[key], progress);
  }
  return prototype === Object.prototype ? copy : Object.setPrototypeOf(copy, prototype);
}

const remember = (value: object, copy: object, progress: Progress): unknown =>
  (progress.copies ??= new Map()).set(value, copy);

/** Whether a built-in has state of its own besides its contents, which a copy would lose. */
const hasMore = (value: object, keys: number): boolean =>
  Reflect.ownKeys(value).length !== keys || privatePlaces(value).length > 0;

function copyOf(value: unknown, progress: Progress): unknown {
  if (typeof value !== 'object' || !value || MARK in value) return value;
  if (progress.copies?.has(value)) return progress.copies.get(value);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return copyFields(value as Parts, prototype, progress);

  const tag = tagOf(value);
  if (tag === 'Object') return hidesState(value) ? value : copyFields(value as Parts, prototype, progress);
  const platformCopy = copyOfPlatformValue(value, tag);
  if (platformCopy) return platformCopy;
  if (tag === 'Date') return hasMore(value, 0) ? value : new Date(+value);
  const size = /^(Map|Set)$/.test(tag)
    ? (value as Set<unknown>).size
    : tag.endsWith('Array')
      ? (value as []).length
      : NaN;
  if (!(size <= progress.budget)) return value;
  progress.budget -= size;
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  if (hasMore(value, tag === 'Array' ? size + 1 : 0)) return value;

  const copy = tag === 'Map' ? new Map() : tag === 'Set' ? new Set() : new Array(size);
  remember(value, copy, progress);
  (value as Map<number, unknown>).forEach((item, key) => {
    if (copy instanceof Map) copy.set(copyOf(key, progress), copyOf(item, progress));
    else if (copy instanceof Set) copy.add(copyOf(item, progress));
    else copy[key] = copyOf(item, progress);
  });
  return Object.setPrototypeOf(copy, prototype);
}

/** A copy of an argument, which later changes to it do not reach. */
export function snapshot(arg: unknown): unknown {
  try {
    return copyOf(arg, { budget: MOST_VALUES, copies: undefined });
  } catch {
    // A revoked proxy, say. It is kept by reference.
    return arg;
  }
}
