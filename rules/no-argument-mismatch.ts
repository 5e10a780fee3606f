import { mismatches } from '../src/judge/values/mismatches';
import { upheld } from '../src/judge/verdict';
import { strayMembers } from '../src/judge/members/stray-members';
import { nameOfType } from '../src/compare/types';
import { describeShape } from '../src/compare/values';
import { createRule } from '../src/report/create-rule';
import { distinct } from '../src/report/distinct';
import { unreadOption } from '../src/report/evidence';
import { nameOfRole } from '../src/report/names';
import { editMessages, strayFindings } from '../src/report/stray-findings';

export default createRule({
  name: 'no-argument-mismatch',
  description: 'Disallow expected or stubbed arguments that the original can never receive',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    unknownField: '`{{original}}` has no field {{name}}, so no call can match this argument.{{advice}}',
    mismatch: '`{{label}}` has the type `{{type}}`, so no call{{callee}} can match {{value}}.{{origin}}',
    ...editMessages,
  },
  options: { schema: unreadOption, defaults: { unread: false } },
  *check(model, options) {
    yield* strayFindings(model, upheld(strayMembers(model, 'argument'), options), 'unknownField');

    const wrong = distinct(upheld(mismatches(model, 'expected'), options), ({ at }) => [at, '']);
    for (const { at, origin, role, shape } of wrong) {
      const { expectation } = role;
      const [original] = expectation ? model.originalsOf(expectation.targets, expectation.subject) : [];
      const data = {
        callee: original ? ` of \`${nameOfRole(model, original)}\`` : '',
        label: role.label,
        type: nameOfType(model.checker, role.type),
        value: describeShape(shape),
        origin,
      };
      yield { at, messageId: 'mismatch', data };
    }
  },
});
