import { loadBundle } from '../checkout/presets.mjs';

/** Runs a build's `check` in this process, so that packages are parsed once for all runs. */
export async function runCheck(build, folder, args) {
  const { loadInternals, run } = loadBundle(build);
  const [home, { log, error }, { exitCode }] = [process.cwd(), console, process];
  const printed = { log: '', error: '' };
  for (const name of ['log', 'error']) console[name] = (text) => (printed[name] += `${text}\n`);
  process.chdir(folder);
  try {
    loadInternals().refreshTsconfigIndex(true);
    await run(['check', '--format=json', ...args]);
    return { status: process.exitCode, results: JSON.parse(printed.log || '[]'), notes: printed.error };
  } finally {
    Object.assign(console, { log, error });
    process.exitCode = exitCode;
    process.chdir(home);
  }
}
