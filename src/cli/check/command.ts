import { absolutePath } from '../../program/file-paths';
import { readArguments } from './arguments';
import { runCheck, type Outcome } from './checking';
import { loadFormat, summaryOf } from './output/formats';
import { Statistics } from './statistics';
import { Workspace } from './workspace';

export async function check(args: string[]): Promise<number> {
  const given = readArguments(args);
  const workspace = new Workspace(absolutePath(process.cwd()));
  const format = await loadFormat(given.format, workspace);
  const statistics = given.stats ? new Statistics() : undefined;
  const found = await runCheck(workspace, given, statistics);
  const outcome = given.quiet ? withoutWarnings(found) : found;
  const { files, faults, diff } = outcome;
  const hasErrors = files.some(({ shown }) => shown.some(({ message }) => message.severity === 2));

  if (faults.length === 0 || files.some(({ shown }) => shown.length > 0)) {
    const report = await format(outcome);
    if (report) console.log(report);
    const withoutTests = diff?.files.size === 0 ? 'Nothing has changed.' : 'No test is affected.';
    // Any other format is for a program to read.
    const say = (given.format ?? 'stylish') === 'stylish' ? console.log : console.error;
    say(files.length === 0 ? withoutTests : summaryOf(files));
    if (hasErrors && given.comparison?.keepsOld === false) say(pointToUpdate(outcome));
  }
  if (statistics) console.error(statistics.describe(workspace.cwd));
  for (const fault of faults) console.error(fault);
  return faults.length > 0 ? 2 : Number(hasErrors);
}

function withoutWarnings(outcome: Outcome): Outcome {
  const files = outcome.files.map((each) => ({
    ...each,
    shown: each.shown.filter(({ message }) => message.severity === 2),
  }));
  return { ...outcome, files };
}

function pointToUpdate({ ref }: Outcome): string {
  const command = ['safe-doubles update', ref ?? []].flat().join(' ');
  return `\`${command}\` makes doubles follow a rename, a move, a removal or a new call, and lists what it leaves.`;
}
