// Some tests need libraries, or old versions of them, that the root package should not carry.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function* packagesUnder(directory) {
  if (fs.existsSync(path.join(directory, 'package-lock.json'))) yield directory;
  for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== 'node_modules') yield* packagesUnder(path.join(directory, entry.name));
  }
}

const writtenAt = (...segments) => fs.statSync(path.join(...segments), { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const cwd of packagesUnder(fileURLToPath(new URL('..', import.meta.url)))) {
  // npm writes its record of an install last.
  if (writtenAt(cwd, 'node_modules/.package-lock.json') >= writtenAt(cwd, 'package-lock.json')) continue;
  console.log(`Installing ${path.relative('.', cwd)}`);
  execSync('npm ci --ignore-scripts --prefer-offline --no-audit --no-fund', { cwd, stdio: 'inherit' });
  // The `node` package fetches its program in a script, the only one that is allowed to run.
  if (fs.existsSync(path.join(cwd, 'node_modules/node'))) execSync('npm rebuild node', { cwd, stdio: 'inherit' });
}
