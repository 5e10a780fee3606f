import path from 'node:path';
import ts from '#typescript';
import { provesUnchanged, stampOf, statOf, type Stamp } from '../change-detection';
import { absolutePath, directoriesUpFrom } from '../file-paths';
import { isSubpathMap } from './subpath-maps';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** A `package.json` and the directory that it is in. */
export interface Manifest {
  readonly directory: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

const manifests = new Map<string, { readonly stamp: Stamp; readonly manifest: Manifest | undefined }>();

function manifestIn(directory: string): Manifest | undefined {
  const fileName = path.join(directory, 'package.json');
  const stamp = stampOf(fileName);
  let known = manifests.get(fileName);
  if (!known || !provesUnchanged(known.stamp, stamp))
    manifests.set(fileName, (known = { stamp, manifest: readManifest(directory, fileName) }));
  return known.manifest;
}

function readManifest(directory: string, fileName: string): Manifest | undefined {
  try {
    const fields: unknown = JSON.parse(ts.sys.readFile(fileName) ?? '');
    return isSubpathMap(fields) ? { directory, fields } : undefined;
  } catch {
    return undefined;
  }
}

/** Nearest first. */
export function* manifestsAbove(fileName: string): Generator<Manifest, undefined> {
  for (const directory of directoriesUpFrom(path.dirname(fileName))) {
    const manifest = manifestIn(directory);
    if (manifest) yield manifest;
  }
}

export function nearestManifest(fileName: string): Manifest | undefined {
  return manifestsAbove(fileName).next().value;
}

/** The package that `name` means in a file: the file's own, if that has `exports`, or an installed one. */
export function packageNamed(name: string, importer: string): Manifest | undefined {
  const own = nearestManifest(importer);
  if (own?.fields.name === name && own.fields.exports) return own;
  for (const directory of directoriesUpFrom(path.dirname(importer))) {
    const installed = path.join(directory, 'node_modules', name);
    if (statOf(installed)) return manifestIn(absolutePath(ts.sys.realpath?.(installed) ?? installed));
  }
  return undefined;
}

/** The package's own name in a specifier such as `@scope/name/file`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The versions that the manifests above a file ask for, nearest first. */
function rangesOf(name: string, importer: string): unknown[] {
  return [...manifestsAbove(importer)]
    .flatMap(({ fields }) => DEPENDENCY_FIELDS.map((field) => fields[field]))
    .flatMap((list) => (isSubpathMap(list) && Object.hasOwn(list, name) ? [list[name]] : []));
}

export function isDependency(name: string, importer: string): boolean {
  return rangesOf(name, importer).length > 0;
}

export function installedMajor(name: string, importer: string): number | undefined {
  const version = packageNamed(name, importer)?.fields.version;
  return typeof version === 'string' ? parseInt(version, 10) : undefined;
}

/** The major version that the project asks for, if it allows only one. Otherwise the one that is installed. */
export function majorInUse(name: string, importer: string): number | undefined {
  const [range] = rangesOf(name, importer);
  const [, major] = /^[\^~=]?v?(\d+)(?:\.\S*)?$/.exec(String(range)) ?? [];
  return major === undefined ? installedMajor(name, importer) : Number(major);
}
