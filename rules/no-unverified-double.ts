import ts from '#typescript';
import { census, REASONS, type CountedDouble } from '../src/judge/design/census';
import { guessOriginal } from '../src/judge/design/likely-original';
import type { Model } from '../src/link/model';
import { createRule, type Suggestion } from '../src/report/create-rule';
import { hasComment, insertAt, replace } from '../src/report/edits';
import { accessOn, isCast, isJavaScript, outermost } from '../src/syntax/expressions';
import { occurrences } from '../src/syntax/file-index';
import { libraryTypeName } from '../src/trace/wrapper-types';

function typedForms(model: Model, { node, value }: CountedDouble): Suggestion<'useTypedForm'>[] {
  const outer = outermost(node);
  if (isJavaScript(model.file)) return [];
  if (value?.kind === 'object') {
    const original = guessOriginal(model, value);
    const form = `satisfies Partial<${original}>`;
    const isSafe = original && !ts.isTypeAssertionExpression(node.parent);
    return isSafe ? [{ messageId: 'useTypedForm', data: { form }, edits: [insertAt(node.end, ` ${form}`)] }] : [];
  }
  const cast = !value && isCast(node.parent) ? node.parent.type : undefined;
  const isMockCast = cast && libraryTypeName(model.checker, cast) === 'Mock' && !hasComment(model.file.text, outer);
  const owner = ['vi', 'jest'].find((name) =>
    occurrences(model.file, name).some((word) => ts.isIdentifier(word) && accessOn(word)),
  );
  if (!isMockCast || !owner || !(model.checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any)) return [];
  const form = `${owner}.mocked`;
  return [{ messageId: 'useTypedForm', data: { form }, edits: [replace(outer, `${form}(${node.getText()})`)] }];
}

function adviceOn({ file }: Model, { value, unlinked }: CountedDouble): string {
  if (unlinked === 'unknown-module') return 'Install its typings, or add its alias to the settings.';
  if (isJavaScript(file)) return 'Give the real code that it meets a type, or make it with `fake(T)`.';
  if (unlinked === 'untyped-target')
    return 'Give that a type, and reach a mocked export through `vi.mocked` or `jest.mocked`.';
  return value?.kind === 'mock'
    ? 'Name the function that it stands for in a type argument or an annotation.'
    : 'Name its original with `satisfies Partial<T>`, or make it with `fake(T)`.';
}

export default createRule({
  name: 'no-unverified-double',
  description: 'Disallow doubles that nothing can check because no original can be found',
  type: 'suggestion',
  hasSuggestions: true,
  messages: {
    unverified: 'Nothing can check this double, because {{reason}}. {{advice}}',
    useTypedForm: 'Use `{{form}}`.',
  },
  *check(model) {
    for (const double of model.shared(census)) {
      const { node, unlinked, isInner } = double;
      if (!unlinked || isInner || (unlinked === 'unknown-module' && !needsChecking(model, node))) continue;
      yield {
        at: node,
        messageId: 'unverified',
        data: { reason: REASONS[unlinked], advice: adviceOn(model, double) },
        suggest: typedForms(model, double),
      };
    }
  },
});

/** A virtual module has no original by design, and a mock without a factory supplies nothing. */
function needsChecking({ moduleMocks }: Model, specifier: ts.Node): boolean {
  return moduleMocks.some(
    (mock) =>
      mock.specifier === specifier &&
      !mock.virtual &&
      Boolean(mock.exports?.members.length) &&
      !/^\w+:|\.(s?css|less|svg|png|jpe?g)$/.test(mock.path),
  );
}
