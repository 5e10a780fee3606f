import { readCommandLine, readJsonLines, refuse } from './command-line.mjs';
import { groupOf, VERDICTS, VERDICTS_EXPLAINED } from './precision/verdicts.mjs';
import { groupBy, printTable, share } from './tables.mjs';

const USAGE = `
Usage: node tools/precision.mjs <verdict file from sample.mjs>... [options]

Counts the verdicts on errors and on warnings, by rule and by repository. The sample is spread evenly, so the last
column weights each verdict by the findings that it stands for: the share that a user would meet. Reports
with the same "mistake" are also counted as one, under their gravest verdict.
${VERDICTS_EXPLAINED}`;

const { operands, explain } = readCommandLine(USAGE, {
  explain: { help: 'list the unwanted findings with their reasons', default: false },
});
const verdicts = operands.flatMap(readJsonLines);
const placeOf = ({ repo, file, line }) => `${repo} ${file}:${line}`;
const isJudged = ({ severity, verdict, rule, reason }) => VERDICTS[severity]?.all.includes(verdict) && rule && reason;
const unjudged = verdicts.filter((each) => !isJudged(each));
if (unjudged.length > 0)
  refuse(`${unjudged.length} findings lack a rule, a fitting verdict or a reason, such as ${placeOf(unjudged[0])}.`);

const isWanted = ({ severity, verdict }) => VERDICTS[severity].wanted.includes(verdict);

const mistakeOf = (each) => `${each.repo} ${each.mistake ?? placeOf(each)}`;

function weightedShare(judged) {
  let [wanted, all] = [0, 0];
  for (const group of groupBy(judged, groupOf).values()) {
    const findings = Math.max(group.length, ...group.map(({ among = 0 }) => among));
    wanted += (findings * group.filter(isWanted).length) / group.length;
    all += findings;
  }
  return `${((100 * wanted) / all).toFixed(1)}% of ${all}`;
}

for (const [severity, judged] of groupBy(verdicts, (each) => each.severity)) {
  const { all } = VERDICTS[severity];
  /** @param {any[]} entry */
  const rowFor = ([label, group]) => [
    label,
    group.length,
    ...all.map((name) => group.filter(({ verdict }) => verdict === name).length),
    share(group.filter(isWanted).length, group.length),
    weightedShare(group),
  ];
  const mistakes = [...groupBy(judged, mistakeOf).values()].map(
    (group) => group.toSorted((a, b) => all.indexOf(a.verdict) - all.indexOf(b.verdict))[0],
  );
  const byMistake = (entry) => rowFor(entry).slice(0, -1);
  for (const [heading, key] of Object.entries({ rule: 'rule', repository: 'repo' })) {
    const groups = [...groupBy(judged, (each) => each[key]), [`all ${severity}s`, judged]];
    printTable([heading, 'judged', ...all, 'wanted', 'weighted'], groups.map(rowFor));
    console.log();
  }
  const groups = [...groupBy(mistakes, (each) => each.repo), [`distinct ${severity}s`, mistakes]];
  if (judged.some(({ mistake }) => mistake))
    printTable(['mistakes in', 'judged', ...all, 'wanted'], groups.map(byMistake));
  console.log();
}
if (explain)
  for (const each of verdicts)
    if (!isWanted(each)) console.log(`${each.verdict}: ${each.rule} ${placeOf(each)}: ${each.reason}`);
