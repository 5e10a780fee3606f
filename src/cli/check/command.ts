import { setChangedCode } from '../../program/changed-code';
import { absolutePath } from '../../program/file-paths';
import { setRunStatistics } from '../../program/run-statistics';
import { readArguments } from './arguments';
import { loadFormat, summaryOf } from './formats';
import { assertInstalled } from './installed';
import { lintTests } from './lint';
import { newUseTest } from './new-uses';
import { selectTests } from './selection';
import { Statistics } from './statistics';
import { Workspace } from './workspace';

export async function check(args: string[]): Promise<number> {
  const given = readArguments(args);
  const workspace = new Workspace(absolutePath(process.cwd()));
  const format = await loadFormat(given.format, workspace);
  const { tests, diff } = await selectTests(workspace, given);
  assertInstalled(
    tests.map(({ fileName }) => fileName),
    workspace.cwd,
  );
  setChangedCode(diff && newUseTest(diff));
  const statistics = given.stats ? new Statistics() : undefined;
  setRunStatistics(statistics);
  const results = await lintTests(tests);

  const report = await format(results);
  if (report) console.log(report);
  const withoutTests = diff?.files.size === 0 ? 'Nothing has changed.' : 'No test is affected.';
  // Any other format is for a program to read.
  const say = given.format === 'stylish' ? console.log : console.error;
  say(tests.length === 0 ? withoutTests : summaryOf(results));
  if (statistics) console.error(statistics.describe(workspace.cwd));
  return results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}
