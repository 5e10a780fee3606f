import path from 'node:path';
import { isSuite, isTestCode } from '../checkout/test-names.mjs';
import { changesOf, filesAt, textAt } from './history.mjs';

const stemOf = (file) => path.basename(file).replace(/(?:\.unit)?(?:[._-](?:test|spec))?\.\w+$/, '');

/** A helper's double is stale where it is used: in the suites that the commit changed, or whose subject it changed. */
function suitesAround(top, commit, changes) {
  const subjects = new Set(changes.map(({ file }) => stemOf(file)));
  const old = new Set(filesAt(top, `${commit}^`));
  return filesAt(top, commit).filter((file) => isSuite(file) && old.has(file) && subjects.has(stemOf(file)));
}

/**
 * What a replay of some of a commit's tests and helpers needs, all named from the top of the repository: the files to
 * lint for each, the old and the mended text of those and of every helper, and the same of production code. A file
 * that the commit removed has no mended text, and production code that it added has no old text.
 */
export function oldTestsOf({ top, folder }, commit, files, production) {
  const below = path.relative(top, folder);
  const changes = changesOf(top, commit);
  const isInFolder = (file) => !path.relative(below, file).startsWith('..');
  const around = files.every(isSuite) ? [] : suitesAround(top, commit, changes).filter(isInFolder);
  const lintedFor = Object.fromEntries(
    files.map((file) => [file, [path.join(below, file), ...(isSuite(file) ? [] : around)]]),
  );
  const linted = [...new Set(Object.values(lintedFor).flat())];
  const isProduction = ({ file, from }) =>
    !linted.includes(from) && (production.has(file) || !isTestCode(path.relative(below, from)));
  const textsOf = ({ status, from }) => ({
    file: from,
    old: textAt(top, `${commit}^`, from),
    mended: status === 'M' ? textAt(top, commit, from) : undefined,
  });
  const older = changes.filter(({ status, from }) => status !== 'A' && (linted.includes(from) || !isSuite(from)));
  const added = changes.filter((change) => 'AR'.includes(change.status) && isProduction(change));
  return {
    lintedFor,
    linted,
    texts: older.filter((change) => !isProduction(change)).map(textsOf),
    productionTexts: [
      ...older.filter(isProduction).map(textsOf),
      ...added.map(({ file }) => ({ file, mended: textAt(top, commit, file) })),
    ],
  };
}
