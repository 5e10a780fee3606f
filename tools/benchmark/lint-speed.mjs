import fs from 'node:fs';
import { openCheckout } from '../checkout/checkout.mjs';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { entryOf, loadPlugin } from '../checkout/presets.mjs';
import { readCommandLine, refuse } from '../command-line.mjs';
import { printTable } from '../tables.mjs';
import { FIGURE_HEADINGS, figuresOf, measureLint, measureRelint, mediansOf } from './lint-speed/measure.mjs';

const USAGE = `
Usage: node tools/benchmark/lint-speed.mjs <checkout> [folders or globs] [options]

Times whole ESLint processes on a prepared checkout's test files, in turns, and prints the ratios of the medians.
The checkout's tsconfig must include those files. Each comparison, and what it is measured against:

  untyped            parsing without types; the floor, which is projectService and no rule
  parser-program     recommended with projectService; the floor
  own-program        recommended alone, as in the one-line config; the floor
  type-checked-plus  recommended added to recommendedTypeChecked; recommendedTypeChecked alone
  relint             one edited file in a warm process, as parser-program; the floor's re-lint
  relint-own         the same, as own-program

With --against, each comparison that runs the plugin is also made with the other build running the same configuration.`;

const COMPARISONS = {
  untyped: { measured: 'untyped', against: 'floor', target: '' },
  'parser-program': { measured: 'parser-program', against: 'floor', target: 'time 1.25, memory 1.2' },
  'own-program': { measured: 'own-program', against: 'floor', target: 'time 1.1' },
  'type-checked-plus': { measured: 'type-checked-plus', against: 'type-checked', target: 'time 1.05' },
  relint: { measured: 'relint parser-program', against: 'relint floor', target: 'time 1.25' },
  'relint-own': { measured: 'relint own-program', against: 'relint floor', target: 'time 1.25' },
};

const {
  operands,
  runs,
  only,
  edit,
  against: otherBuild,
} = readCommandLine(USAGE, {
  runs: { help: 'runs of each configuration', default: 3, least: 1 },
  only: { help: 'comparisons, separated by commas' },
  against: { help: 'the folder of another built copy of the plugin, to compare this one with' },
  edit: { help: 'the file to re-lint, from the checkout; the one of median size if not given' },
});
const OTHER = ', other build';
const listed = (only?.split(',') ?? Object.keys(COMPARISONS)).map((name) => ({
  name,
  ...(COMPARISONS[name] ?? refuse(`There is no comparison ${name}.`)),
}));
// A folder with no build is refused now, not after minutes of measuring.
entryOf(otherBuild);
const chosen = listed.flatMap((each) =>
  otherBuild && each.name !== 'untyped' ? [each, { ...each, against: each.measured + OTHER, target: '' }] : [each],
);
const [given, ...globs] = operands;
const { folder, repo, commit } = openCheckout(given);
const files = await new PluginLinter(folder, loadPlugin().configs.recommended).coveredFiles(globs);
const edited = edit ?? files.toSorted((a, b) => fs.statSync(a).size - fs.statSync(b).size)[files.length >> 1];

const names = [...new Set(chosen.flatMap(({ against, measured }) => [against, measured]))];
const medians = mediansOf(names, runs, (name) => {
  const [configuration, build] = name.endsWith(OTHER) ? [name.slice(0, -OTHER.length), otherBuild] : [name];
  const [, relinted] = configuration.split('relint ');
  return relinted ? measureRelint(relinted, folder, edited, build) : measureLint(configuration, folder, files, build);
});

console.log(
  `${repo} ${commit ?? ''}: ${files.length} files, median of ${runs}; re-lints edit ${edited.replace(`${folder}/`, '')}\n`,
);
printTable(
  ['configuration', ...FIGURE_HEADINGS],
  [...medians].map(([name, figures]) => [name, ...figuresOf(figures)]),
);
console.log();
printTable(
  ['comparison', 'against', 'wall', 'CPU', 'memory', 'at most'],
  chosen.map(({ name, measured, against, target }) => {
    const ratio = (figure) => (medians.get(measured)[figure] / medians.get(against)[figure]).toFixed(2);
    return [name, against, ratio('wall'), ratio('cpu'), ratio('memory'), target];
  }),
);
