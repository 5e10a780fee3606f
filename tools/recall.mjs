import fs from 'node:fs';
import path from 'node:path';
import { codeFilesIn, openCheckout } from './checkout/checkout.mjs';
import { entryOf, PLUGIN_OPTION, PRESET_OPTION } from './checkout/presets.mjs';
import { scratchCopyOf } from './checkout/scratch-copy.mjs';
import { isTestCode } from './checkout/test-names.mjs';
import { PROJECT_OPTION, TypeProject } from './checkout/type-project.mjs';
import { readCommandLine, refuse } from './command-line.mjs';
import { withMutations } from './mutation/apply.mjs';
import { KINDS, planMutations } from './mutation/plan.mjs';
import { Production } from './mutation/production.mjs';
import { concerns, newReports, reportsOn } from './mutation/reports.mjs';
import { printRecall } from './mutation/summary.mjs';
import { lineOf } from './mutation/syntax.mjs';
import { SEED_OPTION } from './seeded.mjs';
import { groupBy } from './tables.mjs';

const USAGE = `
Usage: node tools/recall.mjs <checkout> [folders or globs] [options]

In a temporary copy, changes production code alone, callers included: renames a method, an export or a result
field, drops a last parameter, or moves a file. Counts the test files left stale that get a new report about
that change from the plugin, design advice aside, and from the compiler. --also gives a second figure.

Targets and stale files come from the tests' text, never from the plugin. A file is stale if it holds a double
of the changed thing: a stub, a member of a mock, a factory's key, a stubbed result, an expectation or a mock
path. The text must also show whose double it is: by a type, class, token or path written beside it; else by a
name such as mockMailer, with Mailer at most two imports away; else by a method name of several words that
only one class has, as near. A shared helper counts as reported if a test's finding names it and the member.
Folders or globs must cover both the tests and the production code.`;

const {
  operands,
  project: configName,
  count,
  seed,
  kind: onlyKind,
  preset,
  also,
  plugin: build,
  out,
  keep,
} = readCommandLine(USAGE, {
  project: PROJECT_OPTION,
  count: { help: 'how many mutations', default: 60 },
  seed: SEED_OPTION,
  kind: { help: 'make one kind of mutation only', choices: Object.keys(KINDS) },
  preset: { ...PRESET_OPTION, default: 'correctness' },
  also: { ...PRESET_OPTION, help: 'a second preset, measured on the same mutations' },
  plugin: PLUGIN_OPTION,
  keep: { help: 'a new folder to leave the mutated copies in, to study a miss' },
  out: { help: 'a JSON file of every stale test, for recall-summary.mjs' },
});
if (keep && fs.existsSync(keep)) refuse(`${keep} exists already.`);
const plugin = { build, presets: [...new Set([preset, also ?? preset])] };
// A folder with no build is refused now, not after minutes of planning.
entryOf(build);
const [given, ...globs] = operands;
const checkout = openCheckout(given);
const copy = scratchCopyOf(checkout);
const { folder } = copy;
const relative = (fileName) => path.relative(folder, fileName);
const fileNames = codeFilesIn(folder, globs);
const project = new TypeProject(folder, configName);
// Callers outside the globs have to follow a change too.
const sources = [...new Set([...fileNames, ...project.listedFiles])].filter((name) =>
  /(?<!\.d)\.[cm]?tsx?$/.test(name),
);
const production = new Production(
  project,
  sources.filter((name) => !isTestCode(relative(name))),
);
const testFileNames = fileNames.filter((name) => isTestCode(relative(name)));
const kinds = onlyKind ? [onlyKind] : Object.keys(KINDS);
const { mutations, targetCounts } = planMutations({ production, testFileNames, folder, kinds, count, seed });
if (mutations.length === 0) refuse(`No test in ${given} holds a double of production code that can be mutated.`);
console.log(
  `Targets in ${testFileNames.length} test files: ${Object.entries(targetCounts)
    .map((each) => each.join(' '))
    .join(', ')}\n`,
);

function casesOf(mutation, reports) {
  const { kind, name, target, stale } = mutation;
  return [...groupBy(stale, ({ node }) => node.getSourceFile().fileName)].map(([fileName, doubles]) => {
    const reportBy = (by) => reports.find((each) => each.by === by && concerns(each, mutation, doubles))?.message;
    const lines = doubles[0].node.getSourceFile().text.split('\n');
    return {
      repo: checkout.repo,
      commit: checkout.commit,
      seed,
      kind,
      name,
      target: `${relative(target.getSourceFile().fileName)}:${lineOf(target.name ?? target)}`,
      file: relative(fileName),
      doubles: doubles
        .map(({ form, node }) => ({ form, line: lineOf(node), text: lines[lineOf(node) - 1].trim() }))
        .sort((a, b) => a.line - b.line),
      plugin: reportBy(preset),
      also: also && { preset: also, report: reportBy(also) },
      tsc: reportBy('tsc'),
    };
  });
}

const progress = (step) => console.error(`${step} (${Math.round(process.uptime())} s)`);
progress(`Planned ${mutations.length} mutations`);
const before = reportsOn(mutations, folder, project, plugin);
progress('Checked the tests before');
const cases = [...groupBy(mutations, ({ kind }) => KINDS[kind].batch)].flatMap(([name, batch]) => {
  const after = withMutations(production, batch, () => {
    if (keep) scratchCopyOf(copy, path.resolve(keep, name));
    return reportsOn(batch, folder, project, plugin);
  });
  progress(`Checked the tests after ${batch.length} mutations`);
  const reports = newReports(before, after);
  return batch.flatMap((mutation) => casesOf(mutation, reports));
});
printRecall(cases, 'kind');
if (out) fs.writeFileSync(out, JSON.stringify(cases, null, 1));
