import { isBuiltin } from 'node:module';
import path from 'node:path';
import type ts from 'typescript';
import { expandAlias, type AliasSettings } from '../aliases';
import { statOf } from '../change-detection';
import { absolutePath, isInNodeModules, isRelativeSpecifier } from '../file-paths';
import { isDependency, nearestManifest, packageNamed } from './manifests';
import { isSubpathMap, matchSubpath, type SubpathMatch } from './subpath-maps';

/** The absolute paths that a specifier can stand for. Undefined where only the runner can tell. */
export type Targets = string[] | undefined;

const SCHEME = /^[\w+.-]{2,}:/;

export function targetsOf(
  specifier: string,
  importer: string,
  options: ts.CompilerOptions,
  settings: AliasSettings,
): Targets {
  const aliased = expandAlias(specifier, settings);
  if (aliased) return [aliased];
  if (isRelativeSpecifier(specifier)) return [absolutePath(path.dirname(importer), specifier)];
  if (SCHEME.test(specifier) || isBuiltin(specifier)) return undefined;
  if (path.isAbsolute(specifier)) return rootedTargets(specifier, importer, settings.cwd);
  const found = [
    pathsTargets(specifier, options),
    options.baseUrl ? targetsUnder(options.baseUrl, specifier) : undefined,
    specifier.startsWith('#') ? importsTargets(specifier, importer) : packageTargets(specifier, importer),
  ].filter((targets) => targets !== undefined);
  return found.length > 0 ? found.flat() : undefined;
}

/** Vite reads a leading slash as the project's root, and then as the file system's. */
function rootedTargets(specifier: string, importer: string, cwd: string): Targets {
  const roots = [nearestManifest(importer)?.directory ?? cwd, cwd, '/'];
  const targets = roots.flatMap((root) => targetsUnder(root, specifier.slice(1)) ?? []);
  return targets.length > 0 ? targets : undefined;
}

/** A name counts as a path under a root only if it starts with one of the root's folders. */
export function targetsUnder(root: string, name: string): Targets {
  const [folder = '', ...rest] = name.split('/');
  return rest.length > 0 && statOf(path.join(root, folder))?.isDirectory() ? [absolutePath(root, name)] : undefined;
}

function pathsTargets(specifier: string, { paths, baseUrl, pathsBasePath }: ts.CompilerOptions): Targets {
  const base = baseUrl ?? pathsBasePath;
  const match = paths && matchSubpath(paths, specifier);
  // A catch-all says nothing about a particular name.
  return match && match.key !== '*' && typeof base === 'string' ? mappedTargets(match, base) : undefined;
}

function importsTargets(specifier: string, importer: string): Targets {
  const manifest = nearestManifest(importer);
  if (!manifest || !isSubpathMap(manifest.fields.imports)) return undefined;
  const match = matchSubpath(manifest.fields.imports, specifier);
  if (!match) return [];
  return match.patterns.every(isRelativeSpecifier) ? mappedTargets(match, manifest.directory) : undefined;
}

function packageTargets(specifier: string, importer: string): Targets {
  const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)\/(.+)$/.exec(specifier) ?? [];
  const manifest = name && !isBuiltin(name) ? packageNamed(name, importer) : undefined;
  if (!name || !subpath || !manifest) return undefined;
  const { directory, fields } = manifest;
  const isWorkspace = !isInNodeModules(directory);
  // Runners are often told to read a workspace package's sources directly.
  const sources = isWorkspace ? [absolutePath(directory, subpath), absolutePath(directory, 'src', subpath)] : [];
  if (fields.exports === undefined || fields.exports === null) {
    if (isWorkspace) return targetsUnder(directory, subpath) && sources;
    // A package that is installed only for another's sake may share its name with an alias.
    return name.startsWith('@') || isDependency(name, importer) ? [absolutePath(directory, subpath)] : undefined;
  }
  const match = isSubpathMap(fields.exports) ? matchSubpath(fields.exports, `./${subpath}`) : undefined;
  const exported = match ? mappedTargets(match, directory) : [];
  return exported && [...exported, ...sources];
}

/** A map into a folder that is not there points at output that has yet to be built or generated. */
function mappedTargets({ patterns, wildcard }: SubpathMatch, base: string): Targets {
  const hasFolder = (pattern: string): boolean =>
    statOf(path.dirname(path.resolve(base, pattern.replace(/\*.*/, '*')))) !== undefined;
  if (patterns.length > 0 && !patterns.some(hasFolder)) return undefined;
  return patterns.map((pattern) => absolutePath(base, pattern.split('*').join(wildcard)));
}
