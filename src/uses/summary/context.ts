import ts from '#typescript';
import {
  accessOn,
  calledPath,
  callOf,
  callTaking,
  isAssignment,
  outermost,
  unwrap,
  writtenName,
} from '../../syntax/expressions';
import type { Fate } from './steps';

export function isLooseType(type: ts.TypeNode | undefined): boolean {
  return type?.kind === ts.SyntaxKind.AnyKeyword || type?.kind === ts.SyntaxKind.UnknownKeyword;
}

export function isWaitedFor(fate: Fate | undefined): boolean {
  return fate === 'awaited' || fate === 'caught';
}

export function fateOf(call: ts.Node): Fate {
  const outer = outermost(call);
  const { parent } = outer;
  if (ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return 'awaited';
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return 'dropped';
  const access = accessOn(outer);
  const next = access && callOf(access);
  if (access && next) {
    const name = writtenName(access);
    if (name === 'catch' || (name === 'then' && next.arguments.length > 1))
      return isWaitedFor(fateOf(next)) ? 'caught' : 'caught-later';
    if (name === 'then' || name === 'finally') return fateOf(next);
  }
  const taker = callTaking(ts.isArrayLiteralExpression(parent) ? parent : outer);
  if (!taker || !ts.isCallExpression(taker)) return 'kept';
  if (calledPath(taker) === 'Promise.all') return fateOf(taker);
  const matcher = accessOn(taker);
  return matcher && writtenName(matcher) === 'resolves' ? 'awaited' : 'kept';
}

/** Whether the result is thrown away, awaited or not. */
export function isIgnored(call: ts.Node): boolean {
  const { parent } = outermost(call);
  return ts.isAwaitExpression(parent) ? isIgnored(parent) : ts.isExpressionStatement(parent);
}

/** What an assignment, a `++` or a `--` changes. */
export function writtenBy(node: ts.Node): ts.Expression | undefined {
  if (isAssignment(node)) return unwrap(node.left);
  if (!ts.isPostfixUnaryExpression(node) && !ts.isPrefixUnaryExpression(node)) return undefined;
  const counts = node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
  return counts ? unwrap(node.operand) : undefined;
}

export function endsInThrow(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  return ts.isBlock(statement) ? endsInThrow(statement.statements.at(-1)) : ts.isThrowStatement(statement);
}

/** Whether a comparison is one of a list of cases that ends in a default, or checks a value in order to refuse it. */
export function isPartOfGuard(comparison: ts.BinaryExpression): boolean {
  let test: ts.Node = comparison;
  while (ts.isBinaryExpression(test.parent) || ts.isParenthesizedExpression(test.parent)) test = test.parent;
  const statement = test.parent;
  if (!ts.isIfStatement(statement)) return false;
  const { kind } = comparison.operatorToken;
  const excludes = kind === ts.SyntaxKind.ExclamationEqualsEqualsToken || kind === ts.SyntaxKind.ExclamationEqualsToken;
  if (excludes && endsInThrow(statement.thenStatement)) return true;
  let last = statement;
  while (last.elseStatement && ts.isIfStatement(last.elseStatement)) last = last.elseStatement;
  const isChain = last !== statement || ts.isIfStatement(statement.parent);
  return last.elseStatement !== undefined && (isChain || endsInThrow(last.elseStatement));
}

/** Whether an expression is the whole of the last statement in a function or a file. */
export function isLastStatement({ parent }: ts.Node): boolean {
  if (!parent || !ts.isExpressionStatement(parent)) return false;
  const block = parent.parent;
  const isBody = ts.isSourceFile(block) || (ts.isBlock(block) && ts.isFunctionLike(block.parent));
  return isBody && block.statements.at(-1) === parent;
}

/** Whether an expression is the subject of an `if` or a `switch` that all the rest of its function comes after. */
export function decidesForFunction({ parent }: ts.Node): boolean {
  const decides = ts.isSwitchStatement(parent) || ts.isIfStatement(parent);
  return decides && ts.isBlock(parent.parent) && ts.isFunctionLike(parent.parent.parent);
}
