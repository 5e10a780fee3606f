import ts from '#typescript';
import { missingModules } from '../src/judge/modules/missing-module';
import { upheld } from '../src/judge/verdict';
import { asSeenFrom } from '../src/recognise/module-loads';
import { createRule } from '../src/report/create-rule';
import { quote, replace } from '../src/report/edits';
import { didYouMean } from '../src/report/wording';

export default createRule({
  name: 'no-nonexistent-module',
  description: 'Disallow mocking a module path that resolves to nothing',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    absent: '`{{path}}` resolves to no module, so this mock replaces nothing.{{advice}}',
    case: '`{{path}}` differs in letter case from the file, so this mock replaces nothing where case matters.{{advice}}',
    unexported: '`{{path}}` is not in its package’s `exports` or `imports`, so this mock replaces nothing.{{advice}}',
    gone: '`{{path}}` resolves to no module, so the doubles of its exports stand for nothing.{{advice}}',
    usePath: 'Mock `{{path}}` instead.',
  },
  *check(model) {
    for (const { mock, ...missing } of upheld(missingModules(model))) {
      const { specifier, isImport, writtenFrom = model.file } = mock;
      if (isImport) {
        const data = { path: mock.path, advice: ' Import them from where they are now.' };
        if (missing.reason === 'absent') yield { at: specifier, messageId: 'gone', data };
        continue;
      }
      const asWritten = (path: string): string => asSeenFrom(writtenFrom, model.file, path);
      const path = asWritten(mock.path);
      const intended = missing.intended ? [asWritten(missing.intended)] : [];
      yield {
        at: specifier,
        messageId: missing.reason,
        data: { path, advice: didYouMean(intended) || ' Correct the path, or remove the mock.' },
        suggest: intended.map((meant) => ({
          messageId: 'usePath' as const,
          data: { path: meant },
          edits: ts.isStringLiteralLike(specifier)
            ? [replace(specifier, quote(meant, specifier.getText()[0]))]
            : undefined,
        })),
      };
    }
  },
});
