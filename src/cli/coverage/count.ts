import fs from 'node:fs';
import path from 'node:path';
import type { Rule } from 'eslint';
import picomatch from 'picomatch';
import { census, type Reason } from '../../judge/design/census';
import { statOf } from '../../program/change-detection';
import { absolutePath } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import { modelFor } from '../../report/file-model';
import { lineOf } from '../../syntax/expressions';
import { Faults } from '../check/faults';
import { Linters } from '../check/linters';
import { inProjectOrder } from '../check/test-file';
import { readText } from '../check/text-files';
import { Workspace } from '../check/workspace';

export interface FileCoverage {
  file: string;
  found: number;
  unlinked: { line: number; reason: Reason }[];
  /** Why the file could not be checked at all. */
  problem?: string;
}

function countIn(context: Rule.RuleContext): FileCoverage {
  const file = context.filename;
  try {
    const model = modelFor(context);
    const doubles = model ? census(model) : [];
    const unlinked = doubles.flatMap(({ node, unlinked: reason }) => (reason ? [{ line: lineOf(node), reason }] : []));
    return { file, found: doubles.length, unlinked: unlinked.sort((a, b) => a.line - b.line) };
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return { file, found: 0, unlinked: [], problem: error.message };
  }
}

function filesNamedBy(workspace: Workspace, pattern: string): string[] {
  const fileName = absolutePath(workspace.cwd, pattern);
  const stats = statOf(fileName);
  const real = stats && absolutePath(fs.realpathSync(fileName));
  if (real) return stats.isDirectory() ? workspace.codeUnder(real) : [real];
  const { base, glob } = picomatch.scan(pattern.replaceAll(path.sep, '/'));
  const folder = absolutePath(workspace.cwd, base);
  const isMatch = picomatch(glob || '!**');
  const files = workspace.codeUnder(folder).filter((name) => isMatch(path.posix.relative(folder, name)));
  if (files.length === 0) throw new SetupError(`No file or folder matches ${pattern}. Correct the path.`);
  return files;
}

/** Counts the doubles in those of some files, folders and globs that `check` would lint, with the same settings. */
export async function countDoubles(patterns: readonly string[], config?: string): Promise<FileCoverage[]> {
  const workspace = new Workspace(absolutePath(process.cwd()));
  const named = new Set(patterns.flatMap((pattern) => filesNamedBy(workspace, pattern)));
  const faults = new Faults(workspace);
  const counted: FileCoverage[] = [];
  const probe: Rule.RuleModule = { create: (context) => ({ Program: () => void counted.push(countIn(context)) }) };
  const onFault = (fault: SetupError, files: readonly string[]): void =>
    faults.add(
      fault,
      files.filter((name) => named.has(name)),
    );
  const linters = new Linters(workspace, { config, fix: false, probe, isProbeAlone: true, onFault });
  const tests = await linters.testsAmong([...new Set([...workspace.codeUnder(workspace.project), ...named])]);
  const inOrder = inProjectOrder(tests.filter(({ fileName }) => named.has(fileName)));
  for (const { fileName, eslint } of inOrder) {
    const [result] = await eslint.lintText(readText(fileName).text, { filePath: fileName });
    const problem = result?.messages.find(({ fatal }) => fatal)?.message;
    if (problem !== undefined) counted.push({ file: path.normalize(fileName), found: 0, unlinked: [], problem });
  }
  const skipped = counted.filter(
    ({ file, problem }) => problem !== undefined && faults.isSkipped(absolutePath(file), problem),
  );
  for (const { file, problem } of skipped) faults.add(new SetupError(problem), [absolutePath(file)]);
  const [fault] = faults.messages(counted.length > skipped.length);
  if (fault !== undefined) throw new SetupError(fault);
  return counted.filter((each) => !skipped.includes(each)).sort((a, b) => a.file.localeCompare(b.file));
}
