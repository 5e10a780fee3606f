import ts from '#typescript';
import { isAccess, unwrap, writtenName } from '../syntax/expressions';
import { returnedExpressions, type FunctionNode } from '../syntax/functions';

const isThis = (node: ts.Expression): boolean => unwrap(node).kind === ts.SyntaxKind.ThisKeyword;

/** Whether a `function` in an object may be a constructor: it gives nothing, and assigns members that the object lacks. */
export function fillsNewObject(node: FunctionNode, owner: ts.ObjectLiteralExpression): boolean {
  const statements = node.body && ts.isBlock(node.body) ? node.body.statements : [];
  const assigned = statements.flatMap((statement) => {
    const write = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!write || !ts.isBinaryExpression(write) || write.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [];
    const target = unwrap(write.left);
    return (isAccess(target) && isThis(target.expression) && writtenName(target)) || [];
  });
  const isListed = (key: string): boolean =>
    owner.properties.some(({ name }) => name && 'text' in name && name.text === key);
  return !assigned.every(isListed) && returnedExpressions(node).every(isThis);
}
