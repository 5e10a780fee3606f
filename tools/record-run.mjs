import fs from 'node:fs';
import path from 'node:path';
import { codeFilesIn, openCheckout } from './checkout/checkout.mjs';
import { scratchCopyOf, temporaryFolder } from './checkout/scratch-copy.mjs';
import { portableRun } from './claims/recording.mjs';
import { openRunner, RUNNER_OPTION } from './claims/runners.mjs';
import { readCommandLine, readJsonLines, refuse } from './command-line.mjs';
import { SEED_OPTION, shuffled } from './seeded.mjs';

const USAGE = `
Usage: node tools/record-run.mjs <checkout> [folders or globs] --out <file> [options]

Runs a prepared checkout's Vitest (3 to 5) or Jest (29, 30) tests in a temporary copy, and records which
mocks each test calls. tools/claims.mjs holds the interpreter against the recording.
This runs the checkout's code, with the Node that runs this tool. Read its test configuration first.`;

function patternOf(source) {
  try {
    return new RegExp(source);
  } catch (error) {
    return refuse(`--skip: ${error.message}`);
  }
}

const { operands, out, count, seed, skip, ...options } = readCommandLine(USAGE, {
  out: { help: 'the JSON file to write' },
  runner: RUNNER_OPTION,
  config: { help: "the runner's config file, from the checkout" },
  skip: { help: 'a regular expression for the paths of test files that must not run' },
  count: { help: 'how many test files to draw; 0 for all', default: 0 },
  seed: SEED_OPTION,
  workers: { help: 'how many files run at once', default: 1, least: 1 },
});
if (!out) refuse('Name the file to write with --out.');
if (!fs.existsSync(path.dirname(out))) refuse(`There is no folder for ${out}.`);
const skipped = skip === undefined ? undefined : patternOf(skip);
const [given, ...globs] = operands;
const checkout = openCheckout(given);
const folder = scratchCopyOf(checkout);
const runner = openRunner(folder, { ...options, original: checkout.top });

const nameOf = (file) => path.relative(folder, file);
const listed = new Set(runner.list());
const matching = codeFilesIn(folder, globs).filter((file) => listed.has(file) && !skipped?.test(nameOf(file)));
if (matching.length === 0) refuse(`No test file matches in ${checkout.folder}.`);
const chosen = shuffled(matching, seed, nameOf).slice(0, count || undefined);

const lines = path.join(temporaryFolder(), 'runs.jsonl');
fs.writeFileSync(lines, '');
runner.record(chosen, lines);
const runs = readJsonLines(lines).filter(({ file, tests }) => chosen.includes(file) && tests.length > 0);
const files = runs.map((run) => portableRun(run, folder, checkout.folder)).sort((a, b) => (a.file < b.file ? -1 : 1));
const { repo, commit } = checkout;
fs.writeFileSync(out, JSON.stringify({ repo, commit, folder: checkout.folder, runner: runner.name, files }));

const tests = files.flatMap((file) => file.tests);
const passed = tests.filter((test) => test.passed).length;
console.log(
  `${repo}, ${runner.name}: ${files.length} of ${chosen.length} files ran, ${passed} of ${tests.length} tests passed`,
);
if (passed === 0) process.exitCode = 1;
