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
import { unmatchableDenials } from '../src/judge/calls/unmatchable-denials';
import { describeDenial } from '../src/report/denials';
import { describePlace } from '../src/judge/elsewhere';
import { wrongParameters } from '../src/judge/calls/stub-parameters';
import { plainName } from '../src/syntax/functions';
import { lineOf } from '../src/syntax/expressions';
import { wrongCallbackArguments } from '../src/judge/calls/callback-arguments';

export default createRule({
  name: 'no-argument-mismatch',
  description: 'Disallow arguments, expected or passed by a double, that the real call never has',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    unknownField: '`{{original}}` has no field {{name}}, so no call can match this argument.{{advice}}',
    mismatch: '`{{label}}` has the type `{{type}}`, so no call{{callee}} can match {{value}}.{{origin}}',
    unmatchable: 'The call at {{place}} {{difference}}, so no call can match and this assertion cannot fail. {{cure}}.',
    parameter:
      '{{place}} passes `{{type}}` as `{{name}}`, which line {{line}} treats as something else, so this stub does not answer as it was meant to. Match the parameters of the original.',
    callback:
      'The real `{{callback}}` gets `{{type}}` as `{{parameter}}`, never {{value}}, so {{place}} is tested with a call that cannot happen. Pass what the original does.',
    mend: '{{cure}}.',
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
    for (const found of upheld(unmatchableDenials(model))) {
      const { list, call } = found;
      // An argument that can never be right is the one mistake.
      if (wrong.some(({ role }) => role.expectation?.at === list.at)) continue;
      const { edits, ...words } = describeDenial(found);
      const data = { ...words, place: describePlace(model, call) };
      yield { at: list.at, messageId: 'unmatchable', data, suggest: [{ messageId: 'mend', data, edits }] };
    }
    for (const { at, use, argument, type } of upheld(wrongParameters(model))) {
      const shown = nameOfType(model.checker, model.checker.getBaseTypeOfLiteralType(type));
      yield {
        at,
        messageId: 'parameter',
        data: { name: plainName(at) ?? '{ … }', type: shown, place: describePlace(model, argument), line: lineOf(use) },
      };
    }
    for (const { at, callback, parameter, type, shape, use } of upheld(wrongCallbackArguments(model), options)) {
      const data = {
        callback,
        parameter,
        type: nameOfType(model.checker, type),
        value: describeShape(shape),
        place: describePlace(model, use.at),
      };
      yield { at, messageId: 'callback', data };
    }
  },
});
