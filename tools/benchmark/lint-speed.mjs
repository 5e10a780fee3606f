import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from '../checkout/checkout.mjs';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { entryOf, loadPlugin } from '../checkout/presets.mjs';
import { scratchCopyOf } from '../checkout/scratch-copy.mjs';
import { readCommandLine, refuse } from '../command-line.mjs';
import { cloneOf, productionCommits, switchTo } from '../replay/landed-commits.mjs';
import { printTable } from '../tables.mjs';
import * as hosts from './lint-speed/hosts.mjs';
import { FIGURE_HEADINGS, figuresOf, mediansOf } from './lint-speed/rounds.mjs';

const USAGE = `
Usage: node tools/benchmark/lint-speed.mjs <checkout> [folders or globs] [options]

Times whole processes on the test files of a prepared checkout, in a temporary copy, and prints the ratios of the
medians. Each configuration runs once in a round. The checkout's tsconfig must include the files. The floor is ESLint
with projectService and no rule. Each comparison, and what it is measured against:

  parser-program     recommended with projectService; the floor
  own-program        recommended alone, as in the one-line config; the floor
  type-checked-plus  recommended added to recommendedTypeChecked; recommendedTypeChecked alone
  check              safe-doubles check; the floor
  oxlint             oxlint with the rules of recommended; the floor
  new                check --new on each of the latest commits that change production code; the floor
  cache              own-program with --cache, which one run has filled beforehand; the floor
  relint             one edited test in a warm process, as parser-program; the floor's re-lint
  relint-own         the same, as own-program

The edited test is the one of median size. The commits are shared out among the rounds.`;

/** `time` and `memory` are the targets for the ratios. */
const COMPARISONS = {
  'parser-program': { against: 'floor', time: 1.6, memory: 1.2 },
  'own-program': { against: 'floor', time: 1.6, memory: 1.2 },
  'type-checked-plus': { against: 'type-checked', time: 1.25 },
  check: { against: 'floor', time: 1, memory: 1.2 },
  oxlint: { against: 'floor', time: 1, memory: 1.2 },
  new: { against: 'floor', time: 0.4, memory: 1.2 },
  cache: { against: 'floor', time: 0.15, memory: 1.2 },
  relint: { against: 'relint-floor', time: 1.4 },
  'relint-own': { against: 'relint-floor', time: 1.4 },
};
const RELINTED = { relint: 'parser-program', 'relint-own': 'own-program', 'relint-floor': 'floor' };
const OTHER = ', other build';

const options = readCommandLine(USAGE, {
  runs: { help: 'rounds', default: 5, least: 1 },
  commits: { help: 'commits for new', default: 20, least: 1 },
  only: { help: 'comparisons, separated by commas' },
  against: { help: 'the folder of another built copy of the plugin, to compare this one with' },
  'against-for': { help: 'the comparisons to make with that build too; all that are chosen if not given' },
  edit: { help: 'another test to re-lint, from the checkout' },
});

function comparisonsIn(list) {
  const names = list?.split(',');
  for (const name of names ?? []) if (!Object.hasOwn(COMPARISONS, name)) refuse(`There is no comparison ${name}.`);
  return names;
}

const listed = comparisonsIn(options.only) ?? Object.keys(COMPARISONS);
const withOther = comparisonsIn(options['against-for']) ?? (options.against ? listed : []);
// Mistakes are refused now, not after minutes of measuring.
entryOf(options.against);
if (withOther.length > 0 && !options.against) refuse('--against-for needs --against.');
if (withOther.some((name) => ['check', 'new'].includes(name)) && !fs.existsSync(hosts.commandOf(options.against)))
  refuse(`${options.against} has no check command. Name other comparisons with --against-for.`);
const chosen = [
  ...listed.map((name) => ({ name, ...COMPARISONS[name] })),
  ...withOther.map((name) => ({ name, against: name + OTHER })),
];
const names = [...new Set(chosen.flatMap(({ name, against }) => [against, name]))];

const [given, ...globs] = options.operands;
const checkout = openCheckout(given);
const folder = scratchCopyOf(checkout);
const files = await new PluginLinter(folder, loadPlugin().configs.recommended).coveredFiles(globs);

function ofMedianSize(names) {
  const sizes = new Map(names.map((name) => [name, fs.statSync(name).size]));
  return names.toSorted((a, b) => sizes.get(a) - sizes.get(b))[names.length >> 1];
}

function fileToEdit(name) {
  const fileName = name === undefined ? ofMedianSize(files) : path.resolve(folder, name);
  // A link or an absolute path could lead back to the checkout.
  if (!fs.existsSync(fileName) || !fs.realpathSync(fileName).startsWith(folder + path.sep))
    refuse(`${name ?? fileName} is not the path of a file from ${checkout.folder}.`);
  return fileName;
}

const edited = names.some((name) => name in RELINTED) && fileToEdit(options.edit);
const commits = names.includes('new') ? productionCommits(checkout).slice(0, options.commits) : [];
if (names.includes('new') && commits.length < options.runs) refuse('new needs a commit for each round.');
const clone = commits.length > 0 ? cloneOf(checkout) : '';

function measureCommits(round, build) {
  return commits
    .filter((_, index) => index % options.runs === round - 1)
    .map((commit) => {
      switchTo(clone, commit);
      return hosts.measureNew(path.join(clone, path.relative(checkout.top, checkout.folder)), build);
    });
}

/** A function that measures the runs of one round. */
function prepare(name, build) {
  if (name.endsWith(OTHER)) return prepare(name.slice(0, -OTHER.length), options.against);
  if (name in RELINTED) return () => hosts.measureRelint(RELINTED[name], folder, edited, build);
  if (name === 'new') return (round) => measureCommits(round, build);
  if (name === 'check') return () => hosts.measureCheck(folder, files, build);
  if (name === 'oxlint') return () => hosts.measureOxlint(folder, files, build);
  if (name !== 'cache') return () => hosts.measureLint(name, folder, files, build);
  console.error('Filling the cache');
  return hosts.withFilledCache(folder, files, build);
}

const measurers = Object.fromEntries(names.map((name) => [name, prepare(name)]));
const medians = mediansOf(names, options.runs, (name, round) => {
  const figures = measurers[name](round);
  if (!name.startsWith('new') && (figures.files ?? files.length) !== files.length)
    throw new Error(`${name} linted ${figures.files} of ${files.length} files.`);
  return figures;
});

console.log(`${checkout.repo} ${checkout.commit ?? ''}: ${files.length} files, median of ${options.runs}`);
if (edited) console.log(`Re-lints edit ${path.relative(folder, edited)}`);
if (clone) console.log(`check --new is the median of ${commits.length} commits`);
console.log();
printTable(
  ['configuration', ...FIGURE_HEADINGS],
  Object.entries(medians).map(([name, figures]) => [name, ...figuresOf(figures)]),
);
console.log();
printTable(
  ['comparison', 'against', 'wall', 'at most', 'CPU', 'memory', 'at most'],
  chosen.map(({ name, against, time, memory }) => {
    const ratio = (figure) => (medians[name][figure] / medians[against][figure]).toFixed(2);
    return [
      name,
      against,
      ratio('wall'),
      time?.toFixed(2) ?? '',
      ratio('cpu'),
      ratio('memory'),
      memory?.toFixed(2) ?? '',
    ];
  }),
);
