import { stubbedSubjects, type When } from '../src/judge/design/stubbed-subjects';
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
  options: {
    schema: {
      when: {
        type: 'string',
        enum: ['itself', 'asserted', 'reached'],
        description:
          "`itself` reports a stub whose own call is asserted on; `asserted` also one whose value shows in what the test asserts; `reached` any that the subject's code can call.",
      },
    },
    defaults: { when: 'asserted' as When },
  },
  *check(model, { when }) {
    for (const { stub, exercised, subject } of stubbedSubjects(model, when)) {
      const { name, nameNode } = stub;
      yield {
        at: nameNode,
        messageId: exercised === name ? 'onlyTheStub' : 'stubbed',
        data: { name, subject, exercised },
      };
    }
  },
});
