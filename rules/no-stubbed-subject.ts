import { stubbedSubjects } from '../src/judge/design/stubbed-subjects';
import { createRule } from '../src/report/create-rule';

export default createRule({
  name: 'no-stubbed-subject',
  description: 'Disallow replacing a method of the object whose behaviour the test asserts on',
  type: 'suggestion',
  messages: {
    stubbed:
      'This test replaces `{{name}}` on `{{subject}}` and then asserts on its `{{exercised}}`, so the real `{{name}}` never runs. Stub what `{{name}}` depends on instead.',
    onlyTheStub:
      'This test replaces `{{name}}` on `{{subject}}` and then asserts on that very call, so it tests only the stub. Assert on the code that uses it.',
  },
  *check(model) {
    for (const { stub, exercised, subject } of stubbedSubjects(model)) {
      const { name, nameNode } = stub;
      yield {
        at: nameNode,
        messageId: exercised === name ? 'onlyTheStub' : 'stubbed',
        data: { name, subject, exercised },
      };
    }
  },
});
