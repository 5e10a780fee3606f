import { callMismatch, implementationMismatches, listMismatch } from '../src/judge/calls/arities';
import { missingCallbacks } from '../src/judge/calls/missing-callbacks';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-arity-mismatch',
  description:
    'Disallow implementations, expectations and calls with a number of arguments that the original never has',
  type: 'problem',
  messages: {
    implementation:
      '`{{signature}}` takes {{takes}}, but this implementation declares {{count}}. Remove the parameters that never arrive.{{origin}}',
    expectation: '`{{signature}}` takes {{takes}}, so this expectation of {{count}} can never match.',
    stub: '`{{signature}}` takes {{takes}}, so this stub for {{count}} can never apply.',
    callback: '`{{signature}}` takes {{takes}}, so there is no argument at index {{index}} to call back.',
    call: '`{{signature}}` takes {{takes}}, but this call passes {{count}}.',
  },
  *check(model) {
    const { argumentLists, forcedCalls } = model.facts;
    const found = [
      ...implementationMismatches(model),
      ...argumentLists.flatMap((list) => listMismatch(model, list) ?? []),
      ...forcedCalls.flatMap((call) => callMismatch(model, call) ?? []),
    ];
    for (const { at, of, ...data } of found) yield { at, messageId: of, data };
    for (const { at, ...data } of missingCallbacks(model)) yield { at, messageId: 'callback', data };
  },
});
