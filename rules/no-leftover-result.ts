import ts from '#typescript';
import { type TextEdit, hasComment, replace } from '../src/report/edits';
import { callOf, walk, unwrap, accessOn, calledName } from '../src/syntax/expressions';
import { writtenBy } from '../src/interpreter/ir/context';
import { createRule } from '../src/report/create-rule';
import { upheld } from '../src/judge/verdict';
import { leftoverResults } from '../src/judge/effects/leftover-results';
import { describePlace } from '../src/judge/elsewhere';

/** Takes the link out of its chain, or the statement out if that is all it does. */
function removal(told: ts.Node): TextEdit[] | undefined {
  const call = callOf(told.parent);
  if (!call || !ts.isPropertyAccessExpression(told.parent)) return undefined;
  const receiver = told.parent.expression;
  let isPlain = true;
  for (const argument of call.arguments)
    walk(
      argument,
      (node) => void (isPlain &&= !ts.isCallExpression(node) && !ts.isAwaitExpression(node) && !writtenBy(node)),
    );
  const inner = unwrap(receiver);
  const isChained = accessOn(call) ?? (ts.isCallExpression(inner) && calledName(inner) !== 'mocked');
  const isStatement = ts.isExpressionStatement(call.parent) && ts.isBlock(call.parent.parent);
  if (!isPlain || hasComment(call.getSourceFile().text, call) || !(isChained || isStatement)) return undefined;
  return [isChained ? { start: receiver.end, end: call.end, text: '' } : replace(call.parent, '')];
}

export default createRule({
  name: 'no-leftover-result',
  description: 'Disallow a result for one call that outlasts its test and reaches a later one',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    leftover:
      'No call in this test takes this result, so it stays queued, and the test at {{taker}} gets it instead of its own. Remove it, or reset the mock between tests: clearing keeps the queue.',
    remove: 'Remove the result.',
  },
  *check(model) {
    for (const { told, taker } of upheld(leftoverResults(model)))
      yield {
        at: told,
        messageId: 'leftover',
        data: { taker: describePlace(model, taker) },
        suggest: [{ messageId: 'remove', edits: removal(told) }],
      };
  },
});
