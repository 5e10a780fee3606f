import ts from '#typescript';
import { peeksAtState, privateUse, type PrivateUse } from '../src/judge/design/private-uses';
import { nameOfType } from '../src/compare/types';
import { isForced } from '../src/trace/forced';
import type { Model } from '../src/link/model';
import { createRule } from '../src/report/create-rule';
import { hasComment, isIdentifierName, replace, type TextEdit } from '../src/report/edits';
import { isAccess, unwrap, walk } from '../src/syntax/expressions';
import { isExpectedToFail } from '../src/syntax/suppressions';

const VERBS = {
  read: 'reads',
  check: 'reads',
  call: 'calls',
  write: 'writes',
  stub: 'spies on',
  configure: 'spies on',
};

/** Goes through the getter instead. The cast stays if the code around it may depend on its type. */
function throughGetter(model: Model, { use: { node, how }, getter }: PrivateUse): TextEdit[] | undefined {
  if (!getter || how !== 'read' || !isAccess(node) || !isIdentifierName(getter.name)) return undefined;
  // The edit would drop a comment, or leave an `@ts-expect-error` with nothing to expect.
  if (hasComment(model.file.text, node) || isExpectedToFail(node)) return undefined;
  const bare = unwrap(node.expression);
  const isFree = ts.isCallExpression(node.parent) && model.tracer.meaningOf(node.parent)?.does === 'expect';
  let isView = false;
  walk(node.expression, (part) => void (isView ||= ts.isTypeLiteralNode(part)));
  const dropsCast = (isFree || isView) && ts.isIdentifier(bare) && !isForced(model.tracer, bare);
  if (
    !dropsCast &&
    !(model.checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Any) &&
    ts.isPropertyAccessExpression(node)
  )
    return undefined;
  const receiver = (dropsCast ? bare : node.expression).getText();
  return [
    replace(node, `${receiver}${node.questionDotToken ? '?.' : '.'}${getter.name}${getter.isMethod ? '()' : ''}`),
  ];
}

/** To the compiler, a class that is a default export is called `default`. */
function nameOfClass({ checker }: Model, type: ts.Type): string {
  const symbol = type.getSymbol();
  return ts.getNameOfDeclaration(symbol?.valueDeclaration)?.getText() ?? symbol?.name ?? nameOfType(checker, type);
}

export default createRule({
  name: 'no-private-access',
  description: 'Disallow reading, writing, calling or spying on private and protected members in tests',
  type: 'suggestion',
  hasSuggestions: true,
  messages: {
    peek: 'This test {{verb}} `{{name}}`, which is {{visibility}} in `{{owner}}`. {{advice}}',
    useGetter: 'Use the public `{{getter}}`.',
  },
  options: {
    schema: {
      only: {
        type: 'string',
        enum: ['any', 'state'],
        description: '`state` reports only reading a field, once for each field in a file.',
      },
      allowProtected: { type: 'boolean', description: 'Allow protected members.' },
      allowWrites: { type: 'boolean', description: 'Allow assigning to a member, as when a test resets state.' },
      allow: {
        type: 'array',
        items: { type: 'string' },
        uniqueItems: true,
        description: 'Members to allow, each as `name` or `Class.name`.',
      },
    },
    defaults: { only: 'any' as 'any' | 'state', allowProtected: false, allowWrites: false, allow: [] as string[] },
  },
  *check(model, { only, allowProtected, allowWrites, allow }) {
    const peeked = new Set<unknown>();
    for (const use of model.facts.memberUses.toSorted((one, other) => one.nameNode.pos - other.nameNode.pos)) {
      const found = privateUse(model, use);
      if (!found) continue;
      const { name, how } = use;
      const { visibility, getter } = found;
      const owner = nameOfClass(model, found.owner);
      if ((allowProtected && visibility === 'protected') || (allowWrites && how === 'write')) continue;
      const prefixes = ['', `${owner}.`, `${found.owner.getSymbol()?.name}.`];
      if (prefixes.some((prefix) => allow.includes(prefix + name))) continue;
      const field = found.member.valueDeclaration ?? found.member;
      if (only === 'state' && (peeked.has(field) || !peeksAtState(model, found))) continue;
      peeked.add(field);
      const advice =
        getter && how === 'read'
          ? `Use the public \`${getter.name}\` instead.`
          : 'Observe what the object does through its public members, or pass in a spy.';
      yield {
        at: use.nameNode,
        messageId: 'peek',
        data: { verb: VERBS[how], name, visibility, owner, advice },
        suggest: [{ messageId: 'useGetter', data: { getter: getter?.name ?? '' }, edits: throughGetter(model, found) }],
      };
    }
  },
});
