import { groupBy, printTable, share } from '../tables.mjs';

function rowFor(label, cases, others) {
  const count = (among, isCounted) => share(among.filter(isCounted).length, among.length);
  const unseenByTsc = cases.filter(({ tsc }) => !tsc);
  return [
    label,
    new Set(cases.map(({ repo, seed, kind, target }) => `${repo} ${seed} ${kind} ${target}`)).size,
    cases.length,
    count(cases, ({ plugin }) => plugin),
    ...others.map((preset) =>
      count(
        cases.filter(({ also }) => also?.preset === preset),
        ({ also }) => also.report,
      ),
    ),
    count(cases, ({ tsc }) => tsc),
    count(cases, ({ plugin, tsc }) => plugin || tsc),
    count(unseenByTsc, ({ plugin }) => plugin),
  ];
}

/** A case is one test file that one mutation left stale. */
export function printRecall(cases, by) {
  const others = [...new Set(cases.flatMap(({ also }) => also?.preset ?? []))];
  const rows = [...groupBy(cases, (each) => each[by])].map(([label, group]) => rowFor(label, group, others));
  printTable(
    [by, 'mutations', 'stale tests', 'plugin', ...others, 'tsc', 'either', 'plugin where tsc is silent'],
    [...rows, rowFor('all', cases, others)],
  );
}

/** Those that the compiler misses too come first. */
export function describeMisses(cases) {
  const misses = cases.filter(({ plugin }) => !plugin);
  const headingOf = ({ kind, tsc, doubles }) =>
    `${tsc ? 'Reported by tsc alone' : 'Missed by both'}: ${kind}, ${doubles[0].form}`;
  const describe = ({ repo, file, name, target, doubles: [{ line, text }, ...others] }) =>
    `- ${repo} ${file}:${line}${others.length > 0 ? ` (+${others.length})` : ''}: \`${name}\` of ${target}\n      ${text}\n`;
  return [...groupBy(misses, headingOf)]
    .map(([heading, group]) => `## ${heading} (${group.length})\n\n${group.map(describe).join('')}`)
    .join('\n');
}
