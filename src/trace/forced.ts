import ts from '#typescript';
import { calledPath, hasCast, isAccess, unwrap } from '../syntax/expressions';
import { indexOf } from '../syntax/file-index';
import { returnedExpressions } from '../syntax/functions';
import type { Tracer } from './tracer';

const LONGEST_CHAIN = 100;

function isAny(type: ts.TypeNode | undefined): boolean {
  return type?.kind === ts.SyntaxKind.AnyKeyword;
}

/** Whether an expression's type comes from a cast or `any`, so that the compiler no longer knows what it is. */
export function isForced(tracer: Tracer, expression: ts.Expression, depth = 0): boolean {
  if (hasCast(expression)) return true;
  if (depth > LONGEST_CHAIN) return false;
  const inner = unwrap(expression);
  const deeper = (next: ts.Expression): boolean => isForced(tracer, next, depth + 1);
  if (isAccess(inner) || ts.isAwaitExpression(inner)) return deeper(inner.expression);
  if (ts.isIdentifier(inner)) return isForcedVariable(tracer, inner, deeper);
  if (!ts.isCallExpression(inner)) return false;
  const meaning = tracer.meaningOf(inner);
  if (meaning?.does === 'pass-through' && meaning.casts) return true;
  const callee = unwrap(inner.expression);
  if (!ts.isIdentifier(callee)) {
    if (deeper(inner.expression)) return true;
    const [first] = inner.arguments;
    if (first === undefined || !hasCast(first)) return false;
    const path = calledPath(inner);
    return path === 'Object.getPrototypeOf' || path === 'Object.assign' || meaning?.does === 'pass-through';
  }
  return tracer
    .valuesOf(callee)
    .some(
      (value) =>
        value.kind === 'function' &&
        remember(tracer, value.node, () => isAny(value.node.type) || returnedExpressions(value.node).some(deeper)),
    );
}

function remember({ recursion, forcedVariables }: Tracer, declaration: ts.Node, decide: () => boolean): boolean {
  return recursion.answer(forcedVariables, declaration, decide);
}

function isForcedVariable(tracer: Tracer, name: ts.Identifier, deeper: (next: ts.Expression) => boolean): boolean {
  let declaration: ts.Node | undefined = tracer.symbolOf(name)?.valueDeclaration;
  while (declaration && ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isParameter(declaration))) return false;
  const variable = declaration;
  if (!tracer.isTestCode(variable)) return false;
  return remember(tracer, variable, () => {
    if (isAny(variable.type)) return true;
    if (variable.initializer) return deeper(variable.initializer);
    if (ts.isParameter(variable)) return false;
    if (!variable.type) return ts.isVariableStatement(variable.parent.parent);
    const writes = indexOf(variable.getSourceFile()).variableWrites.get(name.text) ?? [];
    return writes.some(({ right }) => deeper(right));
  });
}
