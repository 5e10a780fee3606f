import path from 'node:path';
import { statOf } from '../change-detection';
import { entriesOf } from '../disk-snapshot';

/** What runners append to a path, by default or in a usual configuration. React Native adds a platform. */
const IMPLIED_ENDING =
  /^(?:\.(?:ios|android|native|web|windows|macos|electron|d))?\.(?:[cm]?[jt]sx?|json|node|vue|svelte|coffee|wasm)$/;

export interface Located {
  /** Whether the path has the letter case of the file on disk. */
  readonly exact: boolean;
  /** The last segments of the path in the case that they have on disk. */
  readonly segments: readonly string[];
}

const sameLetters = (name: string): string => name.normalize();
const anyCase = (name: string): string => name.normalize().toLowerCase();

/**
 * Finds the module that runners load for an absolute path. The last `written` segments are compared with directory
 * listings, so the answer is the same on file systems that ignore case.
 */
export function locateModule(target: string, written: number): Located | undefined {
  const all = target.split('/');
  const count = Math.min(Math.max(written, 1), all.length - 1);
  const base = `${all.slice(0, -count).join('/')}/`;
  for (const fold of [sameLetters, anyCase]) {
    const segments = respell(base, all.slice(-count), fold);
    if (segments) return { exact: fold === sameLetters, segments };
  }
  return undefined;
}

function respell(base: string, segments: string[], fold: (name: string) => string): string[] | undefined {
  const spelled: string[] = [];
  for (const segment of segments.slice(0, -1)) {
    const name = namesIn(path.join(base, ...spelled)).find((each) => fold(each) === fold(segment));
    if (name === undefined) return undefined;
    spelled.push(name);
  }
  const last = moduleNameIn(path.join(base, ...spelled), segments.at(-1) ?? '', fold);
  return last === undefined ? undefined : [...spelled, last];
}

function moduleNameIn(directory: string, wanted: string, fold: (name: string) => string): string | undefined {
  const [, stem = wanted, format = '', extension = ''] = /^(.*)\.([cm]?)(jsx?)$/.exec(wanted) ?? [];
  const sources = extension ? [`.${format}ts`, `.d.${format}ts`, '.tsx', '.jsx'] : [];
  for (const name of namesIn(directory).map(sameLetters)) {
    if (fold(name) === fold(wanted) && isLoadable(path.join(directory, name))) return name;
    if (hasImpliedEnding(fold(name), fold(wanted))) return name.slice(0, fold(wanted).length);
    const source = sources.find((ending) => fold(name) === fold(stem + ending));
    if (source) return `${name.slice(0, -source.length)}.${format}${extension}`;
  }
  return undefined;
}

function hasImpliedEnding(name: string, stem: string): boolean {
  return name.startsWith(stem) && IMPLIED_ENDING.test(name.slice(stem.length));
}

function isLoadable(fileName: string): boolean {
  if (!statOf(fileName)?.isDirectory()) return true;
  return namesIn(fileName).some((name) => name === 'package.json' || hasImpliedEnding(name, 'index'));
}

function namesIn(directory: string): string[] {
  return entriesOf(directory).map((entry) => entry.name);
}
