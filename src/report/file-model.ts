import type { Rule } from 'eslint';
import type ts from 'typescript';
import { Model } from '../link/model';
import { projectOf } from '../program/project';
import { inStage } from '../program/run-statistics';
import { typedFileOf } from '../program/typed-file';
import { observerOf } from './observer';
import { readSettings } from './settings';

/** A host hands over a component's script alone, or its markup too. Neither is a test. */
const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** Hosts lint one file at a time, so one model is enough. The tree tells files apart: oxlint has one `sourceCode` for all. */
let latest: { sourceCode: object; tree: object; model?: Model } | undefined;

/** The file's model, built for the first rule that asks. A set-up error is thrown to that rule alone. */
export function modelFor(context: Rule.RuleContext): Model | undefined {
  const { sourceCode } = context;
  if (latest?.tree === sourceCode.ast) return latest.model;
  const isOxlint = latest?.sourceCode === sourceCode;
  latest = { sourceCode, tree: sourceCode.ast };

  const { aliases } = readSettings(context.settings);
  if (COMPONENT.test(context.filename)) return undefined;
  const { cwd, filename: fileName } = context;
  const parserProgram =
    (sourceCode.parserServices as { program?: ts.Program | null } | undefined)?.program ?? undefined;
  const { program, sourceFile } = inStage('program', () =>
    typedFileOf({
      fileName,
      text: sourceCode.text,
      cwd,
      parserProgram,
      aliases,
      interleaves: isOxlint,
      focus: observerOf(context)?.focus,
    }),
  );
  latest.model = inStage('doubles', () => new Model(projectOf(program, { cwd, aliases }), sourceFile));
  return latest.model;
}
