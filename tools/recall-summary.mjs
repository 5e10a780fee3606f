import fs from 'node:fs';
import { readCommandLine, readJson } from './command-line.mjs';
import { describeMisses, printRecall } from './mutation/summary.mjs';

const USAGE = `
Usage: node tools/recall-summary.mjs <file from recall.mjs>... [options]

Adds up runs of recall.mjs, by kind of mutation and by repository.`;

const { operands, misses } = readCommandLine(USAGE, {
  misses: { help: 'a Markdown file to list the stale tests in that the plugin did not report' },
});
const cases = operands.flatMap(readJson);
printRecall(cases, 'kind');
console.log();
printRecall(cases, 'repo');
if (misses) fs.writeFileSync(misses, describeMisses(cases));
