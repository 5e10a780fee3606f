import { shuffled } from '../seeded.mjs';
import { groupBy } from '../tables.mjs';
import { groupOf } from './verdicts.mjs';

/**
 * Draws from each rule in each repository in turn, so that one habit of one repository cannot fill the sample.
 * `among` is the number of findings that one was drawn from.
 */
export function spreadSample(findings, count, seed, keyOf) {
  const groups = shuffled([...groupBy(findings, groupOf)], seed, ([name]) => name);
  return groups
    .flatMap(([, group]) => shuffled(group, seed, keyOf).map((finding, turn) => ({ finding, turn, group })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count)
    .map(({ finding, group }) => ({ ...finding, among: group.length }));
}
