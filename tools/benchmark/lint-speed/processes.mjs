import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { entryOf } from '../../checkout/presets.mjs';
import { temporaryFolder } from '../../checkout/scratch-copy.mjs';

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

let scratch;
let scratchFiles = 0;

/** A new file name outside the measured project. */
export const scratchFile = (name) => path.join((scratch ??= temporaryFolder()), `${++scratchFiles}-${name}`);

/** Runs Node. Gives the JSON that it printed, wall and CPU time in seconds, and peak memory in MiB. */
export function runNode(configuration, build, cwd, args, env) {
  const started = performance.now();
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ['--import', beside('report-usage.mjs'), ...args],
    {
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
    },
  );
  const wall = (performance.now() - started) / 1000;
  if ((status !== 0 && status !== 1) || !/^[[{]/.test(stdout))
    throw new Error(`The configuration ${configuration} did not run.\n${stderr}${stdout.slice(0, 2000)}`);
  return { usage: { wall, ...JSON.parse(`${output[3]}`) }, printed: JSON.parse(stdout) };
}
