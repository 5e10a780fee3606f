import path from 'node:path';
import { isSuite, isTestCode } from '../checkout/test-names.mjs';
import { diffOf, latestCommits } from '../replay/history.mjs';

const MOST_FILES = 40;
const MOST_SUITES = 4;
const NEW_STUB = /^\s*(\w+): (?:vi|jest)\.fn\(\)(?:\.mockResolvedValue\(undefined\))?,?\s*$/;
const DECLARED =
  /\b(?:function|class|const|interface|type|enum) (\w+)|^\s*(?:(?:public|private|protected|static|readonly|async|get) )*(\w+)\??(?:[(:<]| =)/gm;
const QUOTED_PATH = /(['"])[^'"\n]*\/[^'"\n]*\1/g;

const wordsOf = (text) => text.match(/[\w$]+/g) ?? [];

/** By the file's new name. */
function hunksOf(diff) {
  const linesOf = (hunk, sign) => hunk.split('\n').flatMap((line) => (line[0] === sign ? line.slice(1) : []));
  const entries = diff.split(/^diff --git /m).map((part) => {
    const [head, ...hunks] = part.split(/^@@.*$/m);
    return [
      / b\/(.*)/.exec(head)?.[1],
      hunks.map((hunk) => ({ removed: linesOf(hunk, '-'), added: linesOf(hunk, '+') })),
    ];
  });
  return new Map(entries);
}

/** The new name of each declared word that a line lost for another, where the old one is on no added line. */
function renamesIn(hunks, removed, added) {
  const declared = new Set([...removed.matchAll(DECLARED)].map(([, one, other]) => one ?? other));
  const [olds, news] = [removed, added].map((text) => new Set(wordsOf(text)));
  const pairs = hunks.flatMap((hunk) =>
    hunk.removed.flatMap((line, index) => {
      const [old, now] = [line, hunk.added[index] ?? ''].map(wordsOf);
      return old.length === now.length ? old.map((word, at) => [word, now[at]]) : [];
    }),
  );
  return new Map(pairs.filter(([old, now]) => declared.has(old) && !news.has(old) && !olds.has(now)));
}

/** None if the authors took anything else out of the suite, since it may then fail for that. */
function kindsOf(hunks, { renames, moved, removed, added }) {
  const kinds = new Set();
  for (const hunk of hunks) {
    const isMoved = (written) => moved.has(path.parse(written.slice(1, -1)).name);
    const old = hunk.removed
      .join('\n')
      .replace(QUOTED_PATH, (written) => (isMoved(written) && kinds.add('move') ? '' : written));
    const kept = new Set(wordsOf(hunk.added.join('\n')));
    for (const word of wordsOf(old).filter((each) => !kept.has(each))) {
      if (!kept.has(renames.get(word))) return [];
      kinds.add('rename');
    }
    const stubs = hunk.added.length <= 4 ? hunk.added.flatMap((line) => NEW_STUB.exec(line)?.[1] ?? []) : [];
    const isCalled = (name) => new RegExp(`^\\s*(?:await |void )?[\\w.?()]*\\b${name}\\(`, 'm').test(added);
    if (stubs.some((name) => isCalled(name) && !removed.includes(name))) kinds.add('new call');
  }
  return [...kinds].sort();
}

/** The commits whose authors changed a suite for a rename, a move or a new call, by the text of the diff alone. */
export function candidatesIn({ top, folder }, count, isWanted) {
  const below = path.relative(top, folder);
  return latestCommits(top, below, count).flatMap(({ commit, changes }) => {
    const production = changes.filter(({ file }) => !isTestCode(path.relative(below, file)));
    const edited = changes.filter(({ status, file }) => status === 'M' && isSuite(file));
    if (!isWanted(commit) || changes.length > MOST_FILES || production.length === 0 || edited.length === 0) return [];
    const byFile = hunksOf(diffOf(top, commit, [...production, ...edited], 0));
    const hunks = production.flatMap(({ file }) => byFile.get(file) ?? []);
    const [removed, added] = ['removed', 'added'].map((side) => hunks.flatMap((hunk) => hunk[side]).join('\n'));
    const moved = new Set(production.filter(({ status }) => status === 'R').map(({ from }) => path.parse(from).name));
    const change = { renames: renamesIn(hunks, removed, added), moved, removed, added };
    const suites = edited
      .map(({ file }) => ({ file, kinds: kindsOf(byFile.get(file) ?? [], change) }))
      .filter(({ kinds }) => kinds.length > 0);
    return suites.length > 0 ? { commit, suites: suites.slice(0, MOST_SUITES) } : [];
  });
}
