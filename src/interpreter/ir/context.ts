import ts from '#typescript';
import {
  accessOn,
  calledPath,
  callOf,
  callTaking,
  isAssignment,
  outermost,
  unwrap,
  walk,
  writtenName,
} from '../../syntax/expressions';
import type { Fate } from './nodes';

export function isLooseType(type: ts.TypeNode | undefined): boolean {
  return type?.kind === ts.SyntaxKind.AnyKeyword || type?.kind === ts.SyntaxKind.UnknownKeyword;
}

export function isWaitedFor(fate: Fate | undefined): boolean {
  return fate === 'awaited' || fate === 'caught';
}

export function fateOf(call: ts.Node): Fate {
  const outer = outermost(call);
  const { parent } = outer;
  if (ts.isAwaitExpression(parent)) return 'awaited';
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return 'returned';
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return 'dropped';
  const access = accessOn(outer);
  const next = access && callOf(access);
  if (access && next) {
    const name = writtenName(access);
    if (name === 'catch' || (name === 'then' && next.arguments.length > 1))
      return isWaitedFor(fateOf(next)) || fateOf(next) === 'returned' ? 'caught' : 'caught-later';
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
  if (!parent) return false;
  return ts.isAwaitExpression(parent) ? isIgnored(parent) : ts.isExpressionStatement(parent);
}

/** What an assignment, a `++` or a `--` changes. */
export function writtenBy(node: ts.Node): ts.Expression | undefined {
  if (isAssignment(node)) return unwrap(node.left);
  if (!ts.isPostfixUnaryExpression(node) && !ts.isPrefixUnaryExpression(node)) return undefined;
  const counts = node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
  return counts ? unwrap(node.operand) : undefined;
}

function endsInThrow(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  return ts.isBlock(statement) ? endsInThrow(statement.statements.at(-1)) : ts.isThrowStatement(statement);
}

/** Whether a `catch` ends by throwing, and if so whether there is another way out of it. */
export function rethrowing(handler: ts.Block): 'always' | 'sometimes' | 'not-at-the-end' {
  if (!endsInThrow(handler)) return 'not-at-the-end';
  let mayLeave = false;
  walk(handler, (node) => {
    mayLeave ||= ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node);
    return !ts.isFunctionLike(node);
  });
  return mayLeave ? 'sometimes' : 'always';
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

/** Whether an expression is the whole of the last statement of a function or a file. */
export function endsCode({ parent }: ts.Node, code: ts.Node | undefined): boolean {
  const block = parent && ts.isExpressionStatement(parent) ? parent.parent : undefined;
  const isBody = block && (ts.isSourceFile(block) ? block === code : ts.isBlock(block) && block.parent === code);
  return Boolean(isBody) && (block as ts.Block).statements.at(-1) === parent;
}

/** Whether a call is one of several whose promises are waited for together, so that their turns interleave. */
export function isOneOfSeveral(call: ts.Node): boolean {
  if (!ts.isCallExpression(call)) return false;
  const { parent } = outermost(call);
  const taker = callTaking(ts.isArrayLiteralExpression(parent) ? parent : call);
  const isAlone = ts.isArrayLiteralExpression(parent) && parent.elements.length === 1;
  return taker !== undefined && ts.isCallExpression(taker) && !isAlone && calledPath(taker) === 'Promise.all';
}

/** Whether an expression is the subject of an `if` or a `switch` that all the rest of its function comes after. */
export function decidesForFunction({ parent }: ts.Node): boolean {
  const decides = ts.isSwitchStatement(parent) || ts.isIfStatement(parent);
  return decides && ts.isBlock(parent.parent) && ts.isFunctionLike(parent.parent.parent);
}
