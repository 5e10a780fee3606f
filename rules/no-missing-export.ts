import path from 'node:path';
import { placeholderFor } from '../src/report/export-placeholder';
import { missingExports } from '../src/judge/modules/missing-exports';
import { createRule } from '../src/report/create-rule';
import { addProperty, propertyKey } from '../src/report/edits';
import { lineOf } from '../src/syntax/expressions';

interface Options {
  when: 'loaded' | 'used';
}

export default createRule<'load' | 'link' | 'use' | 'add', Options>({
  name: 'no-missing-export',
  description: 'Disallow module mocks that omit an export which the code under test needs',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    load: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} uses while it loads. Add it to the mock.',
    link: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} imports. Add it to the mock.',
    use: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} uses. Add it to the mock.',
    add: 'Add `{{name}}` to the mock.',
  },
  options: {
    schema: {
      when: {
        type: 'string',
        enum: ['loaded', 'used'],
        description: '`loaded` reports what must fail; `used` adds any use by a module that the test imports directly.',
      },
    },
    defaults: { when: 'loaded' },
  },
  *check(model, { when }) {
    for (const { mock, name, neededAt, moment } of missingExports(model, when === 'used')) {
      const file = path
        .relative(model.project.options.cwd, neededAt.getSourceFile().fileName)
        .replaceAll(path.sep, '/');
      const [literal, other] = mock.exports?.values.filter((value) => value.kind === 'object') ?? [];
      // node:test takes the default export as an option of its own, not as a key.
      const canAdd = literal && !other && model.owns(literal.node) && !(mock.runner === 'node' && name === 'default');
      const property = (): string => `${propertyKey(name)}: ${placeholderFor(model.checker, mock, name)}`;
      yield {
        at: mock.specifier,
        messageId: moment,
        data: { path: mock.path, name, place: `\`${file}:${lineOf(neededAt)}\`` },
        suggest: [
          { messageId: 'add', data: { name }, edits: canAdd ? addProperty(literal.node, property()) : undefined },
        ],
      };
    }
  },
});
