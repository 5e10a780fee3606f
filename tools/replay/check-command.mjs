import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { entryOf } from '../checkout/presets.mjs';
import { refuse } from '../command-line.mjs';

/** Runs a build's `check` in this process, so that packages are parsed once for all runs. */
export async function runCheck(build, folder, args) {
  if (!fs.existsSync(path.join(entryOf(build), '../cli/check'))) refuse(`${build} has no check command.`);
  const require = createRequire(entryOf(build));
  require('./index.js');
  const [home, { log, error }] = [process.cwd(), console];
  const printed = { log: '', error: '' };
  for (const name of ['log', 'error']) console[name] = (text) => (printed[name] += `${text}\n`);
  process.chdir(folder);
  try {
    require('./program/tsconfig-index.js').refreshTsconfigIndex(true);
    const status = await require('./cli/check/command.js').check(['--format=json', ...args]);
    return { status, results: JSON.parse(printed.log || '[]'), notes: printed.error };
  } catch (thrown) {
    return { status: 2, results: [], notes: thrown.stack };
  } finally {
    Object.assign(console, { log, error });
    process.chdir(home);
  }
}
