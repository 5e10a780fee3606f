import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from './checkout/checkout.mjs';
import { PluginLinter } from './checkout/plugin-linter.mjs';
import { loadBundle, loadPlugin, PLUGIN_OPTION } from './checkout/presets.mjs';
import { readCommandLine } from './command-line.mjs';
import { groupBy, printTable } from './tables.mjs';

const USAGE = `
Usage: node tools/exceptions.mjs <checkout> [folders or globs] [options]

Works out every reason that holds against each verdict of the correctness rules, and counts the verdicts for which a
reason is the only one. Those are the errors that switching it off would add. Exits with 1 if the plugin crashed.`;

const { operands, unread, plugin, out } = readCommandLine(USAGE, {
  unread: { help: 'judge as with the option unread', default: false },
  plugin: PLUGIN_OPTION,
  out: { help: 'a JSON file to write every verdict to' },
});
const { allVerdicts, describePlace, EXCEPTIONS, modelFor, reasonsAgainst } = loadBundle(plugin).loadInternals();

const verdicts = [];

function record(context) {
  const model = modelFor(context);
  if (!model) return;
  for (const { rule, verdict } of allVerdicts(model, false)) {
    const reasons = [];
    // A second reason settles that neither is the only one.
    for (const reason of reasonsAgainst(verdict, { unread })) if (reasons.push(reason) > 1) break;
    verdicts.push({ rule, at: describePlace(model, verdict.about), claim: verdict.claim, reasons });
  }
}

const [given, ...globs] = operands;
const { folder, repo, commit } = openCheckout(given);
const recorder = { create: (context) => ({ Program: () => record(context) }) };
const linter = new PluginLinter(folder, {
  ...loadPlugin(plugin).configs.correctness,
  plugins: { 'safe-doubles': { rules: { recorder } } },
  rules: { 'safe-doubles/recorder': 'error' },
});
const { crashes } = await linter.lint(await linter.coveredFiles(globs));
if (out) fs.writeFileSync(path.resolve(out), JSON.stringify({ repo, commit, folder, verdicts }, null, 1));

const placesOf = (group) => new Set(group.map(({ at, claim }) => `${at} ${claim}`)).size;
const decided = verdicts.filter(({ reasons }) => reasons.length < 2);
printTable(
  ['only reason', 'kind', 'verdicts', 'first'],
  [...groupBy(decided, ({ reasons }) => reasons[0] ?? '(reported)')].map(([reason, group]) => [
    reason,
    reason in EXCEPTIONS ? 'exception' : 'principle',
    placesOf(group),
    group[0].at,
  ]),
);
for (const { file, message } of crashes) console.log(`\nCrash: ${file}\n${message}`);
if (crashes.length > 0) process.exitCode = 1;
