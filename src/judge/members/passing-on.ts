import ts from '#typescript';
import type { Model } from '../../link/model';
import { calledName, callTaking, isAccess, isAssignment, outermost } from '../../syntax/expressions';
import { enclosingFunction, isFunctionNode, realParameters } from '../../syntax/functions';
import { usesOf } from '../../trace/symbols';

const FALLBACKS = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
const MAPPERS = ['map', 'flatMap'];

/** The call of `map` or `flatMap` whose list holds what a callback returns. */
function listMappedBy(callback: ts.Node | undefined): ts.CallExpression | undefined {
  const call = callback && callTaking(callback);
  return call && ts.isCallExpression(call) && MAPPERS.includes(calledName(call) ?? '') ? call : undefined;
}

/** Whether code that reads a field only stores it, hands it to others or has a default for it, and so works without it. */
export function isOnlyPassedOn({ checker, project, tracer }: Model, read: ts.Node): boolean {
  const seen = new Set<ts.Node>();
  const isIdle = (name: ts.BindingName, isInside: boolean): boolean => {
    if (!ts.isIdentifier(name)) return isInside;
    return seen.has(name) || (seen.add(name) && usesOf(tracer, name).every((use) => passes(use, isInside)));
  };
  /** With `isInside`, the expression is an object or a list that holds the value. */
  const passes = (expression: ts.Node, isInside: boolean): boolean => {
    if (ts.isBindingElement(expression)) return expression.initializer !== undefined || isIdle(expression.name, false);
    const node = outermost(expression);
    const { parent } = node;
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      const list = listMappedBy(ts.isArrowFunction(parent) ? parent : enclosingFunction(parent));
      return list !== undefined && passes(list, true);
    }
    if (isAccess(parent) && parent.expression === node && parent.questionDotToken) return true;
    if (ts.isVariableDeclaration(parent)) return isIdle(parent.name, isInside);
    if (ts.isObjectLiteralElement(parent)) return passes(parent.parent, true);
    if (ts.isArrayLiteralExpression(parent)) return passes(parent, true);
    if (ts.isJsxExpression(parent)) return ts.isJsxAttribute(parent.parent);
    if (ts.isBinaryExpression(parent) && FALLBACKS.includes(parent.operatorToken.kind)) return parent.left === node;
    if (isAssignment(parent)) return isAccess(parent.left) || parent.left === node;
    const call = callTaking(node);
    if (!call || isInside) return isInside;
    const callee = checker.getResolvedSignature(call)?.declaration;
    const isResultUsed = !ts.isExpressionStatement(outermost(call).parent);
    if (callee && project.program.isSourceFileDefaultLibrary(callee.getSourceFile())) return !isResultUsed;
    // A method may be a double's, so only a plain function of the same file is sure to be the code that runs.
    const isAtHand = callee && isFunctionNode(callee) && callee.body && !ts.isClassElement(callee);
    const index = call.arguments?.indexOf(node as ts.Expression) ?? -1;
    const parameter = isAtHand && callee.getSourceFile() === call.getSourceFile() && realParameters(callee)[index];
    return !parameter || parameter.initializer !== undefined || isIdle(parameter.name, false);
  };
  return passes(read, false);
}
