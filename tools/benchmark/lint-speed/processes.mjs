import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { entryOf } from '../../checkout/presets.mjs';
import { temporaryFolder } from '../../checkout/scratch-copy.mjs';
import { readJsonLines } from '../../command-line.mjs';

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

let scratch;
let scratchFiles = 0;

/** A new file name outside the measured project. */
export const scratchFile = (name) => path.join((scratch ??= temporaryFolder()), `${++scratchFiles}-${name}`);

/** Runs Node. Gives the JSON that it printed, wall and CPU time in seconds, and peak memory in MiB. */
export function runNode(configuration, build, cwd, args, env) {
  const usageFile = scratchFile('usage.jsonl');
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', beside('report-usage.mjs'), ...args], {
    cwd,
    env: {
      ...process.env,
      BENCHMARK_CONFIGURATION: configuration,
      BENCHMARK_PLUGIN: pathToFileURL(entryOf(build)).href,
      BENCHMARK_USAGE: usageFile,
      ...env,
    },
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const wall = (performance.now() - started) / 1000;
  if (![0, 1].includes(status) || !/^[[{]/.test(stdout) || !fs.existsSync(usageFile))
    throw new Error(`The configuration ${configuration} did not run.\n${stderr}${stdout.slice(0, 2000)}`);
  const total = (figure) => readJsonLines(usageFile).reduce((sum, each) => sum + each[figure], 0);
  return { usage: { wall, cpu: total('cpu'), memory: total('memory') }, printed: JSON.parse(stdout) };
}
