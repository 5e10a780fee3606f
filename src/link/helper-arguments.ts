import ts from '#typescript';
import { unwrap } from '../syntax/expressions';
import { isFunctionNode, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { usesOf } from '../trace/symbols';
import type { Tracer } from '../trace/tracer';
import type { Value } from '../trace/values';
import { callsTo } from '../trace/variables';

/**
 * The arguments behind a helper's parameter, where its callers pass different kinds of value and the helper uses it in
 * this one place. Judged together, a right one would cover for a wrong one.
 */
export function argumentsBehind(tracer: Tracer, node: ts.Node, values: readonly Value[]): ts.Expression[] | undefined {
  if (values.length < 2 || !ts.isExpression(node)) return undefined;
  const name = unwrap(node);
  const parameter = ts.isIdentifier(name) ? tracer.symbolOf(name)?.valueDeclaration : undefined;
  if (!parameter || !ts.isParameter(parameter) || !ts.isIdentifier(parameter.name)) return undefined;
  const helper = parameter.parent;
  if (!isFunctionNode(helper) || (parameter.dotDotDotToken ?? parameter.initializer)) return undefined;
  const kinds = values.flatMap((value) =>
    value.kind === 'real' ? [] : value.kind === 'primitive' ? value.type : value.kind,
  );
  if (new Set(kinds).size < 2 || usesOf(tracer, parameter.name).length > 1) return undefined;
  if (helper.parameters.length > 1 || !servesOneOriginal(tracer, helper)) return undefined;
  const given = callsTo(tracer, helper).flatMap((call) => call.arguments?.[0] ?? []);
  return given.length > 1 && !given.some(ts.isSpreadElement) ? given : undefined;
}

/** What a helper returns may play another part for each caller, unless the helper says what it is. */
function servesOneOriginal(tracer: Tracer, helper: FunctionNode): boolean {
  const isStated = (value: Value): boolean => value.kind === 'real' && value.claimed && value.types().length > 0;
  return (
    tracer.claim(helper.type).some(isStated) ||
    returnedExpressions(helper).every((result) => tracer.valuesOf(result).some(isStated))
  );
}
