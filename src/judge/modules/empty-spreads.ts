import ts from '#typescript';
import type { ModuleMock } from '../../recognise/facts';
import { Model } from '../../link/model';
import { unwrap } from '../../syntax/expressions';
import { symbolOf } from '../../trace/symbols';
import { isFunctionNode, returnedExpressions } from '../../syntax/functions';
import { meaningOf } from '../../libraries';
import { verdict, type Verdict } from '../verdict';

/** A factory spreads the function that loads the real module, or the promise of that module, and so gets nothing. */
export interface EmptySpread {
  /** What is spread, or what the spread variable is given. */
  at: ts.Expression;
  mock: ModuleMock;
  isCalled: boolean;
  isPromised: boolean;
}

function sourceOf({ checker }: Model, spread: ts.Expression): ts.Expression {
  const inner = unwrap(spread);
  const declaration = ts.isIdentifier(inner) ? symbolOf(checker, inner)?.valueDeclaration : undefined;
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant && declaration.initializer ? unwrap(declaration.initializer) : inner;
}

export function emptySpreads(model: Model): Verdict<EmptySpread>[] {
  const { checker, tracer } = model;
  return model.moduleMocks.flatMap((mock) => {
    const factory = mock.call.arguments[1] && unwrap(mock.call.arguments[1]);
    if (!factory || !isFunctionNode(factory)) return [];
    const isPromised = mock.runner === 'vitest';
    const loads = (node: ts.Expression): boolean => {
      const loader = ts.isExpressionWithTypeArguments(node) ? node.expression : node;
      if (
        isPromised &&
        ts.isIdentifier(loader) &&
        factory.parameters[0] &&
        symbolOf(checker, loader)?.valueDeclaration === factory.parameters[0]
      )
        return true;
      const api = tracer.apiOf(loader);
      return api !== undefined && api.framework.name === mock.runner && meaningOf(api)?.does === 'load-module';
    };
    const literals = returnedExpressions(factory).map(unwrap).filter(ts.isObjectLiteralExpression);
    return literals
      .flatMap(({ properties }) => properties.filter(ts.isSpreadAssignment))
      .flatMap(({ expression }) => {
        const at = sourceOf(model, expression);
        const isCalled = ts.isCallExpression(at);
        const isEmpty = isCalled ? isPromised && loads(unwrap(at.expression)) : loads(at);
        return isEmpty ? verdict(at, 'The spread copies nothing.', {}, () => ({ at, mock, isCalled, isPromised })) : [];
      });
  });
}
