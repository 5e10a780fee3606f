import { arityMismatches } from '../src/judge/calls/arities';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-arity-mismatch',
  description:
    'Disallow implementations, expectations and calls with a number of arguments that the original never has',
  type: 'problem',
  messages: {
    implementation:
      '`{{signature}}` takes {{takes}}, but this implementation declares {{count}}. Remove the parameters that never arrive.{{origin}}',
    expectation: '`{{signature}}` takes {{takes}}, so this expectation of {{count}} can never match.{{consequence}}',
    stub: '`{{signature}}` takes {{takes}}, so this stub for {{count}} can never apply.',
    callback: '`{{signature}}` takes {{takes}}, so there is no argument at index {{count}} to call back.',
    call: '`{{signature}}` takes {{takes}}, but this call passes {{count}}.',
  },
  *check(model) {
    for (const { at, of, isDenial, ...data } of upheld(arityMismatches(model))) {
      const consequence = isDenial ? ' The test denies it, so the assertion cannot fail.' : '';
      yield { at, messageId: of, data: { ...data, consequence } };
    }
  },
});
