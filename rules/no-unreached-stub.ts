import { bypassedResults } from '../src/judge/calls/bypassed-results';
import { unreachedStubs, untakenResults } from '../src/judge/calls/unreached-stubs';
import { describePlace } from '../src/judge/elsewhere';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-unreached-stub',
  description: 'Disallow giving a result to a stub that the code under test never calls',
  type: 'problem',
  messages: {
    unreached:
      'Nothing under test calls `{{name}}` through this stub, so its result is never used. Stub what the code calls now, or remove it.',
    otherArguments:
      'No call of `{{name}}` has the arguments that this result is for. {{place}} calls it with others, and gets no result.',
    otherMember:
      'This test never calls `{{name}}`, so this result is not used. {{place}} calls `{{called}}` on the same double, and gets no result.',
  },
  *check(model) {
    const unreached = upheld(unreachedStubs(model));
    for (const { nameNode, name } of unreached) yield { at: nameNode, messageId: 'unreached', data: { name } };

    for (const { at, name } of upheld(untakenResults(model))) yield { at, messageId: 'unreached', data: { name } };
    for (const { at, name, called, calledAt } of upheld(bypassedResults(model))) {
      if (unreached.some((stub) => stub.name === name)) continue;
      const data = { name, called, place: describePlace(model, calledAt) };
      yield { at, messageId: name === called ? 'otherArguments' : 'otherMember', data };
    }
  },
});
