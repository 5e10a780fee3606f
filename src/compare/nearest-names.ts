import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTIONS = 3;
const LEAST_LIKENESS = 0.45;

function words(name: string): string[] {
  return name
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase().replace(/(?<=...)s$/, ''));
}

/** From 0 to 1: by spelling, or by the words that two names share, whichever says more. */
export function likeness(a: string, b: string): number {
  const bySpelling = 1 - distance(a.toLowerCase(), b.toLowerCase()) / Math.max(a.length, b.length);
  const [aWords, bWords] = [words(a), words(b)];
  const shared = aWords.filter((word) => bWords.includes(word) && !/^(get|set|is|has|on)$/.test(word)).length;
  return Math.max(bySpelling < 0.6 ? 0 : bySpelling, (1.9 * shared) / (aWords.length + bWords.length || 1));
}

/** The candidates that a name may have been renamed to, likeliest first. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, score: likeness(name, candidate) }))
    .filter(({ candidate, score }) => candidate !== name && score >= LEAST_LIKENESS)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}
