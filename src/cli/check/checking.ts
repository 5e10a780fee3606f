import type { Linter } from 'eslint';
import type { RunStatistics } from '../../program/run-statistics';
import { SetupError } from '../../program/setup-error';
import type { CheckArguments } from './arguments';
import { newFindings } from './comparison';
import type { Diff } from './diff';
import { Faults } from './faults';
import type { Finding } from './finding';
import { lintEach, type Linted } from './lint';
import { readChanges, selectTests } from './selection';
import { Suppressions } from './suppressions';
import { planOf } from './test-file';
import { Tree } from './tree';
import { Version } from './version';
import type { Workspace } from './workspace';

/** A file that was checked: all its findings, and those of them to report. */
export interface Checked extends Linted {
  readonly shown: readonly Finding[];
}

export interface Outcome {
  readonly files: readonly Checked[];
  /** Why some tests could not be checked. */
  readonly faults: readonly string[];
  readonly diff?: Diff;
  /** As the user gave it. */
  readonly ref?: string;
}

/** Does what a command line asks, short of printing it. */
export async function runCheck(
  workspace: Workspace,
  given: CheckArguments,
  statistics?: RunStatistics,
): Promise<Outcome> {
  const outcome = await checkOnce(workspace, given, statistics);
  const fixed = given.fix && outcome.diff ? await fixShown(outcome.files) : new Map<string, string>();
  if (fixed.size === 0) return outcome;
  const again = await checkOnce(workspace, given, statistics);
  const files = again.files.map((each) => ({
    ...each,
    result: { ...each.result, output: fixed.get(each.test.fileName) },
  }));
  return { ...again, files };
}

async function checkOnce(workspace: Workspace, given: CheckArguments, statistics?: RunStatistics): Promise<Outcome> {
  const { diff, ref, paths } = readChanges(workspace, given);
  if (diff?.files.size === 0) return { files: [], faults: [], diff };
  const tree = new Tree(workspace, diff?.after ?? Version.WORK_TREE);
  try {
    const faults = new Faults(tree.workspace);
    const onFault = (fault: SetupError, files: readonly string[]): void => faults.add(fault, files);
    const options = { config: tree.configFor(given.config), fix: given.fix && !diff, onFault };
    const { affected, nearby, code, all: among, focuses } = await selectTests(tree, paths, diff, options);
    // A change to an example alone must not stop a commit, but a user who names only that should hear of its fault.
    const tests = faults.checkable([...affected, ...nearby], diff && among);
    const linted = await lintEach(tests, { isForDiff: diff !== undefined, onFault, statistics, focuses });
    const all = linted.map((each) => tree.restore(each));
    const caused = diff && (await newFindings(all, { diff, tree, code, config: given.config, statistics }));

    const suppressions = new Suppressions();
    const isNearby = new Set<unknown>(nearby);
    const files = all.flatMap((each): Checked[] => {
      const keepsOld = (given.comparison?.keepsOld ?? true) && !isNearby.has(each.test);
      const isShown = (finding: Finding): boolean =>
        caused?.has(finding) || (keepsOld && finding.standing === 'configured');
      const shown = suppressions.remaining(each).filter(isShown);
      return shown.length > 0 || !isNearby.has(each.test) ? [{ ...each, shown }] : [];
    });
    return {
      files,
      faults: faults
        .messages(all.length > 0 || (diff !== undefined && among.some(planOf)))
        .map((each) => tree.restorePaths(each)),
      diff,
      ref,
    };
  } catch (error) {
    throw error instanceof SetupError ? new SetupError(tree.restorePaths(error.message), { cause: error }) : error;
  } finally {
    tree.remove();
  }
}

/** Fixes what is reported, and no old finding that is not. Gives each fixed file's new text. */
async function fixShown(files: readonly Checked[]): Promise<Map<string, string>> {
  const tests = files.flatMap(({ test, shown }) => {
    const fixable = new Set(shown.flatMap(({ message }) => (message.fix ? message.message : [])));
    const fix = ({ message }: Linter.LintMessage): boolean => fixable.has(message);
    return fixable.size > 0 ? { ...test, eslint: test.eslintWith({ fix }) } : [];
  });
  const linted = await lintEach(tests, { label: 'Fixing' });
  return new Map(
    linted.flatMap(({ test, result: { output } }) => (output === undefined ? [] : [[test.fileName, output]])),
  );
}
