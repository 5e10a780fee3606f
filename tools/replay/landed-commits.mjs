import fs from 'node:fs';
import path from 'node:path';
import { linkPackages, temporaryFolder } from '../checkout/scratch-copy.mjs';
import { isTestCode } from '../checkout/test-names.mjs';
import { filesAt, git, latestCommits } from './history.mjs';

/** The latest commits that change production code in the checkout's folder. */
export function productionCommits({ top, folder }) {
  const below = path.relative(top, folder);
  return latestCommits(top, below, 1500)
    .filter(({ changes }) => changes.some(({ file }) => !isTestCode(path.relative(below, file))))
    .map(({ commit }) => commit);
}

/** Leaves out the files whose text a partial checkout lacks. */
export function switchTo(clone, commit) {
  const present = new Set(filesAt(clone, commit));
  const lacking = git(clone, ['ls-tree', '-r', '--name-only', commit])
    .split('\n')
    .filter((file) => file && !present.has(file));
  fs.writeFileSync(
    path.join(clone, '.git/info/sparse-checkout'),
    ['/*', ...lacking.map((file) => `!/${file}`)].join('\n'),
  );
  git(clone, ['-c', 'core.sparseCheckout=true', 'checkout', '--quiet', '--force', '--detach', commit]);
}

/** The clone borrows the checkout's objects, and writes nothing to it. */
export function cloneOf({ top, commit }) {
  const clone = temporaryFolder();
  git(top, ['clone', '--quiet', '--shared', '--no-checkout', top, clone]);
  switchTo(clone, commit);
  fs.writeFileSync(path.join(clone, '.git/info/exclude'), 'node_modules\n');
  const packages = filesAt(top, commit).filter((file) => path.basename(file) === 'package.json');
  for (const name of packages.map((file) => path.join(path.dirname(file), 'node_modules')))
    if (fs.existsSync(path.join(top, name)) && !fs.existsSync(path.join(clone, name))) linkPackages(top, clone, name);
  return clone;
}
