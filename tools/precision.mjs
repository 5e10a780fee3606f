import { readCommandLine, readJsonLines, refuse } from './command-line.mjs';
import { isCorrectnessGroup } from './precision/groups.mjs';
import { groupBy, printTable, share } from './tables.mjs';

const USAGE = `
Usage: node tools/precision.mjs <verdict file>... [options]

Turns verdicts into the precision of each rule and strict option. A verdict file has one JSON object a line:
{"repo":"shop","file":"cart.test.ts","line":7,"rule":"no-arity-mismatch","verdict":true,"reason":"add takes one"}`;

const { operands, explain } = readCommandLine(USAGE, {
  explain: { help: 'list the false findings with their reasons', default: false },
});
const verdicts = operands.flatMap(readJsonLines);
const placeOf = ({ repo, file, line }) => `${repo} ${file}:${line}`;
const unjudged = verdicts.filter(({ verdict, rule, reason }) => typeof verdict !== 'boolean' || !rule || !reason);
if (unjudged.length > 0)
  refuse(`${unjudged.length} findings lack a rule, a verdict or a reason, such as ${placeOf(unjudged[0])}.`);

const rows = [...groupBy(verdicts, ({ rule }) => rule)].map(([rule, group]) => [
  rule,
  isCorrectnessGroup(rule) ? 'correctness' : 'other',
  group.length,
  share(group.filter(({ verdict }) => verdict).length, group.length),
]);
printTable(
  ['rule', 'kind', 'judged', 'true'],
  rows.sort((a, b) => a[1].localeCompare(b[1])),
);
if (explain)
  for (const each of verdicts) if (!each.verdict) console.log(`${each.rule} ${placeOf(each)}: ${each.reason}`);
