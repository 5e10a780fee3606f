import path from 'node:path';
import { nearestNames } from '../../compare/nearest-names';
import { entriesOf } from '../../program/disk-snapshot';
import { absolutePath, isCodeFile, isInNodeModules, isRelativeSpecifier } from '../../program/file-paths';
import { isSuiteName } from '../../program/test-paths';
import { filesUnder } from '../../program/source-tree';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { inStyleOf, specifierFor } from '../../program/module-identity';
import { nearestManifest } from '../../program/paths/manifests';

const MOST_SUGGESTIONS = 3;

export interface BrokenSpecifier {
  readonly specifier: string;
  /** The paths that it would stand for. */
  readonly targets: readonly string[];
  readonly importer: string;
  readonly cwd: string;
  readonly resolves: (specifier: string) => boolean;
}

/** What the author may have meant: another number of `../`, the file's new place, or its new name. */
export function intendedSpecifiers(broken: BrokenSpecifier): string[] {
  for (const guess of [atOtherDepths, inOtherPlaces, underOtherNames]) {
    const found = [...new Set(guess(broken))].filter(broken.resolves);
    if (found.length > 0) return found.slice(0, MOST_SUGGESTIONS);
  }
  return [];
}

function atOtherDepths({ specifier }: BrokenSpecifier): string[] {
  if (!isRelativeSpecifier(specifier)) return [];
  const [, dots = '', rest = ''] = /^(?:\.\/)?((?:\.\.\/)*)(.*)$/s.exec(specifier) ?? [];
  const depths = [1, -1, 2, -2].map((change) => dots.length / 3 + change).filter((depth) => depth >= 0);
  return rest === '' ? [] : depths.map((depth) => (depth === 0 ? './' : '../'.repeat(depth)) + rest);
}

/** `a/pool.ts` and `a/pool/index.ts` are both `a/pool`. */
const modulePath = (fileName: string): string =>
  fileName.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '').replace(/\/index$/, '');

function inOtherPlaces(broken: BrokenSpecifier): string[] {
  const [target] = broken.targets;
  if (!target || isInNodeModules(target)) return [];
  const name = path.basename(modulePath(target));
  const folders = new Set(target.split('/'));
  const likeness = (fileName: string): number =>
    fileName.split('/').reduce((score, folder) => score + (folders.has(folder) ? 2 : -1), 0);
  const root = nearestManifest(broken.importer)?.directory ?? absolutePath(broken.cwd);
  return filesUnder(tsconfigIndex(), root)
    .filter(
      (file) => path.basename(modulePath(file)) === name && !file.includes('/__mocks__/') && file !== broken.importer,
    )
    .sort((a, b) => likeness(b) - likeness(a))
    .map((file) => spell(file, target, broken));
}

/** Through the same alias where the file is still under it, else as a relative path. */
function spell(fileName: string, target: string, { specifier, importer, resolves }: BrokenSpecifier): string {
  const written = isRelativeSpecifier(specifier) ? [] : specifier.split('/');
  const actual = target.split('/');
  while (written.length > 1) {
    written.pop();
    actual.pop();
    const base = `${actual.join('/')}/`;
    const aliased = inStyleOf(specifier, `${written.join('/')}/${fileName.slice(base.length)}`);
    if (fileName.startsWith(base) && resolves(aliased)) return aliased;
  }
  return specifierFor(fileName, importer, specifier);
}

function underOtherNames({ specifier, targets: [target], importer }: BrokenSpecifier): string[] {
  if (!target) return [];
  const folder = path.dirname(target);
  const stemOf = (name: string): string => (isCodeFile(name) ? modulePath(name) : path.parse(name).name);
  const names = entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => !isSuiteName(name) && absolutePath(folder, name) !== importer);
  const wanted = stemOf(path.basename(specifier));
  const isSameKind = (name: string): boolean =>
    path.extname(name) === path.extname(specifier) || isCodeFile(name) || path.extname(name) === '';
  return [wanted, ...nearestNames(wanted, names.map(stemOf))]
    .flatMap((stem) => names.filter((name) => stemOf(name) === stem && isSameKind(name)))
    .map((name) =>
      inStyleOf(
        specifier,
        specifier.replace(/[^/]*$/, () => name),
      ),
    );
}
