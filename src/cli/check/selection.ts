import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../../program/change-detection';
import { absolutePath, isCodeFile } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import type { CheckArguments } from './arguments';
import { testsDependingOn } from './dependents';
import { Diff } from './diff';
import { Linters, type ConfiguredTest, type LinterOptions } from './linters';
import { isAtOrInside, projectAround, type Workspace } from './workspace';

export interface Selection {
  readonly tests: readonly ConfiguredTest[];
  readonly diff: Diff | undefined;
}

/** The tests that the command line asks for. */
export async function selectTests(workspace: Workspace, given: CheckArguments): Promise<Selection> {
  const { diff, names } = readChanges(workspace, given);
  const paths = names.map((name) => locate(workspace, name, diff));
  if (diff?.files.size === 0) return { tests: [], diff };

  const around = await testsAround(workspace, paths, given);
  let tests = paths.length > 0 ? testsDependingOn(around.files, around.tests) : around.tests;
  if (diff) tests = testsDependingOn([...diff.files], tests);
  return { tests, diff };
}

/** Every test that could depend on some absolute paths, and the files that those name. */
export async function testsAround(
  workspace: Workspace,
  paths: readonly string[],
  options: LinterOptions,
): Promise<{ tests: ConfiguredTest[]; files: string[] }> {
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
  const tests = await new Linters(workspace, options).testsAmong([...code]);
  if (tests.length === 0) throw new SetupError(describeLackOfTests([...scopes], options));
  return { tests, files: [...files, ...inFolders] };
}

function homeOf(fileName: string): string {
  return projectAround(path.dirname(fileName)) ?? path.dirname(fileName);
}

function readChanges({ repository, cwd }: Workspace, given: CheckArguments): { diff?: Diff; names: readonly string[] } {
  if (!given.changed) return { names: given.paths };
  if (repository instanceof SetupError) throw repository;
  const { ref = 'HEAD', mayBePath } = given.changed;
  const isPath = mayBePath && !repository.commitOf(ref) && statOf(path.resolve(cwd, ref)) !== undefined;
  return { diff: new Diff(repository, isPath ? 'HEAD' : ref), names: isPath ? [ref, ...given.paths] : given.paths };
}

/** Imports resolve to real paths, so a link must be followed to meet them. */
function locate({ cwd }: Workspace, name: string, diff: Diff | undefined): string {
  const fileName = absolutePath(cwd, name);
  if (statOf(fileName)) return absolutePath(fs.realpathSync(fileName));
  if (diff?.files.has(fileName)) return fileName;
  throw new SetupError(`There is no file or folder ${name}. Correct the path; for a deleted file, use --changed.`);
}

function describeLackOfTests(scopes: readonly string[], { config }: LinterOptions): string {
  return config === undefined
    ? `Found no tests in ${scopes.join(', ')}. Run the command in a project that has files such as a.test.ts, a.spec.js ` +
        'or test/a.ts. For other names, set `files` on a preset in an ESLint config.'
    : `${config} turns on no safe-doubles rule for any file in ${scopes.join(', ')}. Add a preset to it, and check ` +
        'that its `files` match your tests.';
}
