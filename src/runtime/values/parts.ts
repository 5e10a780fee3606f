import { reachableCode } from './code.js';
import { isPlatformObject, platformContent } from './platform.js';
import { privatePlaces, showsAll } from './private-state.js';
import { attempt, className, findDescriptor, isObject, memberNames, tagOf } from './reflection.js';

export type Parts = Record<PropertyKey, unknown>;
type Veto = (object: object, name: PropertyKey) => boolean;

/** The part that stands for state which cannot be read. It differs from one object to the next. */
export const IDENTITY = '[identity]';

const ERROR_PARTS = ['message', 'cause', 'errors', 'error', 'suppressed'];

/** Whether an instance keeps state where its own properties do not show it. */
export function hidesState(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (!prototype || !Object.getPrototypeOf(prototype)) return false;
  return privatePlaces(value).length > 0 || !Object.keys(value).length;
}

/** Whether two reads of a getter gave the same data. One that builds instances could do so without end. */
function isSettled(first: unknown, second: unknown, depth = 0): boolean {
  if (!isObject(first) || first === second) return true;
  if (typeof first === 'function' || !isObject(second) || depth > 4) return false;
  if (!/^(Object|Array|Map|Set|Date)$/.test(className(first))) return !!platformContent(first);
  const [items, others] = [first, second].map((value) => unorderedItems(value) ?? Object.values(value));
  return items!.every((item, index) => isSettled(item, others![index], depth + 1));
}

/** Adds what getters and conversions show of an instance, and says whether that is all there is to it. */
function addPublicView(value: Parts, parts: Parts, mustNotRun?: Veto): boolean {
  const readers: string[] = [];
  let isWhole = true;
  for (const name of memberNames(value)) {
    const isGetter = findDescriptor(value, name)?.get;
    if (name in parts || !(isGetter || /^(toJSON|toString|valueOf)$/.test(name))) continue;
    if (mustNotRun?.(value, name)) {
      isWhole = false;
      continue;
    }
    attempt(() => {
      const code = reachableCode(value, name);
      const shown = isGetter
        ? value[name]
        : name === 'toJSON'
          ? JSON.stringify(value)
          : String((value[name] as () => unknown)());
      if (isObject(shown) && !isSettled(shown, value[name])) return;
      parts[isGetter ? name : `${name}()`] = shown;
      readers.push(...(isGetter ? code.slice(0, 1) : code));
    });
  }
  return isWhole && showsAll(value, readers);
}

/**
 * Everything that tells one object from another of its class, apart from the entries of a `Map` or `Set`.
 * What a getter or a conversion that `mustNotRun` would have shown counts as state that cannot be read.
 */
export function partsOf(value: object, mustNotRun?: Veto): Parts {
  const tag = tagOf(value);
  const parts: Parts = Object.create(null);
  if (/ArrayBuffer|DataView/.test(tag)) {
    const { buffer = value as ArrayBuffer, byteOffset, byteLength } = value as DataView;
    return Object.assign(parts, { bytes: new Uint8Array(buffer, byteOffset, byteLength).join() });
  }
  if (ArrayBuffer.isView(value)) return Object.assign(parts, { items: (value as Uint8Array).join() });

  const content = tag === 'Object' ? undefined : platformContent(value);
  const isError = tag === 'Error' || tag === 'DOMException' || value instanceof Error;
  const isBuiltIn = isError || /^(Array|Date|RegExp|Map|Set)$/.test(tag);
  const isSealed = !content && !isBuiltIn && isPlatformObject(value);
  let isWhole = !isSealed;
  // Under symbols, the platform keeps its workings and not the value.
  for (const key of content || isSealed ? Object.keys(value) : Reflect.ownKeys(value)) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    if (!descriptor?.enumerable) continue;
    if (descriptor.get && mustNotRun?.(value, key)) isWhole = false;
    else parts[key] = attempt(() => (value as Parts)[key]);
  }
  if (tag === 'Array') parts.length = (value as unknown[]).length;
  else if (isError) {
    for (const key of ERROR_PARTS) if (key in value) parts[key] = attempt(() => (value as Parts)[key]);
    if ((value as Error).name !== className(value)) parts.name = (value as Error).name;
  } else if (tag === 'Date') parts.time = +value;
  else if (tag === 'RegExp')
    Object.assign(parts, { pattern: String(value), from: (value as RegExp).lastIndex || undefined });
  else if (isSealed && /^(Blob|File)$/.test(tag))
    for (const key of ['name', 'size', 'type']) if (key in value) parts[key] = (value as Parts)[key];

  const isPlatforms = isSealed || content || tag === 'DOMException';
  const hasView = !isPlatforms && (isBuiltIn ? privatePlaces(value).length > 0 : hidesState(value));
  if (hasView && !addPublicView(value as Parts, parts, mustNotRun)) isWhole = false;
  if (!isWhole) parts[IDENTITY] = Symbol();
  return Object.assign(parts, content);
}

/** The entries of a `Map` or the items of a `Set`, whose order does not matter. */
export const unorderedItems = (value: object): unknown[] | undefined =>
  /^(Map|Set)$/.test(tagOf(value)) ? [...(value as Set<unknown>)] : undefined;
