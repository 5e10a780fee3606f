import fs from 'node:fs';
import path from 'node:path';
import { readCommandLine, readJson, readJsonLines, refuse } from './command-line.mjs';
import { codeFrame, placesNamedIn } from './precision/code-frame.mjs';
import { spreadSample } from './precision/spread.mjs';
import { VERDICTS, VERDICTS_EXPLAINED } from './precision/verdicts.mjs';
import { SEED_OPTION } from './seeded.mjs';

const USAGE = `
Usage: node tools/sample.mjs <file from findings.mjs>... [options]

Draws a seeded sample of errors and one of warnings, spread evenly over repositories and rules. Prints each finding
with the test's code and that of every place which its message names. For the one-line config, run findings.mjs
with --preset recommended. In the file that --out writes, give each a "verdict" and a "reason" for precision.mjs.
${VERDICTS_EXPLAINED}`;

const { operands, seed, errors, warnings, only, except, context, out } = readCommandLine(USAGE, {
  seed: SEED_OPTION,
  errors: { help: 'how many errors', default: 150 },
  warnings: { help: 'how many warnings', default: 40 },
  only: { help: 'rules or rule:message, separated by commas' },
  except: { help: 'a file of verdicts, whose findings are not drawn again' },
  context: { help: 'lines of code on each side', default: 3 },
  out: { help: 'a file of blank verdicts, one JSON object a line' },
});
const placeOf = ({ repo, file, line, column }) => `${repo} ${file}:${line}:${column}`;
const keyOf = (finding) => `${finding.rule} ${placeOf(finding)}`;
const inReadingOrder = (a, b) => keyOf(a).localeCompare(keyOf(b), 'en', { numeric: true });
const judged = new Set(except ? readJsonLines(except).map(keyOf) : []);
const isChosen = ({ rule, messageId }) =>
  !only || only.split(',').some((name) => name === rule || name === `${rule}:${messageId}`);
const findings = operands
  .map(readJson)
  .flatMap(({ repo, folder, findings }) => findings.map((each) => ({ repo, folder, ...each })))
  .filter((finding) => isChosen(finding) && !judged.has(keyOf(finding)));
if (findings.some(({ severity }) => !VERDICTS[severity])) refuse('A finding has no severity. Run findings.mjs again.');

const blanks = [];
for (const [severity, count] of Object.entries({ error: errors, warning: warnings })) {
  const all = findings.filter((finding) => finding.severity === severity);
  const sample = spreadSample(all, count, seed, placeOf);
  console.log(`## ${sample.length} of ${all.length} ${severity}s\n`);
  for (const finding of sample.sort(inReadingOrder)) {
    const { repo, folder, file, line, column, rule, messageId, among, message } = finding;
    blanks.push({ repo, file, line, column, rule, messageId, severity, among, verdict: null, reason: '' });
    console.log(
      `${blanks.length}. ${keyOf(finding)}\n${message}\n${codeFrame(path.join(folder, file), line, context)}`,
    );
    for (const named of placesNamedIn(message, folder))
      console.log(`${named.file}:${named.line}\n${codeFrame(path.resolve(folder, named.file), named.line, context)}`);
    console.log();
  }
}
if (out) fs.writeFileSync(out, blanks.map((blank) => `${JSON.stringify(blank)}\n`).join(''));
