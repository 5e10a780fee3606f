import fs from 'node:fs';
import path from 'node:path';
import { readCommandLine, readJson } from './command-line.mjs';
import { codeFrame } from './precision/code-frame.mjs';
import { groupOf, isCorrectnessGroup } from './precision/groups.mjs';
import { SEED_OPTION, shuffled } from './seeded.mjs';
import { groupBy } from './tables.mjs';

const USAGE = `
Usage: node tools/sample.mjs <file from findings.mjs>... [options]

Draws a seeded sample of findings for each rule and strict option, and prints each with its code for judging.
In the file that --out writes, set each "verdict" to true or false and give a "reason"; precision.mjs scores it.`;

const { operands, seed, correctness, others, only, context, out } = readCommandLine(USAGE, {
  seed: SEED_OPTION,
  correctness: { help: 'findings for each correctness rule', default: 60 },
  others: { help: 'findings for each other rule and strict option', default: 30 },
  only: { help: 'rules or rule:option, separated by commas' },
  context: { help: 'lines of code on each side', default: 2 },
  out: { help: 'a file of blank verdicts, one JSON object a line' },
});
const findings = operands
  .map(readJson)
  .flatMap(({ repo, folder, findings }) => findings.map((each) => ({ repo, folder, ...each })));
const placeOf = ({ repo, file, line, column }) => `${repo} ${file}:${line}:${column}`;
const inReadingOrder = (a, b) => placeOf(a).localeCompare(placeOf(b), 'en', { numeric: true });

const blanks = [];
for (const [rule, group] of groupBy(findings, groupOf)) {
  if (only && !only.split(',').includes(rule)) continue;
  const sample = shuffled(group, seed, placeOf).slice(0, isCorrectnessGroup(rule) ? correctness : others);
  console.log(`## ${rule}: ${sample.length} of ${group.length}\n`);
  for (const finding of sample.sort(inReadingOrder)) {
    const { repo, folder, file, line, column, message } = finding;
    blanks.push({ repo, file, line, column, rule, verdict: null, reason: '' });
    console.log(
      `${blanks.length}. ${placeOf(finding)}\n${message}\n${codeFrame(path.join(folder, file), line, context)}\n`,
    );
  }
}
if (out) fs.writeFileSync(out, blanks.map((blank) => `${JSON.stringify(blank)}\n`).join(''));
