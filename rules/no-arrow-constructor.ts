import ts from '#typescript';
import { arrowConstructors, cannedConstructors, type ArrowConstructor } from '../src/judge/calls/arrow-constructors';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { insertAt, type TextEdit } from '../src/report/edits';
import { calledName, callTaking, hasCast, isJavaScript, outermost } from '../src/syntax/expressions';
import { isAsync, mentionsReceiver } from '../src/syntax/functions';

/** A class, because formatters and `prefer-arrow-callback` turn a `function` back into an arrow. */
function asClass({ node, origin }: ArrowConstructor): TextEdit[] | undefined {
  if (origin || !ts.isArrowFunction(node) || isAsync(node) || node.typeParameters || node.type) return undefined;
  if (mentionsReceiver(node)) return undefined;
  const { body, parameters, equalsGreaterThanToken: arrow } = node;
  const isTyped = !isJavaScript(node.getSourceFile());
  const isBare = node.getStart() === parameters[0]?.getStart();
  // A constructor's parameters get no types from their surroundings.
  const untyped = isTyped ? parameters.filter(({ type, initializer }) => !type && !initializer) : [];
  const taker = callTaking(node);
  const isImplementation = taker && ts.isCallExpression(taker) && calledName(taker)?.startsWith('mockImplementation');
  const cast = isTyped && isImplementation && !hasCast(outermost(node) as ts.Expression) ? ' as never' : '';
  // `return` must not be the last word on its line.
  const [open, close] = ts.isBlock(body)
    ? ['', '']
    : body.getFullText().startsWith(` ${body.getText()}`)
      ? ['{ return', '; }']
      : ['{ return (', '); }'];
  return [
    insertAt(node.getStart(), `class { constructor${isBare ? '(' : ''}`),
    ...untyped.map((each) => insertAt(each.end, each.dotDotDotToken ? ': any[]' : ': any')),
    {
      start: arrow.pos,
      end: arrow.end,
      text: `${isBare ? ')' : ''}${arrow.getFullText().slice(0, -2)}${open}`.trimEnd(),
    },
    insertAt(node.end, `${close} }${cast}`),
  ];
}

export default createRule({
  name: 'no-arrow-constructor',
  description: 'Disallow doubling a class with a function that `new` throws on',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    bare: '`{{className}}` is a class, and `new` throws on {{what}}. Double it with a class.{{origin}}',
    throughMock:
      '`{{className}}` is a class, and this mock passes `new` on to {{what}}, which throws. Give the mock a class.{{origin}}',
    canned:
      '`{{className}}` is a class, and Vitest throws on `new` after `{{method}}`. Give the mock a class with `mockImplementation`.',
    useClass: 'Write it as a class.',
  },
  *check(model) {
    for (const found of upheld(arrowConstructors(model))) {
      const { at, node, className, origin, throughMock } = found;
      const what = ts.isArrowFunction(node) ? 'an arrow function' : isAsync(node) ? 'an async function' : 'a method';
      yield {
        at,
        messageId: throughMock ? 'throughMock' : 'bare',
        data: { className, what, origin },
        suggest: [{ messageId: 'useClass', edits: asClass(found) }],
      };
    }
    for (const { at, ...data } of upheld(cannedConstructors(model))) yield { at, messageId: 'canned', data };
  },
});
