import { attempt, findDescriptor, isNative, lineage, memberNames, tagOf } from './reflection.js';

/** What a value type of the platform holds, if all of it can be read at once. */
export function platformContent(value: object): object | undefined {
  const tag = tagOf(value);
  return attempt(() => {
    if (/^(Headers|URLSearchParams|FormData)$/.test(tag)) return { entries: [...(value as Headers)] };
    if (/^(URL|Intl\.Locale|Temporal\..*)$/.test(tag)) return { text: String(value) };
    if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(tag)) return { value: value.valueOf() };
    if (tag.startsWith('Intl.')) return (value as Intl.Collator).resolvedOptions();
    if (!/^Re(quest|sponse)$/.test(tag) || (value as Request).body !== null) return undefined;
    const names = memberNames(value).filter((name) => name !== 'signal' && findDescriptor(value, name)?.get);
    return Object.fromEntries(names.map((name) => [name, Reflect.get(value, name)]));
  });
}

/** Whether the engine or the host keeps the state of an object, as for a `Blob`, a stream or an iterator. */
export const isPlatformObject = (value: object): boolean =>
  !Object.keys(value).length &&
  lineage(value).some((link) => {
    const { constructor } = link;
    if (!Object.hasOwn(link, Symbol.toStringTag)) return Object.hasOwn(link, 'constructor') && isNative(constructor);
    const isGlobal = constructor?.name in globalThis && constructor.name !== 'EventTarget';
    return typeof constructor !== 'function' || isNative(constructor) || isGlobal;
  });

/** A copy of a value type that can be changed after a call, if this is one. */
export function copyOfPlatformValue(value: object, tag: string): object | undefined {
  const Kind = value.constructor as new (from?: object) => FormData;
  if (Kind?.name !== tag) return undefined;
  if (tag === 'ArrayBuffer') return (value as ArrayBuffer).slice(0);
  if (/^(Headers|URL|URLSearchParams)$/.test(tag)) return new Kind(value);
  if (tag !== 'FormData' || !(Symbol.iterator in value)) return undefined;
  const copy = new Kind();
  for (const [name, entry] of value as FormData) copy.append(name, entry);
  return copy;
}
