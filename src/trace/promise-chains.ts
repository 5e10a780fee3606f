import ts from '#typescript';
import { calledName, unwrap, type Access } from '../syntax/expressions';
import type { Tracer } from './tracer';
import type { Value } from './values';

/** What the callback in `promise.then(callback)` gets, where the test makes that promise or loads a module by it. */
export function givenToThen(tracer: Tracer, call: ts.CallExpression): readonly Value[] | undefined {
  if (call.arguments.length !== 1 || calledName(call) !== 'then') return undefined;
  const promise = unwrap((unwrap(call.expression) as Access).expression);
  const values = tracer.valuesOf(promise);
  const isFollowed =
    values.some(({ kind }) => kind === 'promise' || kind === 'helper-module') || isLoad(tracer, promise);
  return isFollowed ? tracer.awaited(values) : undefined;
}

function isLoad(tracer: Tracer, call: ts.Expression): boolean {
  if (!ts.isCallExpression(call)) return false;
  const callee = call.expression;
  if (callee.kind === ts.SyntaxKind.ImportKeyword || tracer.meaningOf(call)?.does === 'load-module') return true;
  // A factory's `importOriginal`.
  const parameter = ts.isIdentifier(callee) ? tracer.symbolOf(callee)?.valueDeclaration : undefined;
  const taker = parameter && ts.isParameter(parameter) ? parameter.parent.parent : undefined;
  return taker !== undefined && ts.isCallExpression(taker) && tracer.meaningOf(taker)?.does === 'mock-module';
}
