import fs from 'node:fs';
import path from 'node:path';
import { openCheckout } from './checkout/checkout.mjs';
import { PluginLinter } from './checkout/plugin-linter.mjs';
import { configOf, loadPlugin, PRESET_OPTION } from './checkout/presets.mjs';
import { PROJECT_OPTION, TypeProject } from './checkout/type-project.mjs';
import { readCommandLine, readJson } from './command-line.mjs';
import { SEED_OPTION, shuffled } from './seeded.mjs';
import { groupBy, printTable } from './tables.mjs';

const USAGE = `
Usage: node tools/suggestions.mjs <checkout> [folders or globs] [options]

Applies a seeded sample of the plugin's suggestions one at a time, in memory, and lists those that break
parsing or add a type error to their file. Exits with 1 if there is one.`;

const options = readCommandLine(USAGE, {
  preset: { ...PRESET_OPTION, default: 'strict' },
  findings: { help: 'a file from findings.mjs, to save linting again' },
  project: PROJECT_OPTION,
  count: { help: 'suggestions for each message of each rule', default: 10 },
  seed: SEED_OPTION,
});
const [given, ...globs] = options.operands;
const { folder } = openCheckout(given);
const project = new TypeProject(folder, options.project);
const linter = new PluginLinter(folder, configOf(loadPlugin(), options.preset));
const { findings } = options.findings
  ? readJson(options.findings)
  : await linter.lint(await linter.coveredFiles(globs));

const offered = findings.flatMap(({ suggestions, file, line, column, rule, messageId }) =>
  suggestions.map((each) => ({ ...each, file, place: `${file}:${line}:${column}`, group: `${rule}:${messageId}` })),
);
const offeredByGroup = groupBy(offered, ({ group }) => group);
const sample = [...offeredByGroup.values()].flatMap((group) =>
  shuffled(group, options.seed, ({ place, description }) => `${place} ${description}`).slice(0, options.count),
);

/** An old error may move and may be worded anew, so errors are counted by their code. */
function addedErrors(before, after) {
  const old = groupBy(before, ({ code }) => code);
  return [...groupBy(after, ({ code }) => code)].flatMap(([code, errors]) => {
    const known = old.get(code) ?? [];
    if (errors.length <= known.length) return [];
    const unheard = errors.filter(({ message }) => !known.some((each) => each.message === message));
    return unheard.length > 0 ? unheard : errors.slice(known.length);
  });
}

const tried = [];
for (const [file, suggestions] of groupBy(sample, (each) => each.file)) {
  const fileName = path.join(folder, file);
  // ESLint counts positions after a byte-order mark.
  const source = fs.readFileSync(fileName, 'utf8').replace(/^\uFEFF/, '');
  project.load([fileName]);
  const before = project.errorsIn(fileName);
  for (const suggestion of suggestions) {
    const [start, end] = suggestion.range;
    project.setText(fileName, source.slice(0, start) + suggestion.text + source.slice(end));
    const added = addedErrors(before, project.errorsIn(fileName));
    const breaksParsing = added.some((error) => error.breaksParsing);
    tried.push({ ...suggestion, breaksParsing, addsTypeError: added.length > 0 && !breaksParsing });
    if (added.length > 0) console.log(`${suggestion.place} ${suggestion.group}: ${suggestion.description}`);
    for (const { line, code, message } of added.slice(0, 3))
      console.log(`  line ${line}, TS${code}: ${message.slice(0, 300)}`);
  }
  project.setText(fileName);
}

printTable(
  ['rule:message', 'offered', 'applied', 'break parsing', 'add a type error'],
  [...groupBy(tried, ({ group }) => group)].map(([name, group]) => [
    name,
    offeredByGroup.get(name).length,
    group.length,
    group.filter(({ breaksParsing }) => breaksParsing).length,
    group.filter(({ addsTypeError }) => addsTypeError).length,
  ]),
);
if (tried.some(({ breaksParsing, addsTypeError }) => breaksParsing || addsTypeError)) process.exitCode = 1;
