import path from 'node:path';
import { distance } from 'fastest-levenshtein';
import { entriesOf } from '../../program/disk-snapshot';
import { absolutePath, isCodeFile, isInNodeModules, isRelativeSpecifier } from '../../program/file-paths';
import { isSuiteName } from '../../program/test-paths';
import { filesUnder } from '../../program/source-tree';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { inStyleOf, specifierFor } from '../../program/module-identity';
import { nearestManifest } from '../../program/paths/manifests';

/** How many letters a slip of the hand changes, in a name long enough for that to leave it recognisable. */
const MOST_MISTYPED = 1;
const SHORTEST_MISTYPED_NAME = 6;

export interface BrokenSpecifier {
  readonly specifier: string;
  /** The paths that it would stand for. */
  readonly targets: readonly string[];
  readonly importer: string;
  readonly cwd: string;
  readonly resolves: (specifier: string) => boolean;
  readonly evidenceFor: (specifier: string) => Evidence;
}

/** What the test shows about a module being the one that a mock is for. */
export interface Evidence {
  /** Equal for every spelling of one module. */
  readonly key: string;
  /** The test mocks it already, or it exports none of the names that the mock supplies. */
  readonly isRuledOut: boolean;
  /** Whether it exports all of those names. Undefined if there are none, or its exports are not known. */
  readonly hasExports: boolean | undefined;
  /** Whether the test loads it. Undefined if the test's imports do not show what it loads. */
  readonly isLoaded: boolean | undefined;
}

/**
 * What the author meant: another number of `../`, the file's new place, or its new name. Nothing unless one module
 * stands out, since the file may as well have been deleted.
 */
export function intendedSpecifier(broken: BrokenSpecifier): string | undefined {
  const weighed = (names: string[]): (Evidence & { name: string })[] => {
    const all = names.filter(broken.resolves).map((name) => ({ name, ...broken.evidenceFor(name) }));
    const distinct = all.filter(({ key }, index) => all.findIndex((other) => other.key === key) === index);
    return distinct.filter(({ isRuledOut, isLoaded, hasExports }) => !isRuledOut && (isLoaded !== false || hasExports));
  };
  const moved = weighed([...atOtherDepths(broken), ...inOtherPlaces(broken)]);
  const candidates =
    moved.length > 0
      ? moved
      : weighed(besideIt(broken)).filter(({ name, hasExports }) => hasExports ?? isMistyped(broken.specifier, name));
  const [only, other] =
    [
      candidates.filter(({ hasExports, isLoaded }) => hasExports && isLoaded),
      candidates.filter(({ hasExports }) => hasExports),
      candidates.filter(({ isLoaded }) => isLoaded),
    ].find(({ length }) => length > 0) ?? candidates;
  return other ? undefined : only?.name;
}

/** Whether two names differ only in their extension, their separators, their letter case or one letter. */
function isMistyped(written: string, actual: string): boolean {
  const [one = '', other = ''] = [written, actual].map((name) =>
    stemOf(path.basename(name)).replace(/[-_.]/g, '').toLowerCase(),
  );
  const isNumbered = one.replace(/\d/g, '') === other.replace(/\d/g, '');
  return (
    one === other || (!isNumbered && one.length >= SHORTEST_MISTYPED_NAME && distance(one, other) <= MOST_MISTYPED)
  );
}

const stemOf = (name: string): string => (isCodeFile(name) ? modulePath(name) : name);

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
  const root = nearestManifest(broken.importer)?.directory ?? absolutePath(broken.cwd);
  return filesUnder(tsconfigIndex(), root)
    .filter(
      (file) => path.basename(modulePath(file)) === name && !file.includes('/__mocks__/') && file !== broken.importer,
    )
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

/** The other modules in the folder where the file was. */
function besideIt({ specifier, targets: [target], importer }: BrokenSpecifier): string[] {
  if (!target) return [];
  const folder = path.dirname(target);
  return entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => !isSuiteName(name) && absolutePath(folder, name) !== importer)
    .filter((name) => isCodeFile(name) || ['', path.extname(specifier)].includes(path.extname(name)))
    .map((name) => inStyleOf(specifier, specifier.slice(0, specifier.lastIndexOf('/') + 1) + name));
}
