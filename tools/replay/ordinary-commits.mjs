import path from 'node:path';
import { openCheckout } from '../checkout/checkout.mjs';
import { PLUGIN_OPTION } from '../checkout/presets.mjs';
import { readCommandLine } from '../command-line.mjs';
import { runCheck } from './check-command.mjs';
import { cloneOf, productionCommits, switchTo } from './landed-commits.mjs';

const USAGE = `
Usage: node tools/replay/ordinary-commits.mjs <checkout>... [options]

Runs check --new on the latest commits that change production code, each as it landed, in a scratch clone with the
packages that the checkout has today. Prints the errors of each commit that it stops, to be judged by reading them.`;

const options = readCommandLine(USAGE, {
  count: { help: 'commits of each checkout', default: 10, least: 1 },
  skip: { help: 'such commits to pass over first', default: 0 },
  plugin: PLUGIN_OPTION,
});

const totals = { commits: 0, stopped: 0, failed: 0 };
for (const checkout of options.operands.map(openCheckout)) {
  const below = path.relative(checkout.top, checkout.folder);
  const clone = cloneOf(checkout);
  for (const commit of productionCommits(checkout).slice(options.skip, options.skip + options.count)) {
    switchTo(clone, commit);
    const { status, results, notes } = await runCheck(options.plugin, path.join(clone, below), ['--new', 'HEAD^']);
    const outcome = status === 0 ? 'passes' : status === 1 ? 'stopped' : 'failed';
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
