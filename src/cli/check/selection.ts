import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../../program/change-detection';
import { absolutePath, isCodeFile } from '../../program/file-paths';
import type { Focus } from '../../program/focus';
import { SetupError } from '../../program/setup-error';
import type { CheckArguments } from './arguments';
import { testsDependingOn, type Graphs } from './dependents';
import { Diff } from './diff';
import { focused } from './focus';
import { Linters, type ConfiguredTest, type LinterOptions } from './linters';
import { reachOf, type Reach } from './reach';
import type { Tree } from './tree';
import { isAtOrInside, projectAround, type Workspace } from './workspace';

export interface Selection extends Reach<ConfiguredTest> {
  /** All the files that were considered. */
  readonly code: readonly string[];
  /** The tests among those. */
  readonly all: readonly ConfiguredTest[];
  readonly focuses: ReadonlyMap<ConfiguredTest, Focus>;
}

/** The tests that some paths and a diff select. Both name the work tree's files. */
export async function selectTests(
  tree: Tree,
  paths: readonly string[],
  diff: Diff | undefined,
  options: LinterOptions,
): Promise<Selection> {
  const copyOf = (fileName: string): string => tree.copyOf(fileName);
  const { tests, files, code } = await testsAround(tree.workspace, paths.map(copyOf), options);
  const graphs: Graphs = new Map();
  const selection = (affected: readonly ConfiguredTest[], nearby: readonly ConfiguredTest[]): Selection => ({
    affected,
    nearby,
    code,
    all: tests,
    focuses: focused([...affected, ...nearby], graphs),
  });
  const named = paths.length > 0 ? testsDependingOn(files, tests, graphs) : tests;
  if (!diff) return selection(named, []);

  // The first graphs, where there are any, have all the tests for their roots.
  const { affected, nearby } = reachOf(diff, [...diff.files], copyOf, named, paths.length > 0 ? undefined : graphs);
  // A changed file among the paths also selects the tests whose verdicts read it without an import.
  const changed = [...diff.files].filter((name) => paths.some((each) => isAtOrInside(each, name)));
  const isNamed = new Set(named);
  const beyond = changed.length > 0 && named.length < tests.length ? reachOf(diff, changed, copyOf, tests) : undefined;
  const others = [...(beyond?.affected ?? []), ...(beyond?.nearby ?? [])].filter((each) => !isNamed.has(each));
  return selection(affected, [...nearby, ...others]);
}

/** Every test that could depend on some absolute paths, and the files that those name. */
export async function testsAround(
  workspace: Workspace,
  paths: readonly string[],
  options: LinterOptions,
): Promise<{ tests: ConfiguredTest[]; files: string[]; code: string[] }> {
  const folders = paths.filter((each) => statOf(each)?.isDirectory());
  const files = paths.filter((each) => !folders.includes(each));
  // A file may be used anywhere in its repository. A folder is also a way to say where to look.
  const scopes = new Set([
    ...(paths.length === 0 ? [workspace.project] : []),
    ...folders.map((folder) => (isAtOrInside(workspace.project, folder) ? workspace.project : folder)),
    ...files.map((file) => (isAtOrInside(workspace.root, file) ? workspace.root : homeOf(file))),
  ]);
  const inFolders = folders.flatMap((folder) => workspace.codeUnder(folder));
  const code = new Set([
    ...[...scopes].flatMap((scope) => workspace.codeUnder(scope)),
    ...inFolders,
    ...files.filter((file) => isCodeFile(file) && statOf(file)),
  ]);
  const linters = new Linters(workspace, options);
  const tests = await linters.testsAmong([...code]);
  if (tests.length === 0) throw linters.firstFault ?? new SetupError(describeLackOfTests([...scopes], options));
  return { tests, files: [...files, ...inFolders], code: [...code] };
}

function homeOf(fileName: string): string {
  return projectAround(path.dirname(fileName)) ?? path.dirname(fileName);
}

/** The diff and the absolute paths that a command line names. */
export function readChanges(
  workspace: Workspace,
  given: CheckArguments,
): { diff?: Diff; ref?: string; paths: string[] } {
  const { repository, cwd } = workspace;
  if (!given.comparison) return { paths: given.paths.map((name) => locate(workspace, name, undefined)) };
  if (repository instanceof SetupError) throw repository;
  const { ref: word, mayBePath, isStaged } = given.comparison;
  const isPath =
    word !== undefined && mayBePath && !repository.commitOf(word) && statOf(path.resolve(cwd, word)) !== undefined;
  const [ref, names] = isPath ? [undefined, [word, ...given.paths]] : [word, given.paths];
  const diff = Diff.since(repository, ref ?? 'HEAD', isStaged);
  return { diff, ref, paths: names.map((name) => locate(workspace, name, diff)) };
}

/** Imports resolve to real paths, so a link must be followed to meet them. */
function locate({ cwd }: Workspace, name: string, diff: Diff | undefined): string {
  const fileName = absolutePath(cwd, name);
  if (diff?.files.has(fileName)) return fileName;
  if (statOf(fileName)) return absolutePath(fs.realpathSync(fileName));
  throw new SetupError(
    `There is no file or folder ${name}. Correct the path; for a deleted file, use --new or --changed.`,
  );
}

function describeLackOfTests(scopes: readonly string[], { config }: LinterOptions): string {
  return config === undefined
    ? `Found no tests in ${scopes.join(', ')}. Run the command in a project that has files such as a.test.ts, a.spec.js ` +
        'or test/a.ts. For other names, set `files` on a preset in an ESLint config.'
    : `${config} turns on no safe-doubles rule for any file in ${scopes.join(', ')}. Add a preset to it, and check ` +
        'that its `files` match your tests.';
}
