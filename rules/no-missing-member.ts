import ts from '#typescript';
import { nameOfType } from '../src/compare/types';
import { describePlace } from '../src/judge/elsewhere';
import { incompleteClasses } from '../src/judge/members/incomplete-classes';
import { missingMembers, type MissingMember } from '../src/judge/members/missing-members';
import { upheld } from '../src/judge/verdict';
import type { Model } from '../src/link/model';
import { createRule } from '../src/report/create-rule';
import { distinct } from '../src/report/distinct';
import { addProperty, insertAt, propertyKey, quote, type TextEdit } from '../src/report/edits';
import { describeNeed } from '../src/report/evidence';
import { listOf } from '../src/report/wording';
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

const OPEN_TYPES = [ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.NeverKeyword];

/** Whether the compiler surely takes any member in a literal. Asking it for the contextual type can take minutes. */
function isUntyped(literal: ts.Node): boolean {
  const outer = outermost(literal);
  const { parent } = outer;
  if (isCast(outer)) {
    const isOpenCast = (node: ts.Node): boolean | 'quit' =>
      (isCast(node) && OPEN_TYPES.includes(node.type.kind)) || (node === outer && 'quit');
    return ts.findAncestor(literal, isOpenCast) !== undefined;
  }
  if (ts.isPropertyAssignment(parent)) return isUntyped(parent.parent);
  return ts.isVariableDeclaration(parent) && (!parent.type || parent.type.kind === ts.SyntaxKind.AnyKeyword);
}

/** A cast of a partial literal compiles only if the real type fits the literal, which rules out `never` and a mock's type. */
function isUnderCast(literal: ts.Node): boolean {
  const outer = outermost(literal);
  return isCast(outer) || (ts.isPropertyAssignment(outer.parent) && isUnderCast(outer.parent.parent));
}

function add(model: Model, { owner: node, name, how }: MissingMember): TextEdit[] | undefined {
  const isCalled = how === 'calls';
  const key = propertyKey(name);
  if (ts.isClassLike(node)) {
    // What a class implements dictates the member's type.
    const type = node.heritageClauses && !isJavaScript(model.file) ? ': any' : '';
    return [insertAt(node.members.pos, isCalled ? ` ${key}()${type} {}` : ` ${key}${type} = {};`)];
  }
  if (ts.isObjectLiteralExpression(node)) {
    const value = isCalled ? newMock(model) : '{}';
    // A framework's mock fits any function, but a typed literal would not accept `{}` or an empty function.
    const fits = (value.endsWith('()') && !isUnderCast(node)) || isJavaScript(model.file) || isUntyped(node);
    const operand = value.includes('=>') ? `(${value})` : value;
    return addProperty(node, `${key}: ${fits ? value : `${operand} as ${isUnderCast(node) ? 'any' : 'never'}`}`);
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
    incomplete: '`{{name}}` stands for the whole of `{{type}}`{{place}}, but has no {{names}}.',
    add: 'Add `{{name}}`.',
  },
  options: {
    schema: {
      incomplete: {
        type: 'boolean',
        description: 'Also report a class that stands for a whole interface and lacks a part, used or not.',
      },
      when: {
        type: 'string',
        enum: ['sure', 'used'],
        description:
          '`sure` reports what the test surely needs; `used` adds what it may need, and fields that a stubbed result lacks.',
      },
    },
    defaults: { incomplete: false, when: 'sure' as 'sure' | 'used' },
  },
  *check(model, { when, incomplete }) {
    const used = when === 'used';
    const missing = distinct(upheld(missingMembers(model, used), { used }), ({ owner, name }) => [owner, name]);
    for (const { node, type, names, site } of upheld(incomplete ? incompleteClasses(model) : [], { incomplete })) {
      const others = names.filter((name) => !missing.some((each) => each.owner === node && each.name === name));
      if (others.length === 0 || !node.name) continue;
      const data = {
        name: node.name.text,
        type: nameOfType(model.checker, type),
        place: ts.isHeritageClause(site.parent) ? '' : ` in ${describePlace(model, site)}`,
        names: listOf(others, 'or'),
      };
      yield { at: node.name, messageId: 'incomplete', data };
    }

    for (const found of missing) {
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
