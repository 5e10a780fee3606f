import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { countOf } from '../../compare/arity';
import { statOf } from '../../program/change-detection';
import { absolutePath } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import { assertInstalled } from '../check/installed';
import { lintTests } from '../check/lint';
import { testsAround } from '../check/selection';
import { readText } from '../check/text-files';
import { Workspace } from '../check/workspace';
import { Inquiry } from './inquiry';
import { describeLine } from './wording';

/** A column is allowed, so that a place can be pasted from a report. */
const PLACE = /^(.+?):(\d+)(?::\d+)?$/;

function readPlace([place = '', ...others]: readonly string[], cwd: string): { fileName: string; line: number } {
  const [, name, digits] = PLACE.exec(place) ?? [];
  if (name === undefined || others.length > 0)
    throw new SetupError('Name one line of a test, as in `safe-doubles explain test/oven.test.ts:12`.');
  if (!statOf(absolutePath(cwd, name))?.isFile()) throw new SetupError(`There is no file ${name}. Correct the path.`);
  const fileName = absolutePath(fs.realpathSync(absolutePath(cwd, name)));
  const { length } = readText(fileName)
    .text.replace(/\r?\n$/, '')
    .split(/\r\n?|\n/);
  const line = Number(digits);
  if (line < 1 || line > length)
    throw new SetupError(`${name} has no line ${line}. It has ${countOf(length, 'line')}.`);
  return { fileName, line };
}

export async function explain(args: string[]): Promise<number> {
  const options = { config: { type: 'string', short: 'c' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const workspace = new Workspace(absolutePath(process.cwd()));
  const { fileName, line } = readPlace(positionals, workspace.cwd);
  const name = path.relative(workspace.cwd, fileName);

  const inquiry = new Inquiry(line);
  const { tests } = await testsAround(workspace, [fileName], { ...values, fix: false, probe: inquiry.rule });
  const test = tests.find((each) => each.fileName === fileName);
  if (!test) {
    throw new SetupError(
      `No safe-doubles rule applies to ${name}. Name a line of a test or its helper, or add the file to a preset's \`files\`.`,
    );
  }
  assertInstalled([fileName], workspace.cwd);
  await inquiry.readConfig(test);
  const [result] = await lintTests([test]);
  if (!result || !inquiry.answer) {
    const reason = result?.messages.find(({ fatal, messageId }) => fatal || messageId === 'setup');
    throw new SetupError(`${name} cannot be checked${reason ? `. Line ${reason.line}: ${reason.message}` : '.'}`);
  }
  console.log(describeLine(name, line, inquiry.answer, result));
  return 0;
}
