import ts from '#typescript';
import { unwrap, walk } from './expressions';
import { isOneOf } from './kinds';

export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.ConstructorDeclaration
  | ts.AccessorDeclaration;

export const isFunctionNode = isOneOf<FunctionNode>(
  ts.SyntaxKind.ArrowFunction,
  ts.SyntaxKind.FunctionExpression,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.MethodDeclaration,
  ts.SyntaxKind.Constructor,
  ts.SyntaxKind.GetAccessor,
  ts.SyntaxKind.SetAccessor,
);

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

/** The class or object literal that `this` stands for at a node. */
export function ownerOfThis(node: ts.Node): ts.ClassLikeDeclaration | ts.ObjectLiteralExpression | undefined {
  const member = ts.findAncestor(
    node.parent,
    (outer) => (isFunctionNode(outer) && !ts.isArrowFunction(outer)) || ts.isPropertyDeclaration(outer),
  );
  const owner = member && ts.isPropertyAssignment(member.parent) ? member.parent.parent : member?.parent;
  return owner && (ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner)) ? owner : undefined;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isAsync(node: FunctionNode): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

export function returnedExpressions({ body }: FunctionNode): ts.Expression[] {
  if (!body) return [];
  if (!ts.isBlock(body)) return [body];
  const returned: ts.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    return !ts.isExpression(node) && !isFunctionNode(node) && !ts.isClassLike(node);
  });
  return returned;
}

/** The `target` of `(a, ...rest) => target(a, ...rest)`, and how many arguments get through to it. */
export function forwarding(node: FunctionNode): { target: ts.Expression; most: number } | undefined {
  const [returned, other] = returnedExpressions(node).map(unwrap);
  if (!returned || other || !ts.isCallExpression(returned) || returned.arguments.length !== node.parameters.length)
    return undefined;
  const isPassed = (argument: ts.Expression, index: number): boolean => {
    const [given, taken] = [
      unwrap(ts.isSpreadElement(argument) ? argument.expression : argument),
      node.parameters[index]?.name,
    ];
    return ts.isIdentifier(given) && taken !== undefined && ts.isIdentifier(taken) && given.text === taken.text;
  };
  if (!returned.arguments.every(isPassed)) return undefined;
  return {
    target: returned.expression,
    most: returned.arguments.some(ts.isSpreadElement) ? Infinity : returned.arguments.length,
  };
}

/** The parameters that receive arguments, which a declared `this` does not. */
export function realParameters(node: ts.SignatureDeclarationBase): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}

/** The name by which a function or class is referred to: its own, or that of the variable that holds it. */
export function declaredName(node: ts.Node): ts.Identifier | undefined {
  const holder = ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) ? node : holderOf(node);
  return holder?.name && ts.isIdentifier(holder.name) ? holder.name : undefined;
}

function holderOf(node: ts.Node): ts.VariableDeclaration | undefined {
  let outer = node.parent;
  while (ts.isParenthesizedExpression(outer) || ts.isAsExpression(outer) || ts.isSatisfiesExpression(outer)) {
    outer = outer.parent;
  }
  return ts.isVariableDeclaration(outer) ? outer : undefined;
}

/** The name that a declaration gives, unless it is a pattern or is computed. */
export function plainName({ name }: ts.NamedDeclaration): string | undefined {
  return name && 'text' in name ? name.text : undefined;
}

/** Whether `this` or `arguments` is written anywhere inside a node. */
export function mentionsReceiver(root: ts.Node): boolean {
  let found = false;
  walk(
    root,
    (node) =>
      !(found ||= node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === 'arguments')),
  );
  return found;
}
