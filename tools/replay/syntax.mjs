import ts from 'typescript';

export function descendants(root, isWanted) {
  const found = [];
  (function visit(node) {
    if (isWanted(node)) found.push(node);
    ts.forEachChild(node, visit);
  })(root);
  return found;
}

export const isCast = (node) => ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node);

const isWrapper = (node) =>
  isCast(node) || ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node);

export const isAssignment = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;

export const unwrapped = (node) => (isWrapper(node) ? unwrapped(node.expression) : node);

/** The node that holds the name in `a.name` or `a['name']`. */
export function accessedName(node) {
  if (ts.isPropertyAccessExpression(node)) return node.name;
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
    return node.argumentExpression;
  return undefined;
}

/** `b` for `b()` and `a.b()`; empty for anything but a call. */
export function calledName(node) {
  if (!ts.isCallExpression(node)) return '';
  return ts.isIdentifier(node.expression) ? node.expression.text : (accessedName(node.expression)?.text ?? '');
}

const escaped = (text) => text.replace(/[$.*+?^()[\]{}|\\]/g, '\\$&');

export const wordPattern = (name) => new RegExp(`(?<![\\w$])${escaped(name)}(?![\\w$])`);
