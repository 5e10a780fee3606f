import { state } from '../state.js';
import { hidesState, type Parts } from './parts.js';
import { attempt, tagOf } from './reflection.js';

// A call may be handed a whole application, so copying stops here and the rest is kept by reference.
const MOST_VALUES = 1000;

interface Progress {
  budget: number;
  originals: object[];
  copies: object[];
}

function copyOf(value: unknown, progress: Progress): unknown {
  if (typeof value !== 'object' || !value || state.fakes.has(value)) return value;
  const seenAt = progress.originals.indexOf(value);
  if (seenAt >= 0) return progress.copies[seenAt];

  const prototype = Object.getPrototypeOf(value);
  const tag = prototype === Object.prototype ? 'Object' : tagOf(value);
  const isCollection = tag === 'Map' || tag === 'Set';
  const size = isCollection ? (value as Set<unknown>).size : tag.endsWith('Array') ? (value as []).length : 0;
  if (size >= progress.budget) return value;

  let copy: object;
  if (tag === 'Object' && !hidesState(value)) copy = {};
  else if (tag === 'Array') copy = new Array(size);
  else if (isCollection) copy = tag === 'Map' ? new Map() : new Set();
  else if (tag === 'Date') copy = new Date(+value);
  else return size ? Uint8Array.prototype.slice.call(value) : value;

  const keys: PropertyKey[] = Object.keys(value);
  progress.budget -= keys.length + (isCollection ? size : 0);
  if (progress.budget < 0) return value;
  progress.originals.push(value);
  progress.copies.push(copy);

  for (const symbol of Object.getOwnPropertySymbols(value)) keys.push(symbol);
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key)!;
    // Getters are carried over unread, so that recording a call has no effects of its own.
    if (!('value' in descriptor && descriptor.enumerable) || key === '__proto__')
      Object.defineProperty(copy, key, descriptor);
    else (copy as Parts)[key] = copyOf(descriptor.value, progress);
  }
  if (isCollection) {
    (value as Map<unknown, unknown>).forEach((item, key) => {
      if (copy instanceof Map) copy.set(copyOf(key, progress), copyOf(item, progress));
      else (copy as Set<unknown>).add(copyOf(item, progress));
    });
  }
  return prototype === Object.prototype ? copy : Object.setPrototypeOf(copy, prototype);
}

/** Copies of the arguments, which later changes to them do not reach. */
export function snapshot(args: unknown[]): unknown[] {
  if (args.every((arg) => typeof arg !== 'object')) return args;
  const progress = { budget: MOST_VALUES, originals: [], copies: [] };
  return attempt(() => args.map((arg) => copyOf(arg, progress))) ?? args;
}
