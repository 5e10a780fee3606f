import ts from '#typescript';
import { isAsync, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { behavioursOf, mockMethodCall } from './mock-methods';
import type { Tracer } from './tracer';
import { UNKNOWN, type Mock, type Value } from './values';

/** What a function in test code gives its caller. */
export function resultsOf(tracer: Tracer, node: FunctionNode): readonly Value[] {
  if (node.asteriskToken) return [UNKNOWN];
  const inner = returnedExpressions(node);
  if (isAsync(node)) return [tracer.intern({ kind: 'promise', node, inner })];
  return inner.flatMap((returned) => tracer.valuesOf(returned));
}

/** What a mock was made to give, as far as its own chain says: `vi.fn().mockReturnValue(client)`. */
export function resultsOfMock(tracer: Tracer, mock: Mock): readonly Value[] {
  const behaviours = [...mock.behaviours];
  for (
    let link = mock.node;
    ts.isPropertyAccessExpression(link.parent) || ts.isCallExpression(link.parent);
    link = link.parent
  ) {
    if (link.parent.expression !== link) break;
    if (ts.isCallExpression(link.parent))
      behaviours.push(...behavioursOf(link.parent, mockMethodCall(tracer, link.parent)));
  }
  const results = behaviours.flatMap(({ gives, value, at }): readonly Value[] => {
    if (!value || gives === 'rejects') return [];
    if (gives === 'resolves') return [tracer.intern({ kind: 'promise', node: at, inner: [value] })];
    const given = tracer.valuesOf(value);
    return gives === 'returns'
      ? given
      : given.flatMap((each) => (each.kind === 'function' ? resultsOf(tracer, each.node) : []));
  });
  return results.length > 0 ? results : [UNKNOWN];
}
