import path from 'node:path';
import ts from '#typescript';
import { absolutePath, directoriesUpFrom, isInside, isJavaScriptFile } from './file-paths';
import { assertUsable, owningTsconfig } from './owning-tsconfig';
import { codeIn, filesUnder } from './source-tree';
import { isTestPath } from './test-paths';
import type { Tsconfig, TsconfigIndex } from './tsconfig-index';

const TEST_TYPINGS = ['node', 'jest', 'jasmine', 'mocha'];

/** What to compile for one project. */
export interface ProjectPlan {
  /** The tsconfig's path, or the root directory where there is none. */
  readonly id: string;
  readonly directory: string;
  readonly options: ts.CompilerOptions;
  readonly rootNames: ReadonlySet<string>;
  /** Equal for plans that give the same program. */
  readonly signature: string;
}

const plans = new WeakMap<TsconfigIndex, Map<string, ProjectPlan>>();

/** `configFileName` is the tsconfig that the user chose for the parser, if any. */
export function planFor(index: TsconfigIndex, fileName: string, cwd: string, configFileName?: string): ProjectPlan {
  const chosen = configFileName === undefined ? undefined : index.configAt(configFileName);
  const config = chosen ?? owningTsconfig(index, fileName);
  if (config && !chosen) assertUsable(config, cwd);
  const directory = config?.directory ?? rootWithoutConfig(index, fileName, cwd);
  const id = config?.fileName ?? directory;
  const known = plans.get(index) ?? new Map<string, ProjectPlan>();
  plans.set(index, known);
  let plan = known.get(id);
  if (!plan) {
    const options = optionsFor(index, config, directory);
    const rootNames = rootNamesFor(index, config, directory, cwd);
    plan = { id, directory, options, rootNames, signature: JSON.stringify([options, [...rootNames]]) };
    known.set(id, plan);
  }
  return plan;
}

function rootWithoutConfig(index: TsconfigIndex, fileName: string, cwd: string): string {
  for (const directory of directoriesUpFrom(path.dirname(fileName))) {
    if (directory === cwd || index.disk.fileExists(absolutePath(directory, 'package.json'))) return directory;
  }
  return path.dirname(fileName);
}

function rootNamesFor(index: TsconfigIndex, config: Tsconfig | undefined, root: string, cwd: string): Set<string> {
  const rootNames = new Set(config ? index.filesOf(config) : []);
  // Listing a directory is what makes the index notice files that are added to it.
  for (const directory of new Set([...rootNames].map((name) => path.dirname(name)))) codeIn(index, directory);

  const testRoot = isInside(cwd, root) ? cwd : root;
  const isWanted = (name: string): boolean =>
    config
      ? isTestPath(name, testRoot) && owningTsconfig(index, name) === config
      : isTestPath(name, testRoot) || !isJavaScriptFile(name);
  for (const name of filesUnder(index, root, (directory) => belongsToProject(index, config, directory))) {
    if (!rootNames.has(name) && isWanted(name)) rootNames.add(name);
  }
  return rootNames;
}

function belongsToProject(index: TsconfigIndex, config: Tsconfig | undefined, directory: string): boolean {
  if (directory === config?.options.outDir) return false;
  const markers = config ? ['tsconfig.json', 'jsconfig.json'] : ['tsconfig.json', 'jsconfig.json', 'package.json'];
  return !markers.some((marker) => index.disk.fileExists(`${directory}/${marker}`));
}

function optionsFor(index: TsconfigIndex, config: Tsconfig | undefined, directory: string): ts.CompilerOptions {
  const base: ts.CompilerOptions = config?.options ?? {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolveJsonModule: true,
    experimentalDecorators: true,
    strict: true,
  };
  return {
    ...base,
    types: typesFor(index, base.types, directory),
    jsx: base.jsx ?? ts.JsxEmit.Preserve,
    allowJs: true,
    allowNonTsExtensions: true,
    maxNodeModuleJsDepth: 0,
    noEmit: true,
    noResolve: false,
    // Otherwise the parts of a union come in the order in which earlier files met them. TypeScript 5 ignores this.
    stableTypeOrdering: true,
  };
}

function typesFor(index: TsconfigIndex, listed: string[] | undefined, directory: string): string[] | undefined {
  // TypeScript 5 loads every `@types` package unless told otherwise. TypeScript 6 has to be asked.
  if (!listed) return ts.versionMajorMinor.startsWith('5.') ? undefined : ['*'];
  if (listed.some((name) => /jest|jasmine|mocha|vitest|bun|\*/.test(name))) return listed;
  // A list that was written for production code lacks the test runner.
  const isInstalled = (name: string): boolean =>
    [...directoriesUpFrom(directory)].some((each) => index.disk.directoryExists(`${each}/node_modules/@types/${name}`));
  return [...new Set([...listed, ...TEST_TYPINGS.filter(isInstalled)])];
}
