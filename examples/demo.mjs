// Shows the day-to-day loop on a temporary copy of `loans`: change the code, `check --new`, `update`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'safe-doubles-demo-'));
// Inside a git hook, these would point git at the repository that is being committed to.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));

function run(command, args, expectedStatus) {
  const { status, error } = spawnSync(command, args, { cwd, env, stdio: 'inherit' });
  if (status !== expectedStatus) throw error ?? new Error(`\`${args.join(' ')}\` exited with ${status}.`);
}

function git(...args) {
  const settings = ['user.name=demo', 'user.email=demo@example.org', 'commit.gpgsign=false', 'core.hooksPath=none'];
  run('git', ['--no-pager', ...settings.flatMap((setting) => ['-c', setting]), ...args], 0);
}

function safeDoubles(args, expectedStatus) {
  console.log(`$ npx safe-doubles ${args.join(' ')}`);
  run(process.execPath, [here('../dist/src/cli/safe-doubles.js'), ...args], expectedStatus);
}

const say = (text) => console.log(`\n# ${text}\n`);

try {
  fs.cpSync(here('loans'), cwd, { recursive: true });
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--message=Lend books');

  say('1. Change the code: rename a method, move a file and add a call. The tests still compile.');
  git('apply', '--index', here('loans.patch'));
  git('diff', '--unified=1', '--find-renames', 'HEAD');

  say('2. See which doubles the change has left behind.');
  safeDoubles(['check', '--new'], 1);

  say('3. Make them follow.');
  safeDoubles(['update'], 0);
  console.log();
  git('diff', '--unified=1', 'tests');

  say('4. Nothing is left.');
  safeDoubles(['check', '--new'], 0);
} finally {
  fs.rmSync(cwd, { recursive: true, force: true });
}
