import ts from 'typescript';
import { describePlace } from '../src/judge/elsewhere';
import { missingMembers, type MissingMember } from '../src/judge/members/missing-members';
import type { Model } from '../src/link/model';
import { createRule } from '../src/report/create-rule';
import { addProperty, insertAt, propertyKey, quote, type TextEdit } from '../src/report/edits';
import { isJavaScript, isCast, outermost, unwrap } from '../src/syntax/expressions';
import { declaredName } from '../src/syntax/functions';

/** A mock made the way that the file makes its others: `vi.fn()`, `sandbox.stub()`. */
function newMock(model: Model): string {
  const made = model.tracer
    .made('mock')
    .find(({ node, stubs }) => !stubs && model.owns(node) && ts.isCallExpression(node));
  const maker = made && (made.node as ts.CallExpression).expression.getText();
  return maker && /^(vi|jest|sinon|jasmine)\.\w+$|^mock\.fn$/.test(maker) ? `${maker}()` : '() => {}';
}

function add(model: Model, { double: { node }, name, need }: MissingMember): TextEdit[] | undefined {
  const key = propertyKey(name);
  if (ts.isClassLike(node)) return [insertAt(node.members.pos, need.isCalled ? ` ${key}() {}` : ` ${key} = {};`)];
  if (ts.isObjectLiteralExpression(node)) {
    // A typed literal would not accept an untyped stand-in.
    const outer = outermost(node);
    const isLoose = isJavaScript(model.file) || !model.checker.getContextualType(node)?.getProperty(name);
    const suffix =
      isLoose || (isCast(outer) && /\b(any|unknown|never)\b/.test(outer.getText().slice(node.getWidth())))
        ? ''
        : ' as never';
    const value = need.isCalled ? newMock(model) : '{}';
    return addProperty(node, `${key}: ${suffix && value.startsWith('(') ? `(${value})` : value}${suffix}`);
  }
  const last = (ts.isCallExpression(node) ? node.arguments : [])
    .map(unwrap)
    .find(ts.isArrayLiteralExpression)
    ?.elements.at(-1);
  return last && need.isCalled ? [insertAt(last.end, `, ${quote(name)}`)] : undefined;
}

export default createRule({
  name: 'no-missing-member',
  description: 'Disallow partial doubles that lack a member which the code under test uses',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    missing:
      'This double has no `{{name}}`, which {{place}} {{verb}}. That throws a TypeError, and a `catch` may hide it.',
    add: 'Add `{{name}}`.',
  },
  *check(model) {
    for (const found of missingMembers(model)) {
      const { double, argument, name, need } = found;
      const isHere = model.owns(double.node);
      yield {
        at: isHere ? ((ts.isClassLike(double.node) ? declaredName(double.node) : undefined) ?? double.node) : argument,
        messageId: 'missing',
        data: { name, place: describePlace(model, need.at), verb: need.isCalled ? 'calls' : 'reads from' },
        suggest: [{ messageId: 'add', data: { name }, edits: isHere ? add(model, found) : undefined }],
      };
    }
  },
});
