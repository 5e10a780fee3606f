import type { Rule } from 'eslint';
import type ts from 'typescript';
import { Model } from '../link/model';
import { projectOf } from '../program/project';
import { typedFileOf } from '../program/typed-file';
import { needsTypes } from './needs-types';
import { readSettings } from './settings';

/** ESLint lints one file at a time, so one model is enough to keep. */
let latest: { sourceCode: object; model?: Model } | undefined;

/** The file's model, built for the first rule that asks. A set-up error is thrown to that rule alone. */
export function modelFor(context: Rule.RuleContext): Model | undefined {
  const { sourceCode } = context;
  if (latest?.sourceCode === sourceCode) return latest.model;
  latest = { sourceCode };

  const { aliases } = readSettings(context.settings);
  if (!needsTypes(context.filename, sourceCode.text)) return undefined;
  const { cwd, filename: fileName } = context;
  const parserProgram =
    (sourceCode.parserServices as { program?: ts.Program | null } | undefined)?.program ?? undefined;
  const { program, sourceFile } = typedFileOf({ fileName, text: sourceCode.text, cwd, parserProgram, aliases });
  latest.model = new Model(projectOf(program, { cwd, aliases }), sourceFile);
  return latest.model;
}
