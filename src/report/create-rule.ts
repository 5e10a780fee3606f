import type { Rule } from 'eslint';
import ts from '#typescript';
import type { Model } from '../link/model';
import { inStage, setRunStatistics } from '../program/run-statistics';
import { SetupError } from '../program/setup-error';
import { isStackOverflow } from '../program/stack-overflow';
import { docsUrl } from './docs-url';
import type { TextEdit } from './edits';
import { modelFor } from './file-model';
import { observerOf, subjectOf, type FindingData, type Observed } from './observer';

export const TOO_DEEP =
  'This file is nested too deeply to check: in an expression, in a type, or in a circle or a chain of many hundreds of imports. Shorten that, or ignore the file.';

export interface Suggestion<MessageId extends string> {
  messageId: MessageId;
  data?: FindingData;
  /** Undefined where no safe edit exists; the suggestion is then left out. */
  edits: readonly TextEdit[] | undefined;
}

export interface Finding<MessageId extends string> {
  /** A node of the linted file. */
  at: ts.Node;
  messageId: MessageId;
  data?: FindingData;
  /** Only an edit that cannot change what a test does. */
  fix?: readonly TextEdit[];
  suggest?: readonly Suggestion<MessageId>[];
}

export interface RuleDefinition<MessageId extends string, Options extends object> {
  name: string;
  description: string;
  /** `problem` for a double that contradicts the code; `suggestion` for advice on design. */
  type: 'problem' | 'suggestion';
  hasSuggestions?: boolean;
  fixable?: 'code';
  messages: Record<MessageId, string>;
  /** A JSON schema for each option, and the defaults. */
  options?: { schema: Record<keyof Options, object>; defaults: Options };
  check(model: Model, options: Options): Iterable<Finding<NoInfer<MessageId>>>;
}

/** Makes an ESLint rule of a function from the model to findings. */
export function createRule<MessageId extends string, Options extends object = Record<string, never>>(
  definition: RuleDefinition<MessageId, Options>,
): Rule.RuleModule {
  const { name, description, type, hasSuggestions, fixable, messages, options } = definition;
  return {
    meta: {
      type,
      docs: { description, url: docsUrl(name) },
      ...(hasSuggestions && { hasSuggestions }),
      ...(fixable && { fixable }),
      messages: { ...messages, setup: '{{problem}}' },
      schema: options ? [{ type: 'object', properties: options.schema, additionalProperties: false }] : [],
      ...(options && { defaultOptions: [options.defaults] }),
    },
    create: (context) => ({
      'Program:exit'(): void {
        try {
          setRunStatistics(observerOf(context)?.statistics);
          const model = modelFor(context);
          const chosen = { ...options?.defaults, ...(context.options[0] as object | undefined) } as Options;
          // A place in another file would be read as one in this file.
          const findWith = (more: object): Iterable<Finding<string>> =>
            model ? [...definition.check(model, { ...chosen, ...more })].filter(({ at }) => model.owns(at)) : [];
          inStage('verdicts', () => reportAll(context, name, findWith));
        } catch (error) {
          const problem = describeFailure(error);
          if (problem === undefined) throw error;
          context.report({ loc: { line: 1, column: 0 }, messageId: 'setup', data: { problem } });
        }
      },
    }),
  };
}

/** The message for a failure that is no bug. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof SetupError) return error.message;
  // The compiler's own recursion has no limit that could be set beforehand.
  return isStackOverflow(error) ? TOO_DEEP : undefined;
}

/** Reports what the chosen options find, and then what each wider set of options that an observer asks for adds. */
function reportAll(
  context: Rule.RuleContext,
  rule: string,
  findWith: (more: object) => Iterable<Finding<string>>,
): void {
  const observer = observerOf(context);
  const observed: Observed[] = [];
  const reported = new Set<string>();
  const rounds = new Map<string, number>();
  for (const [round, more] of [{}, ...(observer?.widerOptions(rule) ?? [])].entries()) {
    for (const finding of findWith(more)) {
      const { at, messageId, data = {} } = finding;
      const start = at.getStart();
      const [key, subject] = [`${start} ${messageId} ${JSON.stringify(data)}`, `${start} ${subjectOf(data)}`];
      if (reported.has(key) || (rounds.get(subject) ?? round) < round) continue;
      reported.add(key);
      rounds.set(subject, round);
      report(context, round === 0 ? finding : { ...finding, fix: undefined });
      if (observer) observed.push({ ...context.sourceCode.getLocFromIndex(start), messageId, data, round });
    }
  }
  observer?.note(rule, observed);
}

function report(context: Rule.RuleContext, { at, messageId, data, fix, suggest = [] }: Finding<string>): void {
  const { sourceCode } = context;
  const [start, end] = rangeOf(at);
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId,
    data: data as Record<string, string>,
    // A host writes back the text that it decoded, which has lost any byte that is not UTF-8.
    ...(fix && !sourceCode.text.includes('\uFFFD') && { fix: () => fix.map(asFix) }),
    suggest: suggest.flatMap(({ edits, ...wording }) =>
      edits ? { ...(wording as { messageId: string }), fix: () => edits.map(asFix) } : [],
    ),
  });
}

function asFix({ start, end, text }: TextEdit): Rule.Fix {
  return { range: [start, end], text };
}

/** A squiggle under a whole function or object hides the code, so only its first line gets one. */
function rangeOf(node: ts.Node): [number, number] {
  const start = node.getStart();
  if (ts.isTemplateLiteral(node)) return [start, node.end];
  const lineBreak = node.getText().search(/[\r\n]/);
  return [start, lineBreak === -1 ? node.end : start + lineBreak];
}
