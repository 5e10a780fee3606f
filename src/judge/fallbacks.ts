import ts from '#typescript';
import { contains, isAccess, isAssignment, unwrap } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import type { Need } from '../interpreter/ledger';

function tryAround(node: ts.Node): ts.TryStatement | undefined {
  const block = ts.findAncestor(node, (each) =>
    ts.isFunctionLike(each) || ts.isSourceFile(each) ? 'quit' : ts.isTryStatement(each.parent),
  );
  const statement = block?.parent as ts.TryStatement | undefined;
  return statement?.tryBlock === block ? statement : undefined;
}

function lastOf(statement: ts.Statement | undefined): ts.Statement | undefined {
  return statement && ts.isBlock(statement) ? statement.statements.at(-1) : statement;
}

/** `size = settings.get(key, SIZE)` in the `try`, and `size = SIZE` in the `catch`. */
function assignsTheDefault(use: ts.Node, last: ts.Statement): boolean {
  const fallback = ts.isExpressionStatement(last) ? last.expression : last;
  const asked = ts.findAncestor(use, isAssignment);
  if (!asked || !isAssignment(fallback) || asked.left.getText() !== fallback.left.getText()) return false;
  const call = unwrap(asked.right);
  const [, given] = ts.isCallExpression(call) ? call.arguments : [];
  return given?.getText() === fallback.right.getText();
}

/** The `catch` returns what the next statement does if the `try` has found nothing. */
function returnsAsForNothing(statement: ts.TryStatement, last: ts.Statement): boolean {
  const siblings = ts.isBlock(statement.parent) ? statement.parent.statements : undefined;
  const next = siblings?.[siblings.indexOf(statement) + 1];
  if (!next || !ts.isIfStatement(next) || !ts.isReturnStatement(last) || !last.expression) return false;
  const { expression: test, thenStatement } = next;
  const found = ts.isPrefixUnaryExpression(test) && ts.isIdentifier(test.operand) ? test.operand.text : '';
  const isSetInTry = occurrences(statement.getSourceFile(), found).some(
    (word) => isAssignment(word.parent) && word.parent.left === word && contains(statement.tryBlock, word),
  );
  const exit = lastOf(thenStatement);
  const given = exit && ts.isReturnStatement(exit) ? exit.expression : undefined;
  return isSetInTry && ts.isIdentifier(last.expression) && given?.getText() === last.expression.text;
}

/**
 * Whether a swallowed failure leaves the code where it would be if the collaborator or the setting were absent, which
 * it allows. The test then takes a way that production does too, and not an error path.
 */
export function isDoneWithout({ at, swallowed }: Need): boolean {
  const statement = swallowed ? tryAround(at) : undefined;
  if (!statement?.catchClause) return false;
  const last = lastOf(statement.catchClause.block);
  if (!last) return isAccess(at) && at.questionDotToken !== undefined;
  return assignsTheDefault(at, last) || returnsAsForNothing(statement, last);
}
