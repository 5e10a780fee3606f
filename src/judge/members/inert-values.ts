import ts from '#typescript';
import type { Model } from '../../link/model';
import { calledPath, contains, isAccess, unwrap } from '../../syntax/expressions';

/** Classes of the standard library whose constructors do nothing but make the object. */
const PLAIN_CLASSES = new Set(['Map', 'Set', 'WeakMap', 'WeakSet', 'Date', 'Error']);

const MOST_DEPTH = 20;

/** Whether evaluating an entry of an object, list or class does nothing but make its value. Unknown code may do anything. */
export function isInert(model: Model, node: ts.Node, depth = 0): boolean {
  if (depth > MOST_DEPTH) return false;
  const all = (parts: readonly ts.Node[] = []): boolean => parts.every((part) => isInert(model, part, depth + 1));
  const isMember = ts.isObjectLiteralElement(node) || ts.isClassElement(node);
  if (isMember && node.name && ts.isComputedPropertyName(node.name)) return false;
  if (ts.canHaveDecorators(node) && ts.getDecorators(node)) return false;
  if (ts.isPropertyDeclaration(node)) return all(node.initializer && [node.initializer]);
  if (ts.isPropertyAssignment(node)) return all([node.initializer]);
  if (ts.isShorthandPropertyAssignment(node) || ts.isFunctionLike(node)) return true;
  if (!ts.isExpression(node)) return false;
  const value = unwrap(node);
  if (value !== node) return all([value]);
  if (ts.isObjectLiteralExpression(value)) return all(value.properties);
  if (ts.isArrayLiteralExpression(value)) return all(value.elements);
  if (ts.isPrefixUnaryExpression(value)) return value.operator === ts.SyntaxKind.MinusToken && all([value.operand]);
  if (ts.isClassExpression(value)) return !value.heritageClauses && value.members.length === 0;
  if (ts.isPropertyAccessExpression(value)) return isEnumMember(model, value);
  if (ts.isNewExpression(value)) return isPlainClass(model, value.expression) && all(value.arguments);
  if (ts.isCallExpression(value)) return all(value.arguments) && isInertCall(model, value, depth);
  return ts.isLiteralExpression(value) || ts.isIdentifier(value) || isKeywordValue(value);
}

function isKeywordValue({ kind }: ts.Node): boolean {
  return [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(kind);
}

function isEnumMember({ checker }: Model, access: ts.PropertyAccessExpression): boolean {
  return ((checker.getSymbolAtLocation(access.name)?.flags ?? 0) & ts.SymbolFlags.EnumMember) !== 0;
}

function isPlainClass({ checker, project }: Model, name: ts.Expression): boolean {
  const home = checker.getSymbolAtLocation(name)?.valueDeclaration?.getSourceFile();
  return PLAIN_CLASSES.has(name.getText()) && home !== undefined && project.program.isSourceFileDefaultLibrary(home);
}

/** A call that makes a free-standing mock, or that configures one which was made in the same expression. */
function isInertCall(model: Model, call: ts.CallExpression, depth: number): boolean {
  if (calledPath(call) === 'Promise.resolve') return true;
  const values = model.tracer.valuesOf(call);
  const isOwnMock =
    values.length > 0 && values.every((value) => value.kind === 'mock' && !value.stubs && contains(call, value.node));
  if (!isOwnMock) return false;
  if (model.tracer.meaningOf(call)?.does === 'make-function') return true;
  let receiver = unwrap(call.expression);
  while (isAccess(receiver)) receiver = unwrap(receiver.expression);
  return ts.isCallExpression(receiver) && isInert(model, receiver, depth + 1);
}
