import { state } from '../state.js';
import type { AnyFunction } from '../types.js';

export const isObject = (value: unknown): value is object => Object(value) === value;

/** The built-in kind of a value. Unlike `instanceof`, it holds across the realms that runners create. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof value === 'object' && tagOf(value) === 'Promise';

// Fake timers put a subclass in the place of `Date`.
export const className = (value: unknown): string =>
  tagOf(value) === 'Date' ? 'Date' : (Object.getPrototypeOf(value)?.constructor?.name ?? 'Object');

export const sourceOf = (code: unknown): string =>
  typeof code === 'function' ? Function.prototype.toString.call(code) : '';

export const isNative = (code: unknown): boolean => /\{\s*\[native code\]\s*\}$/.test(sourceOf(code));

export const isClass = (value: unknown): value is AnyFunction => /^class\b(?!\s*\()/.test(sourceOf(value));

/** The object and its prototypes, without `Object.prototype` and `Function.prototype` of any realm. */
export function lineage(object: object): object[] {
  const chain = [object];
  for (let link = Object.getPrototypeOf(object); link; link = Object.getPrototypeOf(link)) {
    const owner = Object.hasOwn(link, 'constructor') && link.constructor?.name;
    if (owner === 'Object' || owner === 'Function') break;
    chain.push(link);
  }
  return chain;
}

export function findDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  const owner = Object.hasOwn(object, key) ? object : lineage(object).find((link) => Object.hasOwn(link, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}

export const isAccessor = (descriptor?: PropertyDescriptor): boolean => !!(descriptor?.get ?? descriptor?.set);

export const isBehaviour = (descriptor?: PropertyDescriptor): boolean =>
  isAccessor(descriptor) || typeof descriptor?.value === 'function';

/** The names of an object's methods and accessors, inherited ones included. */
export function memberNames(object: object): string[] {
  const names = new Set(lineage(object).flatMap((link) => Object.getOwnPropertyNames(link)));
  return [...names].filter((name) => name !== 'constructor' && isBehaviour(findDescriptor(object, name)));
}

/** What `read` gives, or `undefined` if it throws. Spies do not record what it does. */
export function attempt<T>(read: () => T): T | undefined {
  const { isInspecting } = state;
  state.isInspecting = true;
  try {
    return read();
  } catch {
    return undefined;
  } finally {
    state.isInspecting = isInspecting;
  }
}
