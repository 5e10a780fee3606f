import fs from 'node:fs';
import { openCheckout } from './checkout/checkout.mjs';
import { PluginLinter } from './checkout/plugin-linter.mjs';
import { configOf, loadPlugin, PLUGIN_OPTION, PRESET_OPTION } from './checkout/presets.mjs';
import { readCommandLine } from './command-line.mjs';
import { groupBy, printTable } from './tables.mjs';

const USAGE = `
Usage: node tools/findings.mjs <checkout> [folders or globs] [options]

Lints the test files of a prepared checkout with the one-line config, ignoring the checkout's own ESLint
config and comments. Prints the count for each rule and message. Exits with 1 if the plugin crashed.`;

const { operands, preset, plugin, out } = readCommandLine(USAGE, {
  preset: { ...PRESET_OPTION, default: 'strict' },
  plugin: PLUGIN_OPTION,
  out: { help: 'a JSON file to write every finding to' },
});
const [given, ...globs] = operands;
const { folder, repo, commit } = openCheckout(given);
const linter = new PluginLinter(folder, configOf(loadPlugin(plugin), preset));
const files = await linter.coveredFiles(globs);
const outcome = await linter.lint(files);
if (out)
  fs.writeFileSync(out, JSON.stringify({ repo, commit, folder, preset, files: files.length, ...outcome }, null, 1));

const { findings, crashes, setupReports, unparsed } = outcome;
const byMessage = groupBy(findings, ({ rule, messageId }) => `${rule}:${messageId}`);
printTable(
  ['rule:message', 'findings', 'files'],
  [...byMessage].map(([name, group]) => [name, group.length, new Set(group.map(({ file }) => file)).size]),
);
for (const [label, troubles] of Object.entries({ 'Not parsed': unparsed, 'Set-up': setupReports, Crash: crashes })) {
  for (const [message, [first, ...others]] of groupBy(troubles, (each) => each.message)) {
    console.log(`\n${label}: ${first.file}${others.length > 0 ? ` and ${others.length} more` : ''}\n${message}`);
  }
}
console.log(
  `\n${repo}: ${files.length} files, ${findings.length} findings, ${crashes.length} crashes, ` +
    `${setupReports.length} set-up reports, ${unparsed.length} not parsed`,
);
if (crashes.length > 0) process.exitCode = 1;
