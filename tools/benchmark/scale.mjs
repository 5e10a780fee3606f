import fs from 'node:fs';
import path from 'node:path';
import { PLUGIN_OPTION } from '../checkout/presets.mjs';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { readCommandLine, refuse } from '../command-line.mjs';
import { printTable } from '../tables.mjs';
import { measureLint } from './lint-speed/hosts.mjs';
import { FIGURE_HEADINGS, figuresOf, mediansOf } from './lint-speed/rounds.mjs';
import { COMMON_FILES, DIMENSIONS } from './scale/projects.mjs';

const USAGE = `
Usage: node tools/benchmark/scale.mjs [options]

Lints generated projects with the one-line config, at the usual size and at ten times that: 4,000 test files,
a test file of 20,000 lines, 2,000 doubles in one file, and 5,000 production functions that hand a double on: in a
chain, from one caller, in layers whose paths multiply (diamonds), and in cycles. Start-up hides growth, so the net ratios first
subtract a run on the smallest project: linear growth gives about 10 there, and quadratic growth about 100.
Exits with 1 unless the findings number exactly the stale doubles that were planted.`;

const { runs, only, shrink, plugin } = readCommandLine(
  USAGE,
  {
    runs: { help: 'runs of each project', default: 3, least: 1 },
    only: { help: `dimensions, separated by commas: ${Object.keys(DIMENSIONS).join(', ')}` },
    plugin: PLUGIN_OPTION,
    shrink: { help: 'divide the sizes by this, for a quick look', default: 1, least: 1 },
  },
  { leastOperands: 0 },
);

const chosen = only?.split(',') ?? Object.keys(DIMENSIONS);
for (const name of chosen) if (!Object.hasOwn(DIMENSIONS, name)) refuse(`There is no dimension ${name}.`);

function write({ files, stale }) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries({ ...COMMON_FILES, ...files })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return { folder, stale };
}

const figures = [];
const ratios = [];
for (const dimension of chosen) {
  const { generate, largest } = DIMENSIONS[dimension];
  const usual = Math.max(2, Math.round(largest / 10 / shrink));
  const projects = Object.fromEntries(
    [1, usual, usual * 10].map((size) => [`${size} ${dimension}`, write(generate(size))]),
  );
  const medians = mediansOf(Object.keys(projects), runs, (name) =>
    measureLint('own-program', projects[name].folder, ['.'], plugin),
  );
  for (const [name, measured] of Object.entries(medians)) {
    figures.push([name, ...figuresOf(measured), projects[name].stale]);
    if (measured.findings !== projects[name].stale) process.exitCode = 1;
  }
  const [least, small, large] = Object.values(medians);
  const whole = (figure) => (large[figure] / small[figure]).toFixed(1);
  const net = (figure) =>
    small[figure] > least[figure]
      ? ((large[figure] - least[figure]) / (small[figure] - least[figure])).toFixed(1)
      : '-';
  ratios.push([dimension, ...[whole, net].flatMap((ratio) => ['wall', 'cpu', 'memory'].map(ratio))]);
}
printTable(['project', ...FIGURE_HEADINGS, 'planted'], figures);
console.log();
printTable(['10x over 1x', 'wall', 'CPU', 'memory', 'net wall', 'net CPU', 'net memory'], ratios);
