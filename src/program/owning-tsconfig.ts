import path from 'node:path';
import ts from '#typescript';
import { directoriesUpFrom, isInside } from './file-paths';
import { SetupError } from './setup-error';
import type { Tsconfig, TsconfigIndex } from './tsconfig-index';

const FOR_TESTS = /[.-](?:specs?|tests?|jest|vitest|mocha|unit|e2e)[.-]/;

const isMain = (config: Tsconfig): boolean => /\/[tj]sconfig\.json$/.test(config.fileName);
const isForTests = (config: Tsconfig): boolean => FOR_TESTS.test(path.basename(config.fileName));

/**
 * The tsconfig whose options suit the file best: of those in the nearest directory that has any, one that
 * lists the file; else a test config further up that does; else the one that lists its closest neighbours.
 */
export function owningTsconfig(index: TsconfigIndex, fileName: string): Tsconfig | undefined {
  const lists = (config: Tsconfig): boolean => index.filesOf(config).has(fileName);
  let nearest: Tsconfig[] | undefined;
  for (const directory of directoriesUpFrom(path.dirname(fileName))) {
    const candidates = candidatesIn(index, directory);
    const owner = (nearest ? candidates.filter((each) => isForTests(each) && each.selectsFiles) : candidates).find(
      lists,
    );
    if (owner) return owner;
    if (candidates.some(isMain)) nearest ??= candidates;
  }
  return nearest && closestTo(index, fileName, nearest);
}

/** Test configs first, then the main one and those it refers to, then the rest. */
function candidatesIn(index: TsconfigIndex, directory: string): Tsconfig[] {
  const present = index.configsIn(directory);
  // Reversed, so that tsconfig.json comes before jsconfig.json.
  const ordered = new Set(present.filter(isMain).reverse());
  const hasMain = ordered.size > 0;
  for (const config of ordered) {
    for (const reference of config.references.filter(index.disk.fileExists)) ordered.add(index.configAt(reference));
  }
  for (const config of present) {
    if (config.selectsFiles || isForTests(config) || (!hasMain && config.options.paths)) ordered.add(config);
  }
  const nearby = [...ordered].filter((config) => config.directory === directory || !isMain(config));
  return [...new Set([...nearby.filter(isForTests), ...ordered])];
}

function closestTo(index: TsconfigIndex, fileName: string, candidates: Tsconfig[]): Tsconfig | undefined {
  const main = candidates.find(isMain);
  if (candidates.length === 1 || main?.fault) return main;
  for (const directory of directoriesUpFrom(path.dirname(fileName))) {
    const counts = candidates.map((config) => countInside(index, config, directory));
    const most = Math.max(...counts);
    if (most > 0) return main && counts[candidates.indexOf(main)] ? main : candidates[counts.indexOf(most)];
    if (directory === main?.directory) break;
  }
  return main;
}

const insideCounts = new WeakMap<Tsconfig, Map<string, number>>();

function countInside(index: TsconfigIndex, config: Tsconfig, directory: string): number {
  const counts = insideCounts.get(config) ?? new Map<string, number>();
  insideCounts.set(config, counts);
  const count = counts.get(directory) ?? [...index.filesOf(config)].filter((file) => isInside(directory, file)).length;
  counts.set(directory, count);
  return count;
}

export function assertUsable(config: Tsconfig, cwd: string): void {
  const { fault } = config;
  if (!fault) return;
  const name = path.relative(cwd, fault.file?.fileName ?? config.fileName).replaceAll(path.sep, '/');
  const line = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0).line;
  const place = line === undefined ? name : `${name}:${line + 1}`;
  const cause = ts.flattenDiagnosticMessageText(fault.messageText, ' ').replace(/\.?$/, '.');
  const cure = /not found|Cannot read file/.test(cause)
    ? 'Correct its `extends`, or install the package that it names.'
    : `Fix that file; \`tsc --showConfig -p ${name}\` shows when it is valid.`;
  throw new SetupError(`Cannot read types, because ${place} is broken: ${cause} ${cure}`);
}
