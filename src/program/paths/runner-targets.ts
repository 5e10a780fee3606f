import path from 'node:path';
import { expandAlias } from '../aliases';
import { isRelativeSpecifier } from '../file-paths';
import type { ModuleResolver } from '../module-resolver';
import { mappedBy } from '../substitution';
import { targetsOf, targetsUnder, type Targets } from './specifier-targets';

/** The paths that a specifier can stand for, to the compiler or through the runner's configuration. */
export function runnerTargetsOf(resolver: ModuleResolver, specifier: string, importer: string): Targets {
  const { settings, disk } = resolver;
  const plainly = (name: string): Targets => targetsOf(name, importer, resolver.optionsFor(importer), settings);
  const declared = plainly(specifier);
  if (expandAlias(specifier, settings) !== undefined) return declared;
  const byRun = resolver.runsFor(importer).map((run): Targets => {
    const mapped = mappedBy(run, specifier);
    if (!mapped) {
      const folders = isRelativeSpecifier(specifier) ? [] : run.modulePaths;
      const found = folders.flatMap((folder) => targetsUnder(folder, specifier) ?? []);
      return found.length > 0 ? found : declared;
    }
    // A map into a folder that is not there points at output that has yet to be built or generated.
    const names = mapped.names.filter(
      (name) => !path.isAbsolute(name) || disk.directoryExists(baseOf(name, specifier)),
    );
    const targets = names.map((name) => (path.isAbsolute(name) ? [name] : plainly(name)));
    const isKnown = names.length > 0 && !targets.includes(undefined) && (mapped.certain || declared !== undefined);
    return isKnown ? targets.flatMap((each) => each ?? []) : undefined;
  });
  if (byRun.length === 0) return declared;
  return byRun.includes(undefined) ? undefined : [...new Set([...byRun, declared].flatMap((each) => each ?? []))];
}

/** The part of a mapped path that the map supplies, rather than the specifier. */
function baseOf(mapped: string, specifier: string): string {
  const [base, written] = [mapped.split('/'), specifier.split('/')];
  const stem = (name = ''): string => path.parse(name).name;
  while (written.length > 1 && base.length > 2 && stem(base.at(-1)) === stem(written.pop())) base.pop();
  return base.join('/');
}
