import ts from '#typescript';
import { nonexistentExports } from '../src/judge/modules/nonexistent-exports';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { removeDeadStubsOption, withDeadStubFixes } from '../src/report/dead-stub-fixes';
import { renameMember } from '../src/report/edits';
import { didYouMean } from '../src/report/wording';

export default createRule({
  name: 'no-nonexistent-export',
  description: 'Disallow module mocks that supply a name which the module does not export',
  type: 'problem',
  hasSuggestions: true,
  fixable: 'code',
  messages: {
    nonexistent: '`{{name}}` is not exported by `{{path}}`.{{advice}}',
    elsewhere: '`{{name}}` is not exported by `{{path}}`; `{{home}}` exports it.{{advice}}',
    onlyType: '`{{name}}` is only a type in `{{path}}`, so no code can read it from the mock. Remove it.{{advice}}',
    rename: 'Rename to `{{name}}`.',
  },
  options: { schema: removeDeadStubsOption, defaults: { removeDeadStubs: false } },
  check(model, { removeDeadStubs }) {
    const strays = upheld(model.shared(nonexistentExports));
    const findings = strays.map(({ member, at, specifier, isOnlyType, home, nearest }) => {
      // Renaming a manual mock's declaration would break the references to it.
      const isKey =
        at === member.nameNode && ts.isObjectLiteralExpression(member.node.parent) && member.name !== 'default';
      return {
        at,
        messageId: isOnlyType ? 'onlyType' : home ? 'elsewhere' : 'nonexistent',
        data: {
          name: member.name,
          path: specifier,
          home: home ?? '',
          advice: isOnlyType || home ? '' : didYouMean(nearest) || ' Remove it from the mock.',
        },
        suggest: (isKey && !home && !isOnlyType ? nearest : []).map((name) => ({
          messageId: 'rename' as const,
          data: { name },
          edits: renameMember(at, name),
        })),
      } as const;
    });
    const stubs = (removeDeadStubs ? strays : []).map(({ member, specifier }) => ({
      member,
      originals: [model.project.moduleSymbol(specifier, model.file)],
    }));
    return withDeadStubFixes(model, findings, stubs);
  },
});
