import ts from '#typescript';
import type { Model } from '../link/model';
import { contains, isAssignment, outermost, unwrap, walk } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { enclosingFunction } from '../syntax/functions';
import { primitiveOf } from '../trace/primitives';
import { isHolder, type Value } from '../trace/values';
import type { Ledger, Need } from '../uses/ledger';

function onlyCalls({ statements }: ts.Block): boolean {
  return statements.every((each) => ts.isExpressionStatement(each) && ts.isCallExpression(unwrap(each.expression)));
}

/** Whether the test reads a field of that name, or compares something with one. */
function isLookedAt({ file, facts, tracer }: Model, name: string): boolean {
  const expected = facts.assertions.flatMap((assertion) => assertion.expected ?? []);
  const isKey = (word: ts.Node): boolean => ts.isObjectLiteralElement(word.parent) && word.parent.name === word;
  const hasField = (value: Value): boolean =>
    isHolder(value) && tracer.members.of(value).members.some((member) => member.name === name);
  return (
    occurrences(file, name).some((word) => !isKey(word) || expected.some((each) => contains(each, word))) ||
    expected.some((each) => tracer.valuesOf(each).some(hasField))
  );
}

/** Whether all that becomes of a variable after the `try` is a field which the test ignores. */
function fillsIgnoredField(model: Model, { text }: ts.Identifier, statement: ts.TryStatement): boolean {
  const body = enclosingFunction(statement) ?? statement.getSourceFile();
  const words = occurrences(statement.getSourceFile(), text).filter((word) => contains(body, word));
  const isLocal = words.some(({ parent }) => ts.isVariableDeclaration(parent) && parent.name.getText() === text);
  const fieldsOf = (word: ts.Node): ts.PropertyName | undefined => {
    const { parent } = outermost(word);
    return ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent) ? parent.name : undefined;
  };
  const fields = words.filter((word) => word.pos >= statement.end).map(fieldsOf);
  return isLocal && fields.every((field) => field && ts.isIdentifier(field) && !isLookedAt(model, field.text));
}

/** What the rest of the code gets from a `try`. */
type Product = 'nothing' | 'ignored' | 'more';

function productOfNode(model: Model, statement: ts.TryStatement, node: ts.Node): Product {
  // The variables and exits of a function that the `try` calls are its own.
  const isInTry = contains(statement.tryBlock, node);
  if (!isAssignment(node)) return isInTry && leaves(statement, node) ? 'more' : 'nothing';
  const target = unwrap(node.left);
  if (!ts.isIdentifier(target)) {
    // A constant that is put on a member only says that the step is done.
    const isFlag = ts.isPropertyAccessExpression(target) && primitiveOf(node.right) !== undefined;
    return isFlag && !isLookedAt(model, target.name.text) ? 'nothing' : 'more';
  }
  if (!isInTry) return 'nothing';
  return fillsIgnoredField(model, target, statement) ? 'ignored' : 'more';
}

/** Whether a statement of the `try` gives a result, or skips what follows the `try`. */
function leaves(statement: ts.TryStatement, node: ts.Node): boolean {
  if (!ts.isReturnStatement(node)) return ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
  const { parent } = statement;
  const endsFunction = ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && parent.statements.at(-1) === statement;
  return node.expression !== undefined || !endsFunction;
}

function productsOf(model: Model, statement: ts.TryStatement, failing: ts.Node): Set<Product> {
  const products = new Set<Product>();
  const visit = (node: ts.Node): boolean => {
    products.add(productOfNode(model, statement, node));
    return !ts.isFunctionLike(node);
  };
  walk(statement.tryBlock, visit);
  // The failure may lie in a function that the `try` calls, whose work is lost too.
  if (!contains(statement.tryBlock, failing)) enclosingFunction(failing)?.forEachChild((part) => walk(part, visit));
  return products;
}

/**
 * Whether a swallowed failure costs the test nothing. The `catch` reports it and carries on, no assertion looks at what
 * the `try` would have done, and the test is plainly about other work.
 */
export function isSideStep(model: Model, { bearings }: Ledger, { at, caughtBy }: Need): boolean {
  const bearing = caughtBy && bearings.get(caughtBy);
  if (!bearing || bearing.losesAssertedCall || !caughtBy.catchClause || !onlyCalls(caughtBy.catchClause.block))
    return false;
  const products = productsOf(model, caughtBy, at);
  return !products.has('more') && (products.has('ignored') || bearing.isPassed);
}
