import { codeOf } from './code.js';
import { lineage, sourceOf } from './reflection.js';

// JavaScript has no way to list or read another object's private fields, so the source of its class has to tell.

const FIELD_USE = /(! )?this \. # (\S+) (?=(?:(?:\? )?\. (\S+) )?(.{0,4}))/g;
const TESTS_OR_PICKS = /^([[(<>%&!]|= =|\? [^?])/;

interface FieldUse {
  /** `field`, or `field.key` where the field holds a record. */
  place: string;
  isWrite: boolean;
  /** Whether the value is passed on whole, and not just measured or tested. */
  isWhole: boolean;
}

const usesIn = (code: string): FieldUse[] =>
  [...code.matchAll(FIELD_USE)].map(([, negated, field, key, after]) => {
    const isCall = key && after![0] === '(';
    const isMeasure = key === 'length' || key === 'size';
    const copies = isCall && (after!.startsWith('( )') || /^(join|map|toString|toFixed)$/.test(key));
    return {
      place: key && !isCall && !isMeasure ? `${field}.${key}` : field!,
      isWrite: !key && /^= [^=]/.test(after!),
      isWhole: !negated && !isMeasure && (copies || !TESTS_OR_PICKS.test(after!)),
    };
  });

const placesByPrototype = new WeakMap<object, string[]>();

function placesOf({ constructor }: object): string[] {
  if (!/\.#|private|et\(this\b/i.test(sourceOf(constructor))) return [];
  const code = codeOf(constructor);
  const isField = (place: string): boolean =>
    !code.includes(`static # ${place} `) &&
    !place.endsWith('_instances') &&
    !code.replaceAll('. #', '').includes(`# ${place} (`);
  const uses = usesIn(code);
  // A record that is only ever read key by key has no more to it than those keys.
  const isSplit = (field: string): boolean => uses.some(({ place }) => place.startsWith(`${field}.`));
  const places = uses.filter(({ place, isWrite }) => !isWrite || !isSplit(place)).map(({ place }) => place);
  return [...new Set(places)].filter((place) => isField(place.split('.')[0]!));
}

/** The private fields in which an instance keeps state. */
export function privatePlaces(value: object): string[] {
  const prototype = Object.getPrototypeOf(value);
  if (!prototype) return [];
  if (!placesByPrototype.has(prototype)) placesByPrototype.set(prototype, lineage(prototype).flatMap(placesOf));
  return placesByPrototype.get(prototype)!;
}

/** Whether `readers`, the code whose results were compared, passes on every private field of `value`. */
export function showsAll(value: object, readers: string[]): boolean {
  const shown = readers.flatMap(usesIn).filter((use) => use.isWhole);
  return privatePlaces(value).every((field) => shown.some(({ place }) => `${field}.`.startsWith(`${place}.`)));
}
