import { distance } from 'fastest-levenshtein';

/** The parts of a name in camel or snake case, each without a plural's ending. */
function partsOf(name: string): string[] {
  return name
    .split(/[^\p{L}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((part) => part.toLowerCase().replace(/(?<=...)s$/, ''));
}

function isSwap(a: string, b: string): boolean {
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** Whether two names differ only in case, in separators, or by one slip of the finger in a part that is long enough. */
export function isMisspelling(written: string, real: string): boolean {
  const bare = (name: string): string => name.toLowerCase().replace(/(?<=[^_])[-_]/g, '');
  const [a, b] = [bare(written), bare(real)];
  if (a === b || (a.length > 3 && isSwap(a, b))) return written !== real;
  if (distance(a, b) > 1 || a.replace(/\P{L}/gu, '') === b.replace(/\P{L}/gu, '')) return false;
  // `get` and `set`, or `item` and `items`, are different names.
  const own = partsOf(written).filter((part) => !partsOf(real).includes(part));
  return (
    own.some((part) => part.length > 4) ||
    (own.length > 0 && a.length !== b.length && own.every((part) => part.length > 3))
  );
}

/** From 0 to 1: by spelling, or by the parts that two names share, whichever says more. */
function likeness(a: string, b: string): number {
  const bySpelling = 1 - distance(a.toLowerCase(), b.toLowerCase()) / Math.max(a.length, b.length);
  const [aParts, bParts] = [partsOf(a), partsOf(b)];
  const shared = aParts.filter((part) => bParts.includes(part));
  const letters = (parts: readonly string[]): number => parts.join('').length;
  return Math.max(bySpelling < 0.75 ? 0 : bySpelling, (2 * letters(shared)) / (letters(aParts) + letters(bParts) || 1));
}

export function isSomewhatAlike(a: string, b: string): boolean {
  return likeness(a, b) >= 0.5;
}

/** Whether one name is the other with its parts in another order, or with one more after the first. */
function isVariant(a: string, b: string): boolean {
  const [shorter = [], longer = []] = [partsOf(a), partsOf(b)].sort((x, y) => x.length - y.length);
  const isKept = shorter.length > 0 && shorter.every((part) => longer.includes(part));
  return (
    isKept && (longer.length === shorter.length || (longer.length === shorter.length + 1 && longer[0] === shorter[0]))
  );
}

/** A part that is put in the middle mostly makes another thing of a name. */
export function isWidenedWithin(name: string, candidate: string): boolean {
  return (
    candidate.length > name.length &&
    !candidate.toLowerCase().startsWith(name.toLowerCase()) &&
    !isMisspelling(name, candidate)
  );
}

/** The one candidate that a name is a misspelling or a variant of. No guess beats a bad one. */
export function likeliestName(name: string, candidates: Iterable<string>): string | undefined {
  const others = [...new Set(candidates)].filter((candidate) => candidate !== name);
  const respelt = others.filter((candidate) => isMisspelling(name, candidate));
  const [only, rival] = respelt.length > 0 ? respelt : others.filter((candidate) => isVariant(name, candidate));
  return rival === undefined ? only : undefined;
}

/** The same as a list, of one name or none. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  const likeliest = likeliestName(name, candidates);
  return likeliest === undefined ? [] : [likeliest];
}
