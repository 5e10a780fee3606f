import ts from '#typescript';
import { isAccess, isAssignment, unwrap, type Access } from '../../syntax/expressions';
import { callMethod, callUnlessUnknown, forget } from './methods';
import { inDoubt, type Scope } from './scope';
import { concatenated, either, fieldOf, List, Table, truthOf, UNKNOWN, Unknown, type Static } from './values';

const { SyntaxKind } = ts;

export function evaluate(written: ts.Expression, scope: Scope): Static {
  const node = unwrap(written);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === SyntaxKind.TrueKeyword) return true;
  if (node.kind === SyntaxKind.FalseKeyword) return false;
  if (node.kind === SyntaxKind.NullKeyword) return null;
  if (node.kind === SyntaxKind.ImportKeyword) return scope.get('import');
  if (ts.isMetaProperty(node)) return scope.get('import.meta');
  if (ts.isIdentifier(node)) return scope.get(node.text);
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf('/');
    return regExpOf(node.text.slice(1, end), node.text.slice(end + 1));
  }
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.flatMap((span) => [scope.evaluate(span.expression), span.literal.text]);
    return parts.reduce(added, node.head.text);
  }
  if (ts.isArrayLiteralExpression(node)) return listOf(node.elements, scope);
  if (ts.isObjectLiteralExpression(node)) return objectOf(node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return scope.reading.functionOf(node, scope);
  if (ts.isAwaitExpression(node)) return scope.evaluate(node.expression);
  if (isAccess(node)) {
    const name = accessedName(node, scope);
    return name === undefined ? UNKNOWN : fieldOf(scope.evaluate(node.expression), name);
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return resultOf(node, scope);
  if (ts.isConditionalExpression(node)) {
    const truth = truthOf(scope.evaluate(node.condition));
    if (truth !== undefined) return scope.evaluate(truth ? node.whenTrue : node.whenFalse);
    return inDoubt(scope.reading, () => either(scope.evaluate(node.whenTrue), scope.evaluate(node.whenFalse)));
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
    const truth = truthOf(scope.evaluate(node.operand));
    return truth === undefined ? UNKNOWN : !truth;
  }
  if (ts.isDeleteExpression(node)) remove(unwrap(node.expression), scope);
  return ts.isBinaryExpression(node) ? operate(node, scope) : UNKNOWN;
}

export function regExpOf(source: Static, flags: Static = ''): RegExp | Unknown {
  try {
    return typeof source === 'string' && typeof flags === 'string' ? new RegExp(source, flags) : UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

export function propertyName(name: ts.PropertyName, scope: Scope): string | undefined {
  return ts.isComputedPropertyName(name) ? scope.keyOf(name.expression) : name.text;
}

function accessedName(node: Access, scope: Scope): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : scope.keyOf(node.argumentExpression);
}

const LONGEST_STRING = 10_000;

function added(left: Static, right: Static): Static {
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  const parts = [left, right].filter((each) => typeof each === 'string' || typeof each === 'number');
  const text = parts.join('');
  return parts.length === 2 && text.length < LONGEST_STRING ? text : new Unknown([], undefined, [left, right]);
}

function listOf(elements: readonly ts.Expression[], scope: Scope): List {
  return concatenated(
    ...elements.map((each) =>
      ts.isSpreadElement(each) ? scope.evaluate(each.expression) : new List([scope.evaluate(each)]),
    ),
  );
}

function objectOf(node: ts.ObjectLiteralExpression, scope: Scope): Table {
  const table = new Table();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      table.spread(spreadValue(unwrap(property.expression), scope));
      continue;
    }
    const name = propertyName(property.name, scope);
    if (name === undefined) table.doubt();
    else if (ts.isPropertyAssignment(property)) table.fields.set(name, scope.evaluate(property.initializer));
    else if (ts.isShorthandPropertyAssignment(property)) table.fields.set(name, scope.get(name));
    else table.fields.set(name, ts.isAccessor(property) ? UNKNOWN : scope.reading.functionOf(property, scope));
  }
  return table;
}

/** `...(condition && { a })` adds nothing but `a`, whatever the condition is. */
function spreadValue(node: ts.Expression, scope: Scope): Static {
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== SyntaxKind.AmpersandAmpersandToken)
    return scope.evaluate(node);
  const truth = truthOf(scope.evaluate(node.left));
  if (truth === false) return undefined;
  return truth ? scope.evaluate(node.right) : either(scope.evaluate(node.right), new Table());
}

function resultOf(node: ts.CallExpression | ts.NewExpression, scope: Scope): Static {
  const callee = unwrap(node.expression);
  const { items: given, open } = listOf(node.arguments ?? [], scope);
  const owner = isAccess(callee) ? scope.evaluate(callee.expression) : undefined;
  const name = isAccess(callee) ? accessedName(callee, scope) : undefined;
  if (open && owner instanceof List) owner.open = true;
  if (open) return UNKNOWN;
  if (name !== undefined && (typeof owner === 'string' || owner instanceof List || owner instanceof URL))
    return callMethod(scope.reading, owner, name, given);
  const target = !isAccess(callee) ? scope.evaluate(callee) : name === undefined ? UNKNOWN : fieldOf(owner, name);
  // A call whose result is dropped is there to change something.
  if (target instanceof Unknown && target.origin !== 'console' && ts.isExpressionStatement(node.parent))
    given.forEach(forget);
  return callUnlessUnknown(scope.reading, target, given);
}

function operate(node: ts.BinaryExpression, scope: Scope): Static {
  const { kind } = node.operatorToken;
  if (kind === SyntaxKind.EqualsToken) return assign(unwrap(node.left), scope.evaluate(node.right), scope);
  const left = scope.evaluate(node.left);
  const right = (): Static => scope.evaluate(node.right);
  const choose = (keepsLeft: boolean | undefined): Static =>
    keepsLeft === undefined ? either(left, inDoubt(scope.reading, right)) : keepsLeft ? left : right();
  const isKnown = !(left instanceof Unknown);
  const stored = (value: Static): Static => (isAssignment(node) ? assign(unwrap(node.left), value, scope) : value);
  switch (kind) {
    case SyntaxKind.PlusToken:
    case SyntaxKind.PlusEqualsToken:
      return stored(added(left, right()));
    case SyntaxKind.AmpersandAmpersandToken:
      return choose(isKnown ? !left : undefined);
    case SyntaxKind.BarBarToken:
    case SyntaxKind.BarBarEqualsToken:
      return stored(choose(truthOf(left)));
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
      return stored(choose(isKnown ? left !== undefined && left !== null : undefined));
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken: {
      const other = right();
      if (!isKnown || other instanceof Unknown) return UNKNOWN;
      return (left === other) === (kind === SyntaxKind.EqualsEqualsEqualsToken);
    }
    default:
      return stored(UNKNOWN);
  }
}

function assign(target: ts.Expression, value: Static, scope: Scope): Static {
  if (ts.isIdentifier(target)) scope.assign(target.text, value);
  if (!isAccess(target)) return value;
  const owner = scope.evaluate(target.expression);
  const name = accessedName(target, scope);
  if (owner instanceof Table && name !== undefined) owner.fields.set(name, scope.written(fieldOf(owner, name), value));
  else forget(owner);
  return value;
}

function remove(target: ts.Expression, scope: Scope): void {
  if (!isAccess(target)) return;
  const owner = scope.evaluate(target.expression);
  const name = accessedName(target, scope);
  if (owner instanceof Table && name !== undefined && scope.reading.doubts === 0) owner.fields.delete(name);
  else forget(owner);
}
