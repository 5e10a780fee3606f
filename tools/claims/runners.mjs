import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { temporaryFolder } from '../checkout/scratch-copy.mjs';
import { readJson, refuse } from '../command-line.mjs';

/**
 * The runner's own output goes to stderr.
 * @type {import('node:child_process').StdioOptions}
 */
const SHOWN = ['ignore', 2, 2];

/** The manifest of the last of some packages, each of which depends on the next. */
function manifestOf(folder, ...names) {
  try {
    return names.reduce((from, name) => createRequire(from).resolve(`${name}/package.json`), path.join(folder, '_'));
  } catch {
    return undefined;
  }
}

function vitestIn(folder, recorder, { config, workers, original }) {
  function start(request) {
    const fileName = path.join(temporaryFolder(), 'request.json');
    fs.writeFileSync(fileName, JSON.stringify({ config, workers, original, ...request }));
    spawnSync(process.execPath, [path.join(recorder, 'vitest-main.mjs'), fileName], { cwd: folder, stdio: SHOWN });
  }
  return {
    list() {
      const out = path.join(temporaryFolder(), 'files.json');
      start({ out });
      return fs.existsSync(out) ? readJson(out) : refuse('Vitest could not list the tests.');
    },
    record: (files, out) => start({ files, out }),
  };
}

function jestIn(folder, recorder, { config, workers }) {
  const bin = path.join(manifestOf(folder, 'jest'), '../bin/jest.js');
  const start = (args, options) =>
    spawnSync(process.execPath, [bin, ...(config ? [`--config=${config}`] : []), ...args], { cwd: folder, ...options });
  return {
    list() {
      const { status, stdout } = start(['--listTests', '--json'], {
        stdio: ['ignore', 'pipe', 2],
        maxBuffer: Infinity,
      });
      // A config may print something of its own first.
      return status === 0
        ? JSON.parse(`${stdout}`.trim().split('\n').at(-1) ?? '')
        : refuse('Jest could not list the tests.');
    },
    record(files, out) {
      const circus = createRequire(manifestOf(folder, 'jest', 'jest-cli', 'jest-config')).resolve('jest-circus/runner');
      const flags = ['--coverage=false', '--silent', '--forceExit', '--reporters=default', `--maxWorkers=${workers}`];
      start([...flags, `--testRunner=${path.join(recorder, 'jest-runner.mjs')}`, '--runTestsByPath', ...files], {
        stdio: SHOWN,
        env: { ...process.env, SAFE_DOUBLES_RECORDING: out, SAFE_DOUBLES_CIRCUS: circus },
      });
    },
  };
}

const RUNNERS = { vitest: vitestIn, jest: jestIn };

export const RUNNER_OPTION = { help: 'needed only if both are installed', choices: Object.keys(RUNNERS) };

/** Puts the recorder in a scratch folder, where its imports find that folder's runner. */
export function openRunner(folder, { runner, ...options }) {
  const wanted = runner ? [runner] : RUNNER_OPTION.choices;
  const [name, other] = wanted.filter((each) => manifestOf(folder, each));
  if (!name) refuse(`The checkout has no ${wanted.join(' or ')} installed.`);
  if (other) refuse(`The checkout has both ${name} and ${other}. Choose one with --runner.`);
  const recorder = path.join(folder, '.recorder');
  fs.cpSync(new URL('recorder', import.meta.url), recorder, { recursive: true });
  const { version } = readJson(manifestOf(folder, name));
  return { name: `${name} ${version}`, ...RUNNERS[name](folder, recorder, options) };
}
