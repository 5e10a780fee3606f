import { detachedDoubles } from '../src/judge/calls/detached';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { unwrap } from '../src/syntax/expressions';

export default createRule({
  name: 'no-detached-double',
  description: 'Disallow asserting that a double was not called when nothing could have called it',
  type: 'problem',
  messages: {
    detached:
      '`{{name}}` never leaves the test, so this assertion cannot fail. Hand the double to the code under test.',
  },
  *check(model) {
    for (const uncalled of upheld(detachedDoubles(model))) {
      yield { at: uncalled, messageId: 'detached', data: { name: unwrap(uncalled).getText().replace(/\s+/g, '') } };
    }
  },
});
