import ts from '#typescript';
import {
  assignmentTo,
  calledPath,
  callOf,
  callTaking,
  isAccess,
  nameNodeOf,
  outermost,
} from '../../syntax/expressions';
import type { Word } from '../../syntax/file-index';

/** A place where code reaches for a member by its name. */
export interface MemberReference {
  readonly word: Word;
  /** The access, the element of a pattern, the `in` test, or the call that is given the name. */
  readonly node: ts.Node;
  readonly how: 'calls' | 'reads' | 'writes' | 'tests';
  /** The expression or the pattern whose member it is. The checker gives a type for either. */
  readonly receiver: ts.Expression | ts.ObjectBindingPattern;
}

/** Functions of the language that take an object and then the name of a member. */
const REFLECTION = new Map<string | undefined, MemberReference['how']>([
  ['Object.defineProperty', 'writes'],
  ['Reflect.defineProperty', 'writes'],
  ['Reflect.set', 'writes'],
  ['Reflect.get', 'reads'],
  ['Reflect.has', 'tests'],
  ['Object.hasOwn', 'tests'],
]);

/** What a word does with a member, if it names one of some object. */
export function memberReferenceAt(word: Word): MemberReference | undefined {
  const outer = outermost(word);
  const { parent } = outer;
  if (isAccess(parent)) {
    const isName = nameNodeOf(parent) === word && ts.isPropertyAccessExpression(parent) === ts.isIdentifier(word);
    const how = assignmentTo(parent) ? 'writes' : callOf(parent) ? 'calls' : 'reads';
    return isName ? { word, node: parent, how, receiver: parent.expression } : undefined;
  }
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    if ((parent.propertyName ?? parent.name) !== word || parent.dotDotDotToken) return undefined;
    const holder = parent.parent.parent;
    const source = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    return { word, node: parent, how: 'reads', receiver: source ?? parent.parent };
  }
  if (ts.isObjectLiteralElement(parent) && parent.name === word) return keyReference(word, parent);
  if (ts.isIdentifier(word)) return undefined;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword && parent.left === outer)
    return { word, node: parent, how: 'tests', receiver: parent.right };
  if (!ts.isCallExpression(parent) || parent.arguments[1] !== outer) return undefined;
  const how = REFLECTION.get(calledPath(parent));
  const [receiver] = parent.arguments;
  return how && receiver && { word, node: parent, how, receiver };
}

/** A key in `({ key } = object)`, `Object.assign(object, { key })` or `Object.defineProperties(object, { key })`. */
function keyReference(word: Word, node: ts.ObjectLiteralElement): MemberReference | undefined {
  const taken = assignmentTo(node.parent);
  if (taken) return { word, node, how: 'reads', receiver: taken.right };
  const call = callTaking(node.parent);
  const path = call && ts.isCallExpression(call) ? calledPath(call) : undefined;
  const receiver = call?.arguments?.[0];
  const isCopied = path === 'Object.assign' || path === 'Object.defineProperties';
  return isCopied && receiver && receiver !== outermost(node.parent)
    ? { word, node, how: 'writes', receiver }
    : undefined;
}
