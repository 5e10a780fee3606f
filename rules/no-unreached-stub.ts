import { unreachedStubs } from '../src/judge/calls/unreached-stubs';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-unreached-stub',
  description: 'Disallow giving a result to a stub that the code under test never calls',
  type: 'problem',
  messages: {
    unreached:
      'Nothing under test calls `{{name}}` through this stub, so its result is never used. Stub what the code calls now, or remove it.',
  },
  *check(model) {
    for (const { nameNode, name } of unreachedStubs(model))
      yield { at: nameNode, messageId: 'unreached', data: { name } };
  },
});
