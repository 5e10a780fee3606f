import path from 'node:path';
import type { DiskSnapshot } from './disk-snapshot';
import { absolutePath, isCodeFile, isComponentFile, isInNodeModules, isRelativeSpecifier } from './file-paths';
import { targetsUnderConditions, type Conditions, type PackageEntry } from './paths/conditions';
import { fileForPlatforms, platformSiblingsOf } from './platform-files';
import type { Run } from './runner-config/run';

/** Where a runner departs from the compiler over one import. */
export interface Substitution {
  /** The file that runs. Undefined if that cannot be told. */
  readonly loaded: string | undefined;
  /** The file whose types the importer gets. Undefined if none can be trusted. */
  readonly typed: string | undefined;
  /** Whether the loaded file takes the place of another module, rather than being the one that is named. */
  readonly standsIn: boolean;
}

export interface Lookup {
  readonly disk: DiskSnapshot;
  readonly specifier: string;
  readonly importer: string;
  /** The file that the compiler finds. */
  readonly declared: string | undefined;
  /** Where a manifest of the project's makes the specifier depend on conditions. */
  readonly entry: PackageEntry | undefined;
  find(name: string, platforms?: readonly string[]): string | undefined;
  isTestCode(fileName: string): boolean;
}

interface Mapped {
  readonly names: readonly string[];
  readonly certain: boolean;
}

/** The specifiers that a run tries in place of one, if it maps it. */
export function mappedBy(run: Run, specifier: string): Mapped | undefined {
  for (const mapping of run.mappings) {
    const names = mapping.apply(specifier);
    if (names) return { names, certain: mapping.certain };
  }
  return undefined;
}

/** The same for the conditions of `imports` and `exports`, if they may lead elsewhere than they led the compiler. */
function chosenBy(conditions: Conditions, { entry, declared, find, isTestCode }: Lookup): Mapped | undefined {
  const targets = entry ? targetsUnderConditions(entry, conditions) : [];
  // The tsconfig may have conditions of its own, which lead to a stand-in.
  const isPlainDeclared = declared !== undefined && !isTestCode(declared);
  const files = new Set(targets.map(({ name, isPlain }) => (isPlain && isPlainDeclared ? declared : find(name))));
  if ([...files].every((file) => file === declared)) return undefined;
  const names = targets.slice(0, files.size === 1 ? 1 : 0).map(({ name }) => name);
  return { names, certain: names.length > 0 };
}

/** Undefined where every run loads what the compiler finds. */
export function substitutionIn(runs: readonly Run[], lookup: Lookup): Substitution | undefined {
  const { declared } = lookup;
  // A runner whose configuration is not read may be given any condition.
  if (runs.length === 0 && chosenBy(() => undefined, lookup))
    return { loaded: undefined, typed: declared, standsIn: false };
  const outcomes = runs.flatMap((run) => outcomeIn(run, lookup) ?? []);
  const [first] = outcomes;
  if (!first || outcomes.every(({ loaded }) => loaded && loaded === declared)) return undefined;
  const agreed = <Key extends 'loaded' | 'typed'>(key: Key): string | undefined =>
    outcomes.every((each) => each[key] === first[key]) ? first[key] : undefined;
  return { loaded: agreed('loaded'), typed: agreed('typed'), standsIn: outcomes.some(({ standsIn }) => standsIn) };
}

function outcomeIn(run: Run, lookup: Lookup): Substitution | undefined {
  const { disk, specifier, importer, declared } = lookup;
  const mapped = mappedBy(run, specifier) ?? chosenBy(run.conditions, lookup);
  const isBare = !isRelativeSpecifier(specifier) && !path.isAbsolute(specifier);
  const names = mapped?.names ?? [specifier, ...(isBare ? run.modulePaths.map((each) => `${each}/${specifier}`) : [])];
  const found = mapped ? firstFound(names, run, lookup) : (declared ?? firstFound(names, run, lookup));
  if (!found) return mapped && { loaded: undefined, typed: declared, standsIn: false };

  const hasPlatforms = !isInNodeModules(found) && !isCodeFile(specifier);
  const file = hasPlatforms && run.platforms ? fileForPlatforms(disk, found, run.platforms) : found;
  if (hasPlatforms && !run.platforms && platformSiblingsOf(disk, found).some((each) => each !== importer)) {
    const isNamed = path.parse(found).name === path.basename(specifier) && path.extname(specifier) !== '';
    if (!isNamed) return { loaded: undefined, typed: undefined, standsIn: false };
  }
  if (!mapped || found === declared) return { loaded: file, typed: file, standsIn: false };
  const standsIn = isStandIn(found, lookup);
  // A test that imports its helper through an alias needs the helper's types.
  const typed = standsIn
    ? (declared ?? (lookup.isTestCode(importer) && isCodeFile(found) && isBare ? file : undefined))
    : file;
  return { loaded: mapped.certain ? file : undefined, typed: mapped.certain ? typed : (declared ?? typed), standsIn };
}

function firstFound(names: readonly string[], run: Run, lookup: Lookup): string | undefined {
  for (const name of names) {
    const asPath = absolutePath(path.dirname(lookup.importer), name);
    const isAsset = name !== lookup.specifier && /^[./]|^\w:/.test(name) && !isCodeFile(name);
    const found =
      lookup.find(name) ??
      (run.platforms?.length ? lookup.find(name, run.platforms) : undefined) ??
      (isAsset && lookup.disk.fileExists(asPath) ? asPath : undefined);
    if (found) return found;
  }
  return undefined;
}

const ASSET_EXTENSION =
  /\.(?:css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|mp[34]|md|html|ya?ml|gql|graphql)$/;

/** Whether a mapping replaces a module, as opposed to saying where it is. */
function isStandIn(target: string, { specifier, declared, isTestCode }: Lookup): boolean {
  if (isTestCode(target)) return true;
  if (!declared) {
    const isOtherKind = ASSET_EXTENSION.test(specifier) || isComponentFile(specifier) || specifier.includes('?');
    return isOtherKind ? path.extname(target) !== path.extname(specifier) : /^[\w-]{2,}:/.test(specifier);
  }
  if (isInNodeModules(declared) || isInNodeModules(target)) return true;
  // A workspace package's build is mapped to its source, and a module to its variant in the same folder.
  const isBuilt = /\.d\.[cm]?ts$/.test(declared) && !isRelativeSpecifier(specifier);
  return !isBuilt && path.dirname(declared) !== path.dirname(target);
}
