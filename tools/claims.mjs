import fs from 'node:fs';
import path from 'node:path';
import { codeFilesIn, openCheckout } from './checkout/checkout.mjs';
import { PLUGIN_OPTION } from './checkout/presets.mjs';
import { Comparison } from './claims/comparison.mjs';
import { visitClaims } from './claims/interpreter.mjs';
import { digestOf } from './claims/recording.mjs';
import { printFigures, printRefuted } from './claims/summary.mjs';
import { readCommandLine, readJson, refuse } from './command-line.mjs';

const USAGE = `
Usage: node tools/claims.mjs <recording> [folders or globs] [options]

Holds the interpreter's claims against a run that tools/record-run.mjs recorded. Each is about one test,
with its beforeEach and afterEach hooks, and the mocks that one call of fn or spyOn makes:
"must" says that one of them is called, and "never" that none is. Exits with 1 if the plugin crashed.`;

const { operands, plugin, checkout, out, ...shown } = readCommandLine(USAGE, {
  plugin: PLUGIN_OPTION,
  checkout: { help: 'where the checkout is, if it has moved' },
  causes: { help: 'how many causes of refuted claims to print', default: 30 },
  examples: { help: 'how many claims to print for each cause', default: 2 },
  out: { help: 'a JSON file for the figures, every refuted claim, and the calls that complete results miss' },
});
const [recordingFile, ...globs] = operands;
const recording = readJson(recordingFile);
if (!Array.isArray(recording?.files)) refuse(`${recordingFile} is not a recording.`);
const { folder } = openCheckout(checkout ?? recording.folder);

const wanted = globs.length > 0 && new Set(codeFilesIn(folder, globs).map((file) => path.relative(folder, file)));
const runs = new Map(recording.files.filter(({ file }) => !wanted || wanted.has(file)).map((run) => [run.file, run]));
if (runs.size === 0) refuse('No recorded file matches.');
for (const [file, digest] of [...runs.values()].flatMap(({ digests }) => Object.entries(digests))) {
  if (digestOf(path.join(folder, file)) !== digest) refuse(`${file} has changed since it was recorded.`);
}

const comparison = new Comparison(folder);
const crashes = await visitClaims(folder, [...runs.keys()], plugin, (file, claims) =>
  comparison.addFile(runs.get(file), claims),
);
const { figures, refuted, unforeseen } = comparison;
const { repo, commit, runner } = recording;
if (out)
  fs.writeFileSync(out, JSON.stringify({ repo, commit, runner, figures, refuted, unforeseen, crashes }, null, 1));

printRefuted(refuted, shown);
printFigures(figures);
for (const { file, message } of crashes) console.log(`\nCrash: ${file}\n${message}`);
console.log(`\n${repo}, ${runner}: ${runs.size} files, ${crashes.length} crashes`);
if (crashes.length > 0) process.exitCode = 1;
