import { attempt, findDescriptor, isObject, lineage, memberNames, sourceOf, tagOf } from './reflection.js';

export type Parts = Record<PropertyKey, unknown>;

const usesPrivateFields = new WeakMap<object, boolean>();

/** Whether an instance keeps state where its own properties do not show it. */
export function hidesState(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (!prototype || !Object.getPrototypeOf(prototype)) return false;
  if (!usesPrivateFields.has(prototype)) {
    // The second spelling is what compilers turn `#field` into.
    const usesThem = (link: object): boolean => /\.#|private(Field)?Get/i.test(sourceOf(link.constructor));
    usesPrivateFields.set(prototype, lineage(prototype).some(usesThem));
  }
  return usesPrivateFields.get(prototype) || !Object.keys(value).length;
}

// A getter that builds objects could do so without end, so only flat values count.
const isFlat = (value: unknown): boolean =>
  !isObject(value) || tagOf(value) === 'Date' || (Array.isArray(value) && !value.some(isObject));

function addPublicView(value: Parts, parts: Parts): void {
  for (const name of memberNames(value)) {
    if (name in parts) continue;
    if (findDescriptor(value, name)?.get) {
      const shown = attempt(() => value[name]);
      if (isFlat(shown)) parts[name] = shown;
    } else if (name === 'toJSON') parts['toJSON()'] = attempt(() => JSON.stringify(value));
    else if (name === 'toString' || name === 'valueOf') parts[`${name}()`] = attempt(() => String(value[name]()));
  }
}

/** Everything that tells one object from another of its class, apart from the entries of a `Map` or `Set`. */
export function partsOf(value: object): Parts {
  const tag = tagOf(value);
  const parts: Parts = Object.create(null);
  if (/ArrayBuffer|DataView/.test(tag)) {
    const { buffer = value as ArrayBuffer, byteOffset, byteLength } = value as DataView;
    return Object.assign(parts, { bytes: new Uint8Array(buffer, byteOffset, byteLength).join() });
  }
  if (ArrayBuffer.isView(value)) return Object.assign(parts, { items: (value as Uint8Array).join() });
  for (const key of Reflect.ownKeys(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, key)) parts[key] = attempt(() => (value as Parts)[key]);
  }
  if (tag === 'Array') parts.length = (value as unknown[]).length;
  else if (tag === 'Error' || value instanceof Error) parts.message = (value as Error).message;
  else if (tag === 'Date') parts.time = +value;
  else if (tag === 'RegExp') parts.pattern = String(value);
  else if (tag !== 'Map' && tag !== 'Set' && hidesState(value)) addPublicView(value as Parts, parts);
  return parts;
}

/** The entries of a `Map` or the items of a `Set`, whose order does not matter. */
export const unorderedItems = (value: object): unknown[] | undefined =>
  /^(Map|Set)$/.test(tagOf(value)) ? [...(value as Set<unknown>)] : undefined;
