import { detachedDoubles } from '../src/judge/calls/detached';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { unwrap } from '../src/syntax/expressions';
import { echoes, unrunCallbacks } from '../src/judge/effects/unfailing-assertions';
import { labelOf } from '../src/recognise/handovers';
import { describePlace } from '../src/judge/elsewhere';

export default createRule({
  name: 'no-detached-double',
  description: 'Disallow assertions on a double that no production code could make fail',
  type: 'problem',
  messages: {
    detached:
      '`{{name}}` never leaves the test, so this assertion cannot fail. Hand the double to the code under test.',
    echo: 'This test calls its own mock of `{{name}}` and runs no production code, so this assertion cannot fail. Call the code that uses `{{name}}`, or do not mock it.',
    unrun:
      'The only call of `{{name}}` is in the callback that {{place}} gives to `{{runner}}`, and that double never runs it, so this assertion cannot fail. Make the double call it.',
  },
  *check(model) {
    for (const uncalled of upheld(detachedDoubles(model))) {
      yield { at: uncalled, messageId: 'detached', data: { name: unwrap(uncalled).getText().replace(/\s+/g, '') } };
    }
    for (const { at, name } of upheld(echoes(model))) yield { at, messageId: 'echo', data: { name } };
    for (const { at, call } of upheld(unrunCallbacks(model)))
      yield {
        at,
        messageId: 'unrun',
        data: { name: labelOf(at), runner: labelOf(call.expression), place: describePlace(model, call) },
      };
  },
});
