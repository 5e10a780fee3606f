import picomatch from 'picomatch';
import { absolutePath } from '../file-paths';
import type { Conditions } from '../paths/conditions';
import { bounded } from '../slow-patterns';
import { fieldOf, isOpen, itemsOf, possibilities, truthOf, Unknown, type Static } from '../static-values/values';

/** One way in which a runner is set up to run tests: a configuration file, or a project in one. */
export interface Run {
  readonly runner: 'jest' | 'vitest';
  readonly root: string;
  /** Its test files all lie in these. */
  readonly folders: readonly string[];
  /** False for a file that its patterns leave out. */
  matches(fileName: string): boolean;
  /** The first that matches applies. */
  readonly mappings: readonly Mapping[];
  /** Folders in which a bare name is also looked up. */
  readonly modulePaths: readonly string[];
  /** What it tries before a file's extension, such as `.ios`, in order. Undefined if that cannot be told. */
  readonly platforms: readonly string[] | undefined;
  /** Where it looks for the manual mocks of packages. */
  readonly mockRoots: readonly string[];
  /** Absolute paths and package names. */
  readonly setupFiles: readonly string[];
  /** Whether there may be others, or one of them is not to be found. */
  readonly hasUnreadSetup: boolean;
  readonly conditions: Conditions;
  readonly resetsMocks: boolean;
  readonly restoresMocks: boolean;
  readonly unstubsGlobals: boolean;
  /** What it surely undoes before each test, with the option that says so. */
  readonly undoes: Undoes;
  readonly automocks: boolean;
  compilerOf(fileName: string): Compiler;
}

export type Undoes = Readonly<Partial<Record<'mocks' | 'spies' | 'globals', string>>>;

/** An alias, or an entry of `moduleNameMapper`. */
export interface Mapping {
  /** The specifiers to try in place of one that matches: none if they cannot be read. */
  apply(specifier: string): readonly string[] | undefined;
  /** The replacements as they are written. */
  readonly targets: readonly string[];
  /** False if it may be overridden, or may have another target. */
  readonly certain: boolean;
}

/** What turns a source file into the code that runs, with the options that the runner gives it. */
export interface Compiler {
  readonly name: 'typescript' | 'babel' | 'swc' | 'swc-plugin' | 'vite' | 'unknown';
  readonly options?: Static;
}

/** Whether one of the options is on, or cannot be read. */
export function mayBeOn(config: Static, ...names: string[]): boolean {
  return names.some((name) => truthOf(fieldOf(config, name)) !== false);
}

/** Those of some options that are surely on. */
export function surelyOn(config: Static, options: Undoes): Undoes {
  return Object.fromEntries(Object.entries(options).filter(([, name]) => truthOf(fieldOf(config, name)) === true));
}

/** The strings of a list that could be read in full. */
export function allStrings(list: Static): string[] | undefined {
  const items = itemsOf(list);
  return !isOpen(list) && items.every((item) => typeof item === 'string') ? items : undefined;
}

/** Whether a list holds a name. Undefined if that cannot be read. */
export function holds(list: Static, name: string): boolean | undefined {
  return allStrings(list)?.includes(name);
}

/** Conditions that follow the test's environment, which a comment in each file may choose. */
export const OF_ENVIRONMENT: readonly string[] = ['node', 'node-addons', 'browser'];

/** The paths in a list, and those given to a function in it that cannot be read. */
export function mentionedPaths(list: Static): string[] {
  return itemsOf(list)
    .flatMap((item) => [...possibilities(item), ...(item instanceof Unknown ? item.given : [])])
    .filter((item) => typeof item === 'string');
}

/** The folders that hold whatever some globs match. */
export function foldersOf(globs: readonly string[], root: string): string[] {
  return globs
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => absolutePath(root, glob.replace(/[^/]*(?:[*?{([].*)?$/s, '')));
}

/** Whether a path matches one of some globs. Those that take files out again are passed over. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const usable = globs.filter((glob) => glob !== '' && !glob.startsWith('!'));
  try {
    const matcher = picomatch(usable, { dot: true });
    const isMatch = bounded(matcher, (path) => matcher(path));
    return (path) => usable.length === 0 || isMatch(path) !== false;
  } catch {
    // picomatch refuses a glob that is too long.
    return () => true;
  }
}

const PLATFORM_EXTENSION = /^\.?([\w-]+)\.[cm]?[jt]sx?$/;

/** The platforms in a list of extensions such as `['web.ts', 'ts']`. */
export function platformsIn(extensions: Static): string[] | undefined {
  const all = allStrings(extensions)?.map((each) => PLATFORM_EXTENSION.exec(each)?.[1]);
  return all && [...new Set(all.flatMap((name) => (name && name !== 'd' ? `.${name}` : [])))];
}
