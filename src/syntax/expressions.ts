import ts from '#typescript';
import { isOneOf } from './kinds';

const { SyntaxKind: Kind } = ts;

export type Cast = ts.AsExpression | ts.TypeAssertion;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
type Wrapper = Cast | ts.ParenthesizedExpression | ts.NonNullExpression | ts.SatisfiesExpression;

const isAssertion = isOneOf<Cast>(Kind.AsExpression, Kind.TypeAssertionExpression);

/** A cast that overrides the compiler; `as const` does not. */
export function isCast(node: ts.Node): node is Cast {
  return isAssertion(node) && !ts.isConstTypeReference(node.type);
}

/** Syntax that has no effect at run time. */
export const isWrapper = isOneOf<Wrapper>(
  Kind.ParenthesizedExpression,
  Kind.AsExpression,
  Kind.NonNullExpression,
  Kind.SatisfiesExpression,
  Kind.TypeAssertionExpression,
);

export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The expression together with the casts and parentheses around it. */
export function outermost(node: ts.Node): ts.Node {
  let outer = node;
  for (let { parent } = node; parent && isWrapper(parent) && parent.expression === outer; { parent } = parent)
    outer = parent;
  return outer;
}

export function hasCast(expression: ts.Expression): boolean {
  for (let inner = expression; isWrapper(inner); inner = inner.expression) if (isCast(inner)) return true;
  return false;
}

export const isAccess = isOneOf<Access>(Kind.PropertyAccessExpression, Kind.ElementAccessExpression);

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
}

/** The assignment that has this expression as its target. */
export function assignmentTo(target: ts.Node): ts.BinaryExpression | undefined {
  const outer = outermost(target);
  const { parent } = outer;
  return isAssignment(parent) && parent.left === outer ? parent : undefined;
}

/** The call that has this expression as its callee. */
export function callOf(callee: ts.Node): ts.CallExpression | undefined {
  const outer = outermost(callee);
  const { parent } = outer;
  return ts.isCallExpression(parent) && parent.expression === outer ? parent : undefined;
}

/** The call that has this expression as an argument. */
export function callTaking(argument: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const outer = outermost(argument);
  const { parent } = outer;
  return parent && (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== outer
    ? parent
    : undefined;
}

/** The access that has this expression as its receiver. */
export function accessOn(receiver: ts.Node): Access | undefined {
  const outer = outermost(receiver);
  const { parent } = outer;
  return isAccess(parent) && parent.expression === outer ? parent : undefined;
}

export function nameNodeOf(access: Access): ts.Expression {
  return ts.isPropertyAccessExpression(access) ? access.name : unwrap(access.argumentExpression);
}

/** The member's name where it is written out: `a.b` or `a['b']`. */
export function writtenName(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const name = nameNodeOf(access);
  return ts.isStringLiteralLike(name) ? name.text : undefined;
}

/** The method's name in `receiver.method(…)`. */
export function calledName(call: ts.CallExpression): string | undefined {
  const callee = unwrap(call.expression);
  return isAccess(callee) ? writtenName(callee) : undefined;
}

/** The names along the chain that starts at a node: `not` and `toThrow` for the call in `expect(f).not.toThrow()`. */
export function namesAfter(start: ts.Node): string[] {
  const names: string[] = [];
  for (let link = accessOn(start); link; link = accessOn(callOf(link) ?? link)) names.push(writtenName(link) ?? '');
  return names;
}

/** The arguments of the calls that are chained on a node, in order. */
export function argumentsAfter(start: ts.Node): ts.Expression[] {
  const given: ts.Expression[] = [];
  for (let link = accessOn(start); link; link = accessOn(callOf(link) ?? link))
    given.push(...(callOf(link)?.arguments ?? []));
  return given;
}

/** The object that gets the property, if this node is the descriptor in `defineProperty(object, name, descriptor)`. */
export function describedObject(descriptor: ts.Node): ts.Expression | undefined {
  const call = callTaking(descriptor);
  const isDefining = call && ts.isCallExpression(call) && calledName(call) === 'defineProperty';
  return isDefining && call.arguments[2] === descriptor ? call.arguments[0] : undefined;
}

/** `Object.assign` for a call of that, and so on for any `name.name(…)`. */
export function calledPath(call: ts.CallExpression): string | undefined {
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const owner = unwrap(callee.expression);
  return ts.isIdentifier(owner) ? `${owner.text}.${callee.name.text}` : undefined;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Visits in source order, without recursion, so that deep nesting cannot overflow the stack. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return /\.[cm]?jsx?$/.test(file.fileName);
}

export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}
