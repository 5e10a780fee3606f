import ts from 'typescript';
import { describePlace } from '../src/judge/elsewhere';
import { missingMembers, type MissingMember } from '../src/judge/members/missing-members';
import type { Model } from '../src/link/model';
import { createRule } from '../src/report/create-rule';
import { addProperty, insertAt, propertyKey, quote, type TextEdit } from '../src/report/edits';
import { describeNeed } from '../src/report/evidence';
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

function add(model: Model, { owner: node, name, how }: MissingMember): TextEdit[] | undefined {
  const isCalled = how === 'calls';
  const key = propertyKey(name);
  if (ts.isClassLike(node)) return [insertAt(node.members.pos, isCalled ? ` ${key}() {}` : ` ${key} = {};`)];
  if (ts.isObjectLiteralExpression(node)) {
    // A typed literal would not accept an untyped stand-in.
    const outer = outermost(node);
    const isLoose = isJavaScript(model.file) || !model.checker.getContextualType(node)?.getProperty(name);
    const suffix =
      isLoose || (isCast(outer) && /\b(any|unknown|never)\b/.test(outer.getText().slice(node.getWidth())))
        ? ''
        : ' as never';
    const value = isCalled ? newMock(model) : '{}';
    return addProperty(node, `${key}: ${suffix && value.startsWith('(') ? `(${value})` : value}${suffix}`);
  }
  const last = (ts.isCallExpression(node) ? node.arguments : [])
    .map(unwrap)
    .find(ts.isArrayLiteralExpression)
    ?.elements.at(-1);
  return last && isCalled ? [insertAt(last.end, `, ${quote(name)}`)] : undefined;
}

export default createRule({
  name: 'no-missing-member',
  description: 'Disallow partial doubles that lack a member which the code under test uses',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    missing: 'This double has no `{{name}}`, which {{need}}.',
    add: 'Add `{{name}}`.',
  },
  options: {
    schema: {
      when: {
        type: 'string',
        enum: ['sure', 'used'],
        description:
          '`sure` reports what the test surely needs; `used` adds what it may need, and fields that a stubbed result lacks.',
      },
    },
    defaults: { when: 'sure' as 'sure' | 'used' },
  },
  *check(model, { when }) {
    for (const found of missingMembers(model, when === 'used')) {
      const { owner, name, at, neededAt } = found;
      yield {
        at: (ts.isClassLike(at) ? declaredName(at) : undefined) ?? at,
        messageId: 'missing',
        data: { name, need: describeNeed(describePlace(model, neededAt), found) },
        suggest: [{ messageId: 'add', data: { name }, edits: model.owns(owner) ? add(model, found) : undefined }],
      };
    }
  },
});
