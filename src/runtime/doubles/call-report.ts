import type { Call, Claim } from '../model.js';
import { argumentDifferences, type Difference } from '../values/difference.js';
import { formatDifference } from '../values/format.js';
import { argumentsAtCall } from './member.js';

const MOST_CALLS = 10;

export const matchingCalls = ({ member, pattern }: Claim, calls: Call[]): Call[] =>
  calls.filter((call) => member.fits(pattern, argumentsAtCall(call, pattern)));

export const isMet = (count: number, times?: number): boolean => (times === undefined ? count > 0 : count === times);

const timesInWords = (count: number): string => (count === 1 ? 'once' : `${count} times`);

/** The lines of a diff against whichever of `candidates` comes closest to `pattern`. */
export function closestDiff(pattern: unknown[], candidates: unknown[][], exactClasses?: boolean): string[] {
  // A difference deep inside an argument is a nearer miss than a different argument.
  const cost = (differences: Difference[]): number => differences.reduce((sum, { path }) => sum + 1 / path.length, 0);
  const [closest = []] = candidates
    .map((args) => [...argumentDifferences(pattern, args, exactClasses)])
    .sort((a, b) => cost(a) - cost(b));
  return closest.flatMap((found) => formatDifference('arguments', found));
}

/** Says what was expected of a member and what it received. */
export function callReport({ member, pattern }: Claim, calls: Call[], count: number, times?: number): string {
  const expectation = times === 0 ? 'not to be called' : `to be called${times ? ` ${timesInWords(times)}` : ''}`;
  const lines = [
    `Expected ${member.show(pattern)} ${expectation}, but it was ${count ? `called ${timesInWords(count)}` : 'not'}.`,
    '',
  ];
  const received = calls.map((call) => argumentsAtCall(call));
  lines.push(calls.length ? 'Calls received:' : `${member.name} received no calls.`);
  lines.push(...received.slice(0, MOST_CALLS).map((args) => `  ${member.show(args)}`));
  if (calls.length > MOST_CALLS) lines.push(`  … ${calls.length - MOST_CALLS} more`);
  const diff = count ? [] : closestDiff(pattern, received);
  if (diff.length) lines.push('', 'Diff with the closest call (- expected, + received):', ...diff);
  return lines.join('\n');
}
