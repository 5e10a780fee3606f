import { statOf } from '../../program/change-detection';
import { isCodeFile } from '../../program/file-paths';
import type { RunStatistics } from '../../program/run-statistics';
import type { SetupError } from '../../program/setup-error';
import { Causes } from './causes';
import type { Diff } from './diff';
import type { Finding } from './finding';
import { lintEach, type Linted } from './lint';
import { Linters, type ConfiguredTest } from './linters';
import { matchFindings } from './matching';
import { Suppressions } from './suppressions';
import { Tree } from './tree';

export interface Compared {
  readonly diff: Diff;
  /** Where the tests were linted. */
  readonly tree: Tree;
  /** All the code that the tests were chosen from. */
  readonly code: readonly string[];
  readonly config: string | undefined;
  readonly statistics?: RunStatistics;
}

/** Of the findings after a change, those that it caused: those that linting the version before it does not give. */
export async function newFindings(after: readonly Linted[], compared: Compared): Promise<Set<Finding>> {
  const { diff, tree } = compared;
  const causes = new Causes(diff, tree.original.root);
  const suppressions = new Suppressions();
  const mayBeNew = (linted: Linted): Finding[] =>
    suppressions
      .remaining(linted)
      .filter(
        (each) => each.standing === 'configured' || causes.hasCaused(each, tree.originalOf(linted.test.settings.cwd)),
      );
  const candidates = new Map(after.map((each) => [each, mayBeNew(each)]));
  const inQuestion = after.filter((each) => candidates.get(each)?.length);
  if (inQuestion.length === 0) return new Set();

  const old = new Tree(tree.original, diff.before);
  try {
    const { before, unknown } = await lintBefore(old, inQuestion, after, compared, causes);
    const oldTests = new Map(before.flatMap(({ test, findings }) => findings.map((each) => [each, test])));
    const matches = matchFindings(
      [...oldTests.keys()],
      after.flatMap(({ findings }) => findings),
      causes,
    );
    const wasShown = new Set(before.flatMap((each) => suppressions.remaining(each)));
    const isNew = (finding: Finding, test: ConfiguredTest): boolean => {
      const match = matches.get(finding);
      const oldTest = match && oldTests.get(match);
      if (!match || !oldTest) return finding.standing === 'configured' || !unknown.has(finding.fileName);
      // Lowering a count in the suppressions file says that the errors are mended.
      const { ruleId } = finding.message;
      const isUncovered = suppressions.recorded(test, ruleId) < suppressions.recorded(oldTest, ruleId);
      return (
        finding.standing === 'configured' && match.fileName === finding.fileName && !wasShown.has(match) && isUncovered
      );
    };
    return new Set([...candidates].flatMap(([{ test }, findings]) => findings.filter((each) => isNew(each, test))));
  } finally {
    old.remove();
  }
}

/** Lints the files in question as they were, and those that their code can have come from. */
async function lintBefore(
  old: Tree,
  inQuestion: readonly Linted[],
  after: readonly Linted[],
  { diff, tree, code, config, statistics }: Compared,
  causes: Causes,
): Promise<{ before: Linted[]; unknown: Set<string> }> {
  const wanted = new Set(inQuestion.map(({ test }) => tree.originalOf(test.fileName)));
  const unknown = new Set<string>();
  const complaints = new Set<string>();
  const onFault = ({ message }: SetupError, files: readonly string[]): void => {
    const names = files.map((name) => old.originalOf(name)).filter((name) => wanted.has(name));
    for (const name of names) unknown.add(name);
    if (names.length > 0) complaints.add(old.restorePaths(message));
  };
  const names = new Set([...code.map((name) => tree.originalOf(name)), ...[...diff.files].filter(isCodeFile)]);
  const files = [...names].map((name) => old.copyOf(name)).filter((name) => statOf(name)?.isFile());
  const linters = new Linters(old.workspace, { config: old.configFor(config), fix: false, isSilent: true, onFault });
  const tests = await linters.testsAmong(files);
  const lint = async (isChosen: (fileName: string) => boolean): Promise<Linted[]> => {
    const chosen = tests.filter(({ fileName }) => isChosen(old.originalOf(fileName)));
    const options = { isForDiff: true, label: 'Comparing', onFault, statistics };
    return (await lintEach(chosen, options)).map((each) => old.restore(each));
  };

  const before = await lint((name) => wanted.has(name));
  const now = after.flatMap(({ findings }) => findings).filter(({ fileName }) => wanted.has(fileName));
  const matches = matchFindings(
    before.flatMap(({ findings }) => findings),
    now,
    causes,
  );
  const mayHaveMoved = now.some((each) => !matches.has(each) && causes.isChanged(each.fileName));
  if (mayHaveMoved) before.push(...(await lint((name) => !wanted.has(name) && causes.isChanged(name))));
  for (const complaint of complaints)
    console.error(
      `Some tests could not be checked as they were before the change, so all their findings count as new. ${complaint}`,
    );
  return { before, unknown };
}
