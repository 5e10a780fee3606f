import type { Rule } from 'eslint';
import type ts from 'typescript';
import { Model } from '../doubles/model';
import { projectOf } from '../doubles/project';
import { typedFileOf } from '../program/typed-file';
import { readSettings } from './settings';

/** Text without any of this has no double, no cast, and no helper that could hold one. */
const MAY_HAVE_DOUBLES =
  /\b(?:vi|vitest|jest|sinon|jasmine|as|any|class|satisfies|provide|Reflect|require|import)\b|mock|spy|stub|fake|@ts-|\[['"`]/i;

/** ESLint lints one file at a time, so one model is enough to keep. */
let latest: { sourceCode: object; model?: Model } | undefined;

/** The file's model, built for the first rule that asks. A set-up error is thrown to that rule alone. */
export function modelFor(context: Rule.RuleContext): Model | undefined {
  const { sourceCode } = context;
  if (latest?.sourceCode === sourceCode) return latest.model;
  latest = { sourceCode };

  const { aliases } = readSettings(context.settings);
  if (!MAY_HAVE_DOUBLES.test(sourceCode.text) && !context.filename.includes('__mocks__')) return undefined;
  const { cwd, filename: fileName } = context;
  const parserProgram =
    (sourceCode.parserServices as { program?: ts.Program | null } | undefined)?.program ?? undefined;
  const { program, sourceFile } = typedFileOf({ fileName, text: sourceCode.text, cwd, parserProgram, aliases });
  latest.model = new Model(projectOf(program, { cwd, aliases }), sourceFile);
  return latest.model;
}
