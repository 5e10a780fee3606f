import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from '../checkout/checkout.mjs';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { entryOf, loadPlugin } from '../checkout/presets.mjs';
import { readCommandLine, refuse } from '../command-line.mjs';
import { printTable } from '../tables.mjs';
import * as hosts from './lint-speed/hosts.mjs';
import { FIGURE_HEADINGS, figuresOf, mediansOf } from './lint-speed/rounds.mjs';
import { committedCopyOf, ofMedianSize, testedFiles } from './lint-speed/subject.mjs';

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
  changed            check --changed, after a statement is added to one production file; the floor
  cache              own-program with --cache, which one run has filled beforehand; the floor
  relint             one edited test in a warm process, as parser-program; the floor's re-lint
  relint-own         the same, as own-program
  untyped            parsing without types, only if --only names it; the floor

The edited test is the one of median size. The edited production file is the one of median size among those that a
test is named after and imports.`;

/** `time` and `memory` are the targets for the ratios. */
const COMPARISONS = {
  'parser-program': { against: 'floor', time: 1.45, memory: 1.2 },
  'own-program': { against: 'floor', time: 1.45, memory: 1.2 },
  'type-checked-plus': { against: 'type-checked', time: 1.08 },
  check: { against: 'floor', time: 1.1, memory: 1.2 },
  oxlint: { against: 'floor', time: 1.1, memory: 1.2 },
  changed: { against: 'floor', time: 0.5, memory: 1.2 },
  cache: { against: 'floor', time: 0.15, memory: 1.2 },
  relint: { against: 'relint-floor', time: 1.4 },
  'relint-own': { against: 'relint-floor', time: 1.4 },
  untyped: { against: 'floor' },
};
const RELINTED = { relint: 'parser-program', 'relint-own': 'own-program', 'relint-floor': 'floor' };
const OTHER = ', other build';

const options = readCommandLine(USAGE, {
  runs: { help: 'rounds', default: 3, least: 1 },
  only: { help: 'comparisons, separated by commas' },
  against: { help: 'the folder of another built copy of the plugin, to compare this one with' },
  'against-for': { help: 'the comparisons to make with that build too; all that are chosen if not given' },
  edit: { help: 'another test to re-lint, from the checkout' },
  change: { help: 'another production file to edit, from the checkout' },
});

function comparisonsIn(list) {
  const names = list?.split(',');
  for (const name of names ?? []) if (!Object.hasOwn(COMPARISONS, name)) refuse(`There is no comparison ${name}.`);
  return names;
}

const usesPlugin = (name) => name !== 'untyped';
const listed = comparisonsIn(options.only) ?? Object.keys(COMPARISONS).filter(usesPlugin);
const withOther = comparisonsIn(options['against-for']) ?? (options.against ? listed.filter(usesPlugin) : []);
// Mistakes are refused now, not after minutes of measuring.
entryOf(options.against);
if (withOther.length > 0 && !options.against) refuse('--against-for needs --against.');
if (withOther.some((name) => ['check', 'changed'].includes(name)) && !fs.existsSync(hosts.commandOf(options.against)))
  refuse(`${options.against} has no check command. Name other comparisons with --against-for.`);
const chosen = [
  ...listed.map((name) => ({ name, ...COMPARISONS[name] })),
  ...withOther.map((name) => ({ name, against: name + OTHER })),
];
const names = [...new Set(chosen.flatMap(({ name, against }) => [against, name]))];

const [given, ...globs] = options.operands;
const checkout = openCheckout(given);
const folder = committedCopyOf(checkout);
const files = await new PluginLinter(folder, loadPlugin().configs.recommended).coveredFiles(globs);

function fileToEdit(name, candidates) {
  const fileName = name === undefined ? ofMedianSize(candidates()) : path.resolve(folder, name);
  if (!fileName) refuse('No production file has a test. Name one with --change.');
  // A link or an absolute path could lead back to the checkout.
  if (!fs.existsSync(fileName) || !fs.realpathSync(fileName).startsWith(folder + path.sep))
    refuse(`${name ?? fileName} is not the path of a file from ${checkout.folder}.`);
  return fileName;
}

const edited = names.some((name) => name in RELINTED) && fileToEdit(options.edit, () => files);
const changed = names.includes('changed') && fileToEdit(options.change, () => testedFiles(folder, files));

/** A function that measures one run. */
function prepare(name, build) {
  if (name.endsWith(OTHER)) return prepare(name.slice(0, -OTHER.length), options.against);
  if (name in RELINTED) return () => hosts.measureRelint(RELINTED[name], folder, edited, build);
  if (name === 'changed') return () => hosts.measureChanged(folder, files, changed, build);
  if (name === 'check') return () => hosts.measureCheck(folder, files, build);
  if (name === 'oxlint') return () => hosts.measureOxlint(folder, files, build);
  if (name !== 'cache') return () => hosts.measureLint(name, folder, files, build);
  console.error('Filling the cache');
  return hosts.withFilledCache(folder, files, build);
}

const measurers = new Map(names.map((name) => [name, prepare(name)]));
const medians = mediansOf(names, options.runs, (name) => {
  const figures = measurers.get(name)();
  if (!name.startsWith('changed') && (figures.files ?? files.length) !== files.length)
    throw new Error(`${name} linted ${figures.files} of ${files.length} files.`);
  return figures;
});

console.log(`${checkout.repo} ${checkout.commit ?? ''}: ${files.length} files, median of ${options.runs}`);
if (edited) console.log(`Re-lints edit ${path.relative(folder, edited)}`);
if (changed) console.log(`check --changed follows an edit to ${path.relative(folder, changed)}`);
console.log();
printTable(
  ['configuration', ...FIGURE_HEADINGS],
  [...medians].map(([name, figures]) => [name, ...figuresOf(figures)]),
);
console.log();
printTable(
  ['comparison', 'against', 'wall', 'at most', 'CPU', 'memory', 'at most'],
  chosen.map(({ name, against, time, memory }) => {
    const ratio = (figure) => (medians.get(name)[figure] / medians.get(against)[figure]).toFixed(2);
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
