import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from '../checkout/checkout.mjs';
import { PLUGIN_OPTION } from '../checkout/presets.mjs';
import { linkPackages, temporaryFolder } from '../checkout/scratch-copy.mjs';
import { isTestCode } from '../checkout/test-names.mjs';
import { readCommandLine } from '../command-line.mjs';
import { runCheck } from './check-command.mjs';
import { filesAt, git, latestCommits } from './history.mjs';

const USAGE = `
Usage: node tools/replay/ordinary-commits.mjs <checkout>... [options]

Runs check --new on the latest commits that change production code, each as it landed, in a scratch clone with the
packages that the checkout has today. Prints the errors of each commit that it stops, to be judged by reading them.`;

const options = readCommandLine(USAGE, {
  count: { help: 'commits of each checkout', default: 10, least: 1 },
  skip: { help: 'such commits to pass over first', default: 0 },
  plugin: PLUGIN_OPTION,
});

/** Leaves out the files whose text a partial checkout lacks. */
function switchTo(clone, commit) {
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
function cloneOf({ top, commit }) {
  const clone = temporaryFolder();
  git(top, ['clone', '--quiet', '--shared', '--no-checkout', top, clone]);
  switchTo(clone, commit);
  fs.writeFileSync(path.join(clone, '.git/info/exclude'), 'node_modules\n');
  const packages = filesAt(top, commit).filter((file) => path.basename(file) === 'package.json');
  for (const name of packages.map((file) => path.join(path.dirname(file), 'node_modules')))
    if (fs.existsSync(path.join(top, name)) && !fs.existsSync(path.join(clone, name))) linkPackages(top, clone, name);
  return clone;
}

const totals = { commits: 0, stopped: 0, failed: 0 };
for (const checkout of options.operands.map(openCheckout)) {
  const below = path.relative(checkout.top, checkout.folder);
  const clone = cloneOf(checkout);
  const commits = latestCommits(checkout.top, below, 1500)
    .filter(({ changes }) => changes.some(({ file }) => !isTestCode(path.relative(below, file))))
    .slice(options.skip, options.skip + options.count);
  for (const { commit } of commits) {
    switchTo(clone, commit);
    const { status, results, notes } = await runCheck(options.plugin, path.join(clone, below), ['--new', 'HEAD^']);
    const outcome = ['passes', 'stopped'][status] ?? 'failed';
    totals.commits += 1;
    if (outcome in totals) totals[outcome] += 1;
    const summary = outcome === 'failed' ? notes : notes.match(/^(?:Checked|No) .*/m)?.[0];
    console.log(`${checkout.repo} ${commit} ${outcome} (${Math.round(process.uptime())} s). ${summary}`);
    for (const { filePath, messages } of results)
      for (const { line, severity, ruleId, message } of messages)
        console.log(
          `  ${severity === 2 ? 'error' : 'warning'} ${path.relative(clone, filePath)}:${line} ${ruleId}: ${message}`,
        );
  }
}
console.log(`Of ${totals.commits} commits, ${totals.stopped} were stopped and ${totals.failed} could not be checked.`);
