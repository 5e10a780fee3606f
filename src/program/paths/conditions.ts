import type { DiskSnapshot } from '../disk-snapshot';
import { absolutePath, isInNodeModules, isRelativeSpecifier } from '../file-paths';
import { nearestManifest, packageNamed, packageNameOf } from './manifests';
import { isSubpathMap, matchSubpath } from './subpath-maps';

/** Whether a runner sets a condition of `imports` and `exports`. Undefined if that cannot be told. */
export type Conditions = (name: string) => boolean | undefined;

/** The entry of the project's own `imports` or `exports` that a specifier names. */
export interface PackageEntry {
  readonly target: unknown;
  readonly directory: string;
  readonly wildcard: string;
}

export interface ConditionalTarget {
  /** An absolute path or a package's name. */
  readonly name: string;
  /** Whether no condition but those of the module's format leads to it. */
  readonly isPlain: boolean;
}

/** These choose among builds of the same code, as the compiler has done. */
const FORMATS = new Set(['import', 'require', 'module', 'module-sync', 'default']);

export function packageEntryOf(disk: DiskSnapshot, specifier: string, importer: string): PackageEntry | undefined {
  const name = specifier.startsWith('#') ? undefined : packageNameOf(specifier);
  const manifest = name === undefined ? nearestManifest(importer) : packageNamed(name, importer);
  if (!manifest || isInNodeModules(manifest.directory)) return undefined;
  const { directory, fields } = manifest;
  // So that an edit to the manifest is noticed.
  disk.readConfig(absolutePath(directory, 'package.json'));
  const written = name === undefined ? fields.imports : fields.exports;
  if (!isSubpathMap(written)) return undefined;
  const map = name === undefined || Object.keys(written).some(isRelativeSpecifier) ? written : { '.': written };
  const match = matchSubpath(map, name === undefined ? specifier : `.${specifier.slice(name.length)}`);
  const target = match && map[match.key];
  return match && typeof target === 'object' ? { target, directory, wildcard: match.wildcard } : undefined;
}

/** All that an entry may lead to. */
export function targetsUnderConditions(entry: PackageEntry, conditions: Conditions): ConditionalTarget[] {
  const found: ConditionalTarget[] = [];
  /** Says whether the search surely ends here. */
  const visit = (target: unknown, isPlain: boolean): boolean => {
    if (Array.isArray(target)) return target.some((each) => visit(each, isPlain));
    if (typeof target === 'string') {
      const name = target.split('*').join(entry.wildcard);
      found.push({ name: isRelativeSpecifier(name) ? absolutePath(entry.directory, name) : name, isPlain });
    }
    if (!isSubpathMap(target)) return true;
    return Object.entries(target).some(([key, inner]) => {
      if (FORMATS.has(key)) return visit(inner, isPlain) && key === 'default';
      const isSet = key !== 'types' && conditions(key);
      return isSet !== false && visit(inner, false) && isSet === true;
    });
  };
  visit(entry.target, true);
  return found;
}
