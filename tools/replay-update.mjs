import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from './checkout/checkout.mjs';
import { temporaryFolder } from './checkout/scratch-copy.mjs';
import { readCommandLine } from './command-line.mjs';
import { SEED_OPTION, shuffled } from './seeded.mjs';
import { groupBy, printTable, share } from './tables.mjs';
import { candidatesIn } from './update/candidates.mjs';
import { tryUpdate } from './update/trial.mjs';

const USAGE = `
Usage: node tools/replay-update.mjs <checkout> [options] -- <command that runs Jest or Vitest with a JSON report>

Finds commits whose authors changed a suite for a rename, a move or a new call, from the text of the diff alone. In a
scratch tree, it really runs the old suite beside the new production code, before and after \`safe-doubles update\`. A suite
counts if it fails before, and passes after or as its authors mended it. The command gets --outputFile and the suites.
Exits with 1 if a case that passed before fails after, or the command fails.`;

const options = readCommandLine(
  USAGE,
  {
    commits: { help: 'how many of the latest commits to search', default: 1500 },
    count: { help: 'how many commits to try', default: 20 },
    seed: SEED_OPTION,
    only: { help: 'the commits to try, separated by commas' },
    kinds: { help: 'the kinds to try, separated by commas', default: 'rename,move,new call' },
    keep: { help: 'a folder to keep the scratch trees in' },
    out: { help: 'a file to add each case to, as a line of JSON' },
  },
  { leastOperands: 2 },
);
const [given, ...runner] = options.operands;
const checkout = openCheckout(given);
const isWanted = (commit) => options.only?.split(',').includes(commit) ?? true;
const candidates = shuffled(candidatesIn(checkout, options.commits, isWanted), options.seed, ({ commit }) => commit);
const isOfKind = ({ suites }) =>
  suites.some(({ kinds }) => kinds.some((kind) => options.kinds.split(',').includes(kind)));
const chosen = candidates.filter(isOfKind).slice(0, options.count);
console.error(`Trying ${chosen.length} of ${candidates.length} commits.`);

const trees = options.keep ? path.resolve(options.keep) : temporaryFolder();
const cases = chosen.flatMap((candidate) => {
  const found = tryUpdate(checkout, candidate, path.join(trees, options.keep ? candidate.commit : 'tree'), runner);
  for (const each of found) {
    console.error(`${each.commit} ${each.file} (${each.kinds.join(', ')}): ${each.outcome}`);
    if (options.out) fs.appendFileSync(options.out, `${JSON.stringify(each)}\n`);
  }
  return found;
});

const counted = cases.filter(({ outcome }) => outcome.endsWith('mended'));
/** @param {any[]} entry */
const rowOf = ([kind, some]) => [
  kind,
  some.length,
  share(some.filter(({ outcome }) => outcome === 'mended').length, some.length),
];
printTable(
  ['Kind', 'Failing suites', 'Pass after update'],
  [...groupBy(counted, ({ kinds }) => kinds.join(', ')), ['All', counted]].map(rowOf),
);
const broken = cases.flatMap((each) => each.broken.map((name) => `${each.commit} ${each.file}: ${name}`));
console.log([`Cases that passed before and fail after: ${broken.length}`, ...broken].join('\n'));
if (broken.length > 0 || cases.some(({ status }) => status > 1)) process.exitCode = 1;
