import { needsOfStandIn } from '../src/judge/modules/stand-ins';
import { describePlace } from '../src/judge/elsewhere';
import { placeholderFor } from '../src/report/export-placeholder';
import { missingExports } from '../src/judge/modules/missing-exports';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { distinct } from '../src/report/distinct';
import { addProperty, propertyKey } from '../src/report/edits';
import { describeNeed } from '../src/report/evidence';

interface Options {
  when: 'loaded' | 'used';
}

export default createRule<'load' | 'link' | 'use' | 'standIn' | 'add', Options>({
  name: 'no-missing-export',
  description: 'Disallow module mocks that omit an export which the code under test needs',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    load: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} uses while it loads. Add it to the mock.',
    link: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} imports. Add it to the mock.',
    use: 'The mock of `{{path}}` lacks `{{name}}`, which {{need}}. Add it to the mock.',
    standIn: 'This stand-in lacks `{{name}}`, which {{need}}. Export it.',
    add: 'Add `{{name}}` to the mock.',
  },
  options: {
    schema: {
      when: {
        type: 'string',
        enum: ['loaded', 'used'],
        description: '`loaded` reports what the test surely needs; `used` adds what it may need.',
      },
    },
    defaults: { when: 'loaded' },
  },
  *check(model, { when }) {
    for (const need of distinct(upheld(needsOfStandIn(model)), ({ place, name }) => [place, name])) {
      const data = { name: need.name, need: describeNeed(`\`${describePlace(model, need.at)}\``, need) };
      yield {
        at: need.place,
        messageId: 'standIn',
        data,
      };
    }
    const used = when === 'used';
    for (const found of distinct(upheld(missingExports(model, used), { used }), ({ mock, name }) => [mock, name])) {
      const { mock, name, neededAt, how, loading, swallowed } = found;
      const place = `\`${describePlace(model, neededAt)}\``;
      const [literal, other] = mock.exports?.values.filter((value) => value.kind === 'object') ?? [];
      // node:test takes the default export as an option of its own, not as a key.
      const canAdd = literal && !other && model.owns(literal.node) && !(mock.runner === 'node' && name === 'default');
      const property = (): string => `${propertyKey(name)}: ${placeholderFor(model.checker, mock, name)}`;
      yield {
        at: mock.specifier,
        messageId: how === 'imports' ? 'link' : loading && !swallowed ? 'load' : 'use',
        data: { path: mock.path, name, place, need: describeNeed(place, found) },
        suggest: [
          { messageId: 'add', data: { name }, edits: canAdd ? addProperty(literal.node, property()) : undefined },
        ],
      };
    }
  },
});
