import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { entryOf } from '../../checkout/presets.mjs';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const ESLINT = path.join(createRequire(import.meta.url).resolve('eslint/package.json'), '../bin/eslint.js');

/** Wall and CPU time in seconds, and peak memory in MiB. */
function run(configuration, build, cwd, args, env) {
  const started = performance.now();
  const { stdout, stderr, output } = spawnSync(process.execPath, ['--import', beside('report-usage.mjs'), ...args], {
    cwd,
    env: {
      ...process.env,
      BENCHMARK_CONFIGURATION: configuration,
      BENCHMARK_PLUGIN: pathToFileURL(entryOf(build)).href,
      ...env,
    },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const wall = (performance.now() - started) / 1000;
  if (!stdout) throw new Error(`The configuration ${configuration} did not run.\n${stderr}`);
  return { usage: { wall, ...JSON.parse(output[3]) }, printed: JSON.parse(stdout) };
}

/** One whole run of ESLint's command line. A file that was not really linted would flatter it, and so throws. */
export function measureLint(configuration, cwd, files, build) {
  const args = [ESLINT, '--config', beside('chosen.config.mjs'), '--no-inline-config', '--format', 'json', ...files];
  const { usage, printed } = run(configuration, build, cwd, args);
  const messages = printed.flatMap(({ filePath, messages }) => messages.map((each) => ({ filePath, ...each })));
  const failure = messages.find(({ fatal, messageId }) => fatal || messageId === 'setup');
  if (failure) throw new Error(`${configuration} cannot lint ${failure.filePath}: ${failure.message}`);
  return { ...usage, findings: messages.filter(({ ruleId }) => ruleId).length };
}

export function measureRelint(configuration, cwd, file, build) {
  const { usage, printed } = run(configuration, build, cwd, [beside('relint.mjs'), file], {
    TSESTREE_SINGLE_RUN: 'false',
  });
  return { ...usage, ...printed };
}

/** The median of each figure. */
export function median(measurements) {
  const middleOf = (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  const sorted = (figure) => measurements.map((each) => each[figure]).sort((a, b) => a - b);
  return Object.fromEntries(Object.keys(measurements[0]).map((figure) => [figure, middleOf(sorted(figure))]));
}

/** Takes turns, so that a change in the machine's load falls on all alike. */
export function mediansOf(names, runs, measure) {
  const measurements = new Map(names.map((name) => [name, []]));
  for (let round = 1; round <= runs; round++) {
    for (const name of names) {
      const measurement = measure(name);
      measurements.get(name).push(measurement);
      console.error(`${round}/${runs} ${name}: ${measurement.wall.toFixed(2)} s, CPU ${measurement.cpu.toFixed(2)} s`);
    }
  }
  return new Map([...measurements].map(([name, all]) => [name, median(all)]));
}

export const FIGURE_HEADINGS = ['wall s', 'CPU s', 'peak MiB', 'findings'];

export const figuresOf = ({ wall, cpu, memory, findings = '' }) => [
  wall.toFixed(3),
  cpu.toFixed(3),
  Math.round(memory),
  findings,
];
