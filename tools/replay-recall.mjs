import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { openCheckout } from './checkout/checkout.mjs';
import { readCommandLine, readJsonLines, refuse } from './command-line.mjs';
import { isAbout } from './replay/compare.mjs';
import { hasCommit } from './replay/history.mjs';
import { describeFinding, REPLAY_OPTIONS, Replayer } from './replay/replayer.mjs';
import { groupBy, printTable, share } from './tables.mjs';

const USAGE = `
Usage: node tools/replay-recall.mjs <checkout>... [options]

Replays the stale tests that the source can show, as judged from replay.mjs, and prints the share that recommended,
check --new and strict report as an error, with the misses by kind. A finding counts if it is not design advice, the test got it
neither before the commit nor once mended, and it or its line has one of the verdict's names. For check --new, the
change is the commit's production code, and a test that the command would not select is a miss. Each case runs in the
first checkout that has its commit. Exits with 1 if the plugin crashed or could not lint a file.`;

const options = readCommandLine(USAGE, {
  verdicts: { help: 'a file of verdicts; replay/verdicts.jsonl if not given' },
  only: { help: 'repositories, ids or kinds, separated by commas' },
  explain: { help: 'print the findings, also those that did not count', default: false },
  out: { help: 'a JSON file of every case with its findings' },
  ...REPLAY_OPTIONS,
});
const verdicts = readJsonLines(options.verdicts ?? fileURLToPath(new URL('replay/verdicts.jsonl', import.meta.url)));
const isJudged = ({ verdict, kind, names, reason }) =>
  reason && (verdict === 'shown' ? kind && names?.length > 0 : ['hidden', 'rejected'].includes(verdict));
const unjudged = verdicts.find((each) => !isJudged(each));
if (unjudged) refuse(`${unjudged.id} lacks a verdict or a reason, or is shown and lacks a kind or names.`);

const shown = verdicts.filter(({ verdict }) => verdict === 'shown');
const only = options.only?.split(',');
const answersTo = ({ id, repo, kind }, name) => [id, repo, kind].includes(name);
const unknown = only?.find((name) => !shown.some((each) => answersTo(each, name)));
if (unknown) refuse(`No stale test that the source can show has the repository, id or kind ${unknown}.`);
const isChosen = (each) => only?.some((name) => answersTo(each, name)) ?? true;

const tops = options.operands.map((given) => openCheckout(given).top);
const replayer = new Replayer(options);
const modes = replayer.modes.map(({ name }) => name);
const cases = [];
const absent = [];
for (const [repo, ofRepo] of groupBy(shown, (each) => each.repo)) {
  for (const ofCommit of groupBy(ofRepo, ({ commit, folder }) => `${commit} ${folder}`).values()) {
    if (!ofCommit.some(isChosen)) continue;
    const [{ commit, folder: below }] = ofCommit;
    const top = tops.find((each) => hasCommit(each, commit));
    if (!top) {
      absent.push(...ofCommit.filter(isChosen));
      continue;
    }
    // The commit's other case comes along, so that a choice changes neither the program nor the kept tree.
    const files = ofCommit.map(({ file }) => file);
    const names = ofCommit.filter(isChosen).flatMap((each) => each.names);
    const isWanted = (finding) => options.explain || isAbout(finding, names);
    const { folder, findings: caused } = await replayer.replay(
      { top, folder: path.join(top, below) },
      commit,
      files,
      isWanted,
    );
    for (const each of ofCommit.filter(isChosen)) {
      const findings = caused.get(each.file).map((finding) => ({ ...finding, counts: isAbout(finding, each.names) }));
      const modesWith = (level) =>
        modes.filter((name) =>
          findings.some(({ counts, mode, severity }) => counts && mode === name && severity === level),
        );
      const by = modesWith('error');
      const warnedBy = modesWith('warning').filter((mode) => !by.includes(mode));
      cases.push({ ...each, tree: options.keep && folder, by, warnedBy, findings });
      const outcome = [...by, ...warnedBy.map((mode) => `${mode} warns`)].join(', ') || 'missed';
      if (options.out) fs.writeFileSync(options.out, JSON.stringify(cases, null, 1));
      console.error(`${each.id}: ${outcome} (${Math.round(process.uptime())} s)`);
    }
  }
  if (absent.some((each) => each.repo === repo)) console.error(`No checkout has the commits of ${repo}.`);
}
if (cases.length === 0) refuse('No checkout has the commit of a chosen case.');

/** @param {any[]} entry */
const rowFor = ([label, group]) => [
  label,
  group.length,
  ...modes.map((mode) => share(group.filter(({ by }) => by.includes(mode)).length, group.length)),
];
for (const [heading, key] of Object.entries({ repository: 'repo', kind: 'kind' })) {
  printTable([heading, 'stale tests', ...modes], [...groupBy(cases, (each) => each[key]), ['all', cases]].map(rowFor));
  console.log();
}
for (const mode of modes) {
  const { length } = cases.filter(({ warnedBy }) => warnedBy.includes(mode));
  if (length > 0) console.log(`${mode} gives only a warning for ${length} more.\n`);
}
const headingOf = ({ by, kind }) => `${by.length === 0 ? 'Missed' : `Reported by ${by.join(' and ')}`}: ${kind}`;
const listed = cases.filter(({ by }) => options.explain || by.length < modes.length);
for (const [heading, group] of groupBy(listed, headingOf)) {
  console.log(`## ${heading} (${group.length})\n`);
  for (const { id, tree, file, reason, findings } of group) {
    console.log(`- ${id} ${tree ? path.join(tree, file) : file}\n  ${reason}`);
    if (options.explain)
      for (const line of new Set(findings.map((each) => `${each.counts ? '+' : '?'} ${describeFinding(each)}`)))
        console.log(`  ${line}`);
  }
  console.log();
}
if (absent.length > 0) console.log(`${absent.length} cases were left out, as no checkout has their commits.`);
