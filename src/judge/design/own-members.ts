import ts from '#typescript';
import { memberOf } from '../../compare/members';
import type { Checker } from '../../program/checker';
import { unwrap, walk } from '../../syntax/expressions';
import { declaredName, isFunctionNode, type FunctionNode } from '../../syntax/functions';

/** The code that runs for a member: its method, its getter, or the arrow function that a field holds. */
export function bodyOfMember(checker: Checker, type: ts.Type, name: string): FunctionNode | undefined {
  return memberOf(checker, type, name)
    ?.getDeclarations()
    ?.map((node) => (ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node) ? node.initializer : node))
    .find((node): node is FunctionNode => node !== undefined && isFunctionNode(node) && node.body !== undefined);
}

/** The member that `this.name` names. */
function ownMemberName(node: ts.Node): string | undefined {
  return ts.isPropertyAccessExpression(node) && unwrap(node.expression).kind === ts.SyntaxKind.ThisKeyword
    ? node.name.text
    : undefined;
}

/** The member in `Library.open`, written inside the class or object called `Library`. */
function memberByOwnName(node: ts.Node, body: ts.Node): string | undefined {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const owner = ts.findAncestor(body, (outer) => ts.isClassLike(outer) || ts.isObjectLiteralExpression(outer));
  return owner && declaredName(owner)?.text === node.expression.text ? node.name.text : undefined;
}

/** The members that may run, through `this`, once a member does; that member among them. */
export function membersReachedFrom(checker: Checker, type: ts.Type, start: string): ReadonlySet<string> {
  const reached = new Set([start]);
  for (const name of reached) {
    const body = bodyOfMember(checker, type, name);
    if (body) walk(body, (node) => void reached.add(ownMemberName(node) ?? memberByOwnName(node, body) ?? start));
  }
  return reached;
}
