import ts from '#typescript';
import type { Model } from '../link/model';
import { dependenciesOf } from '../program/imports/module-graph';
import { contains, isAssignment, unwrap, walk } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { enclosingFunction } from '../syntax/functions';
import { primitiveOf } from '../trace/primitives';
import type { Ledger, Need } from '../uses/ledger';
import { writtenBy } from '../uses/summary/context';

function onlyCalls({ statements }: ts.Block): boolean {
  return statements.every((each) => ts.isExpressionStatement(each) && ts.isCallExpression(unwrap(each.expression)));
}

/** Whether a statement of the `try` gives a result, or skips what follows the `try`. */
function leaves(statement: ts.TryStatement, node: ts.Node): boolean {
  if (!ts.isReturnStatement(node)) return ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
  const { parent } = statement;
  const endsFunction = ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && parent.statements.at(-1) === statement;
  return node.expression !== undefined || !endsFunction;
}

/** Whether the rest of the code gets anything from a part of a `try`, or of a function that it calls. */
function isProductive({ file }: Model, statement: ts.TryStatement, node: ts.Node): boolean {
  // The variables and exits of a function that the `try` calls are its own.
  const isInTry = contains(statement.tryBlock, node);
  const target = writtenBy(node);
  if (!target || ts.isIdentifier(target)) return isInTry && (target !== undefined || leaves(statement, node));
  // A constant that is put on a member only says that the step is done.
  const isFlag = ts.isPropertyAccessExpression(target) && isAssignment(node) && primitiveOf(node.right) !== undefined;
  return (
    !isFlag || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken || occurrences(file, target.name.text).length > 0
  );
}

function hasProduct(model: Model, statement: ts.TryStatement, failing: ts.Node): boolean {
  let found = false;
  const visit = (node: ts.Node): boolean =>
    !(found ||= isProductive(model, statement, node)) && !ts.isFunctionLike(node);
  walk(statement.tryBlock, visit);
  // The failure may lie in a function that the `try` calls, whose work is lost too.
  if (!contains(statement.tryBlock, failing)) enclosingFunction(failing)?.forEachChild((part) => walk(part, visit));
  return found;
}

/** Whether the test imports a file, or calls one of its functions itself. */
function isUnderTest({ project, file }: Model, { exercised }: Ledger, home: ts.SourceFile): boolean {
  return (
    dependenciesOf(project, file).some(({ module }) => module.source === home) ||
    [...exercised].some((body) => body.getSourceFile() === home)
  );
}

/**
 * Whether a swallowed failure is none of the test's business: it lies in another module than the one under test, or in
 * background work that a hook started. The `catch` carries on, and nothing depends on what the `try` would have done.
 */
export function isSideStep(model: Model, ledger: Ledger, { at, caughtBy }: Need): boolean {
  const bearing = caughtBy && ledger.bearings.get(caughtBy);
  if (!bearing || bearing.losesAssertedCall || !caughtBy.catchClause || !onlyCalls(caughtBy.catchClause.block))
    return false;
  const isElsewhere = bearing.isBackground || !isUnderTest(model, ledger, caughtBy.getSourceFile());
  return isElsewhere && !hasProduct(model, caughtBy, at);
}
