import { unloadedMocks } from '../src/judge/modules/unloaded-mocks';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-unloaded-mock',
  description: 'Disallow mocking a module that the test can never load',
  type: 'problem',
  messages: {
    unloaded:
      'Nothing that this test loads imports `{{path}}`, so this mock replaces nothing. Mock the module that the code uses now, or remove it.',
  },
  *check(model) {
    for (const { specifier, path } of upheld(unloadedMocks(model)))
      yield { at: specifier, messageId: 'unloaded', data: { path } };
  },
});
