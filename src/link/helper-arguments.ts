import ts from 'typescript';
import { unwrap } from '../syntax/expressions';
import { isFunctionNode, realParameters } from '../syntax/functions';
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
  const index = realParameters(helper).indexOf(parameter);
  const lists = callsTo(tracer, helper).map((call) => call.arguments?.slice(0, index + 1) ?? []);
  const given = lists.flatMap((list) => list[index] ?? []);
  return given.length > 1 && !lists.flat().some(ts.isSpreadElement) ? given : undefined;
}
