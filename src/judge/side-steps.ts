import ts from '#typescript';
import type { Model } from '../link/model';
import { contains, isAssignment, outermost, unwrap, walk } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { primitiveOf } from '../trace/primitives';
import { isHolder } from '../trace/values';
import type { Ledger, Need } from '../uses/ledger';

function onlyCalls({ statements }: ts.Block): boolean {
  return statements.every((each) => ts.isExpressionStatement(each) && ts.isCallExpression(unwrap(each.expression)));
}

/** Whether the test reads a field of that name, or compares something with one. */
function isLookedAt({ file, facts, tracer }: Model, name: string): boolean {
  const isRead = occurrences(file, name).some(
    (word) => !(ts.isObjectLiteralElement(word.parent) && word.parent.name === word),
  );
  return (
    isRead ||
    facts.assertions.some(({ expected = [] }) =>
      expected.some(
        (each) =>
          occurrences(file, name).some((word) => contains(each, word)) ||
          tracer
            .valuesOf(each)
            .some((value) => isHolder(value) && tracer.members.of(value).members.some((one) => one.name === name)),
      ),
    )
  );
}

/** Whether all that becomes of a variable after the `try` is a field which the test ignores. */
function fillsIgnoredField(model: Model, { text }: ts.Identifier, statement: ts.TryStatement): boolean {
  const body = ts.findAncestor(statement, ts.isFunctionLike) ?? statement.getSourceFile();
  const words = occurrences(statement.getSourceFile(), text).filter((word) => contains(body, word));
  const isLocal = words.some(({ parent }) => ts.isVariableDeclaration(parent) && parent.name.getText() === text);
  const fieldsOf = (word: ts.Node): ts.PropertyName | undefined => {
    const { parent } = outermost(word);
    return ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent) ? parent.name : undefined;
  };
  const fields = words.filter((word) => word.pos >= statement.end).map(fieldsOf);
  return isLocal && fields.every((field) => field && ts.isIdentifier(field) && !isLookedAt(model, field.text));
}

/** What the rest of the code gets from a `try`. A constant that is put on a member only says that the step is done. */
function productOf(model: Model, statement: ts.TryStatement, failing: ts.Node): 'nothing' | 'ignored' | 'more' {
  const { parent, tryBlock } = statement;
  const endsFunction = ts.isBlock(parent) && ts.isFunctionLike(parent.parent) && parent.statements.at(-1) === statement;
  let product = 'nothing' as ReturnType<typeof productOf>;
  const visit = (node: ts.Node): boolean => {
    const leaves = ts.isReturnStatement(node)
      ? node.expression !== undefined || !endsFunction
      : ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
    if (leaves && contains(tryBlock, node)) product = 'more';
    if (isAssignment(node) && product !== 'more') {
      const target = unwrap(node.left);
      if (!ts.isIdentifier(target)) {
        const isFlag = ts.isPropertyAccessExpression(target) && primitiveOf(node.right) !== undefined;
        if (!isFlag || isLookedAt(model, target.name.text)) product = 'more';
      } else if (contains(tryBlock, node)) product = fillsIgnoredField(model, target, statement) ? 'ignored' : 'more';
    }
    return !ts.isFunctionLike(node);
  };
  walk(tryBlock, visit);
  // The failure may lie in a function that the `try` calls, whose work is lost too.
  if (!contains(tryBlock, failing))
    ts.findAncestor(failing, ts.isFunctionLike)?.forEachChild((part) => walk(part, visit));
  return product;
}

/**
 * Whether a swallowed failure costs the test nothing. The `catch` reports it and carries on, no assertion looks at what
 * the `try` would have done, and the test is plainly about other work.
 */
export function isSideStep(model: Model, { bearings }: Ledger, { at, caughtBy }: Need): boolean {
  const bearing = caughtBy && bearings.get(caughtBy);
  if (!bearing || bearing.losesAssertedCall || !caughtBy.catchClause || !onlyCalls(caughtBy.catchClause.block))
    return false;
  const product = productOf(model, caughtBy, at);
  return product === 'ignored' || (product === 'nothing' && bearing.isPassed);
}
