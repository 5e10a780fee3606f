import type { Call, Claim } from '../model.js';
import type { Expectation } from '../types.js';
import { argumentDifferences, difference, type Comparison, type Difference } from '../values/difference.js';
import { formatDifference, UNSEEN } from '../values/format.js';
import { argsOf, copiesOf } from './recorded-call.js';

const MOST_CALLS = 10;

/** The arguments as they were when the call was made. One that `pattern` holds itself is taken as it is. */
const argumentsAtCall = (call: Call, pattern: unknown[] = []): unknown[] =>
  copiesOf(call).map((copy, index) => {
    const arg = argsOf(call)[index];
    return arg !== pattern[index] && difference(copy, arg) ? copy : arg;
  });

export const matchingCalls = ({ member, pattern }: Claim, calls: Call[], byLooks?: boolean): Call[] =>
  calls.filter((call) => member.fits(pattern, argumentsAtCall(call, pattern), byLooks));

export const withReason = (message: string | undefined, text: string): string =>
  message ? `${message}: ${text}` : text;

export const replacedNote = (name: string): string =>
  `${name} was replaced, so its calls are not recorded. Use stub(), or assert on the replacement.`;

const timesInWords = (count: number): string => (count === 1 ? 'once' : `${count} times`);

/** Which of `candidates`, each a list of differences, is the nearest miss. */
export function closestOf(candidates: Difference[][]): number {
  // A difference deep inside an argument is a nearer miss than a different argument.
  const costs = candidates.map((differences) =>
    differences.reduce((sum, { path, isUnseen }) => sum + (isUnseen ? 0.1 : 1) / path.length, 0),
  );
  return costs.reduce((best, cost, index) => (cost < costs[best]! ? index : best), 0);
}

/** The lines of a diff against whichever of `candidates` comes closest to `pattern`. */
export function closestDiff(pattern: unknown[], candidates: unknown[][], how?: Comparison): string[] {
  const differences = candidates.map((args) => [...argumentDifferences(pattern, args, how)]);
  return differences[closestOf(differences)]?.flatMap((found) => formatDifference('arguments', found)) ?? [];
}

/** Says what was expected of a member and what it received. */
export function callReport({ member, pattern }: Claim, calls: Call[], count: number, expectation: string): string {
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

/** Why `calls`, of which `count` match, do not show that an expectation is met, or nothing if they do. */
export function whyUnmet(claim: Claim, calls: Call[], count: number, { times }: Expectation): string | undefined {
  const { member, pattern } = claim;
  // A call that was seen did happen, but no count holds where others may have gone unseen.
  if (count && times === undefined) return undefined;
  if (member.holder?.isReplaced(member.key!)) return replacedNote(member.name);
  if (count !== times)
    return callReport(
      claim,
      calls,
      count,
      times === 0 ? 'not to be called' : `to be called${times ? ` ${timesInWords(times)}` : ''}`,
    );
  if (times || !matchingCalls(claim, calls, true).length) return undefined;
  return `Cannot tell whether ${member.show(pattern)} was called: a call had an argument that looks the same. ${UNSEEN}`;
}
