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

export const isWrapper = (node) =>
  isCast(node) || ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node);

export const isAssignment = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;

export const isFunction = (node) =>
  ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isMethodDeclaration(node);

export const unwrapped = (node) => (isWrapper(node) ? unwrapped(node.expression) : node);

export const withWrappers = (node) => (isWrapper(node.parent) ? withWrappers(node.parent) : node);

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
  return (accessedName(node.expression) ?? node.expression).text ?? '';
}

/** The expressions that a function returns. */
export function resultsOf({ body }) {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const isOwn = (statement) => ts.findAncestor(statement, ts.isFunctionLike) === body.parent;
  return descendants(body, ts.isReturnStatement)
    .filter(isOwn)
    .flatMap(({ expression }) => expression ?? []);
}

/** The string in each import, re-export, `import()` and `require()`. */
export function moduleSpecifiersIn(file) {
  return descendants(file, ts.isStringLiteralLike).filter(({ parent }) => {
    if (ts.isCallExpression(parent)) return /^(?:import|require)$/.test(parent.expression.getText());
    if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent);
    return ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent);
  });
}

export const placeOf = (node) => `${node.getSourceFile().fileName}:${node.getStart()}`;

export const lineOf = (node) => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;

export const escaped = (text) => text.replace(/[$.*+?^()[\]{}|\\]/g, '\\$&');

export const wordPattern = (name) => new RegExp(`(?<![\\w$])${escaped(name)}(?![\\w$])`);
