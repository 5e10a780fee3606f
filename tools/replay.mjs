import fs from 'node:fs';
import { openCheckout } from './checkout/checkout.mjs';
import { readCommandLine, refuse } from './command-line.mjs';
import { candidatesIn } from './replay/candidates.mjs';
import { evidenceFor } from './replay/evidence.mjs';
import { describeFinding, REPLAY_OPTIONS, Replayer } from './replay/replayer.mjs';
import { SEED_OPTION } from './seeded.mjs';

const USAGE = `
Usage: node tools/replay.mjs <checkout> [options]

Finds commits that changed production code and a double together, restores the old test and the old helpers in a
scratch copy, and shows the findings that the test got neither before the commit nor once mended, design advice
aside, under recommended, check --new and strict. Exits with 1 if the plugin crashed or could not lint a file.

Candidates come from git and the tests' text, never from the plugin: a commit of at most 40 source files changes a
double outside the test cases that it adds or removes, and a name on that line is on a changed line of production code.
They come in a seeded order, at most two from a commit. To judge them unprejudiced, use --read, which does not lint.
In the file that --out writes, give each a "verdict" and a "reason", and a stale one a "kind" and "names":

  shown     the commit left a double stale, and the source can show it
  hidden    it did, but only running the test can show it
  rejected  it mended no double that it left stale, or repeats another candidate

"names" are the members, exports or paths that a finding has to name to count. replay-recall.mjs scores the file.`;

const options = readCommandLine(USAGE, {
  commits: { help: 'how many of the latest commits to search', default: 1500, least: 1 },
  count: { help: 'how many candidates', default: 20, least: 1 },
  skip: { help: 'candidates to pass over first', default: 0 },
  seed: SEED_OPTION,
  read: { help: "print each candidate's diff, and do not lint", default: false },
  lines: { help: 'with --read, lines of the test and of production code', default: 30, least: 1 },
  name: { help: "the repository's name in the ids; that of its folder if not given" },
  out: { help: 'a file of blank verdicts, one JSON object a line' },
  ...REPLAY_OPTIONS,
});
const checkout = openCheckout(options.operands[0]);
if (!checkout.commit) refuse(`${checkout.folder} is not in a git repository that has a commit.`);
const repo = options.name ?? checkout.repo;
const replayer = options.read ? undefined : new Replayer(options);

const blanks = [];
let rank = 0;
for (const candidate of candidatesIn(checkout, options)) {
  if (++rank <= options.skip) continue;
  const { commit, folder, file } = candidate;
  const id = `${repo}-${rank}`;
  blanks.push({ id, repo, commit, folder, file, verdict: null, kind: '', names: [], reason: '' });
  console.log(`## ${id} ${commit} ${file}`);
  if (replayer) {
    const { findings } = await replayer.replay(checkout, commit, [file]);
    for (const finding of findings.get(file)) console.log(`${finding.mode} ${describeFinding(finding)}`);
  } else console.log(evidenceFor(checkout.top, candidate, options.lines));
  console.log();
  if (blanks.length === options.count) break;
}
console.log(`${blanks.length} candidates`);
if (options.out) fs.writeFileSync(options.out, blanks.map((blank) => `${JSON.stringify(blank)}\n`).join(''));
