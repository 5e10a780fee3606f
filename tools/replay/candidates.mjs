import path from 'node:path';
import { isTestCode } from '../checkout/test-names.mjs';
import { shuffled } from '../seeded.mjs';
import { linesInDoubles } from './double-lines.mjs';
import { changedLines, diffOf, latestCommits, textAt } from './history.mjs';

/** A larger commit is a migration or a squashed branch, in which cause and effect cannot be paired. */
const MOST_FILES = 40;
const MOST_PER_COMMIT = 2;

/** The keys, members and quoted names in a double's lines. */
function namesIn(lines) {
  const text = lines.join('\n');
  return new Set(text.match(/(?<=\.)[\w$]{3,}|[\w$]{3,}(?=\??[:(])|(?<=['"/])[\w$-]{3,}(?=(?:\.\w+)?['"])/g));
}

const changedText = (diff) => diff.split('\n').filter((line) => /^[+-]|^rename /.test(line));

/** The test's changed doubles, and the names in them that the commit changed in production code too. */
function mendedDoubles(top, commit, change, production) {
  const { removed, added } = changedLines(diffOf(top, commit, [change], 0));
  const [before, after] = [
    [`${commit}^`, removed],
    [commit, added],
  ].map(([at, changed]) => {
    const text = changed.size > 0 ? textAt(top, at, change.file) : '';
    const [lines, numbers] = [text.split('\n'), linesInDoubles(change.file, text, changed)];
    return { numbers, names: namesIn(numbers.map((number) => lines[number - 1])) };
  });
  const names = [...new Set([...before.names, ...after.names])];
  if (names.length === 0) return undefined;
  const inProduction = new Set(
    changedText(diffOf(top, commit, production, 0))
      .join('\n')
      .match(/[\w$]+(?:-\w+)*/g),
  );
  const shared = names.filter((name) => inProduction.has(name));
  return shared.length > 0 ? { removed: before.numbers, added: after.numbers, shared } : undefined;
}

/** In a seeded order, the tests and helpers whose doubles a commit changed along with production code. */
export function* candidatesIn({ top, folder }, { commits, seed }) {
  const below = path.relative(top, folder);
  const isTest = ({ file }) => isTestCode(path.relative(below, file));
  const pairs = latestCommits(top, below, commits).flatMap(({ commit, changes }) => {
    const production = changes.filter((change) => !isTest(change));
    if (changes.length > MOST_FILES || production.length === 0) return [];
    const tests = changes.filter((change) => isTest(change) && change.status === 'M');
    return tests.map((change) => ({ commit, change, production }));
  });
  const drawn = new Map();
  for (const { commit, change, production } of shuffled(pairs, seed, (each) => `${each.commit} ${each.change.file}`)) {
    const count = drawn.get(commit) ?? 0;
    const doubles = count < MOST_PER_COMMIT && mendedDoubles(top, commit, change, production);
    if (!doubles) continue;
    drawn.set(commit, count + 1);
    yield { commit, folder: below, file: path.relative(below, change.file), change, production, ...doubles };
  }
}
