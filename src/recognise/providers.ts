import ts from '#typescript';
import { alternatives, isAnonymousShape } from '../compare/types';
import { isRecipe, MOCKER_METHOD, overrideMethods } from '../libraries/containers';
import type { Provide, Recipe } from '../libraries/library-vocabulary';
import { calledName, isAccess, unwrap } from '../syntax/expressions';
import { returnedExpressions, type FunctionNode } from '../syntax/functions';
import { isOptions } from '../trace/call-options';
import { resultsOf, resultsOfMock } from '../trace/results';
import { providedTypes } from '../trace/tokens';
import type { Value } from '../trace/values';
import { labelOf } from './handovers';
import type { Survey } from './survey';

interface Offer {
  token: ts.Expression;
  recipe: Recipe;
  source: ts.Node;
  given?: readonly Value[];
  fills?: boolean;
}

function provide(survey: Survey, { token, recipe, source, given, fills = false }: Offer): void {
  const { tracer, links, checker, facts } = survey;
  const values = (given ?? tracer.valuesOf(source)).flatMap((value): readonly Value[] => {
    if (recipe === 'useValue') return [value];
    if (recipe !== 'useFactory') return value.kind === 'class' ? tracer.instanceOf(value.node) : [];
    if (value.kind === 'mock') return tracer.awaited(resultsOfMock(tracer, value));
    return value.kind === 'function' ? tracer.awaited(resultsOf(tracer, value.node)) : [];
  });
  facts.provisions.push({ token, source, values, fills });
  if (values.every(({ kind }) => kind === 'real' || kind === 'primitive')) return;
  const types = providedTypes(tracer, token);
  for (const type of types.length > 0 ? types : [checker.getAnyType()]) {
    // A shape that is written at the parameter lists only what that one class needs.
    const open = alternatives(type).some(isAnonymousShape) || undefined;
    const role = { type, context: 'handed', via: 'provider', site: source, forced: true, open, depth: 0 } as const;
    for (const value of values) links.cast(value, { ...role, label: labelOf(token) });
  }
}

function provideFrom(survey: Survey, token: ts.Expression, providers: readonly Value[]): void {
  for (const provider of providers) {
    const members = provider.kind === 'object' ? survey.tracer.members.of(provider).members : [];
    // Each `multi` provider gives one element of the token's list.
    if (members.some(({ name }) => name === 'multi')) continue;
    for (const { name, source, values } of members)
      if (isRecipe(name)) provide(survey, { token, recipe: name, source, given: values() });
  }
}

/** `{ provide: Library, useValue: double }` */
export function linkProvider(survey: Survey, provideProperty: ts.PropertyAssignment): void {
  provideFrom(survey, provideProperty.initializer, survey.tracer.valuesOf(provideProperty.parent));
}

/** The call that another is a method of. */
function previousCall(call: ts.CallExpression): ts.CallExpression | undefined {
  const callee = unwrap(call.expression);
  const previous = isAccess(callee) ? unwrap(callee.expression) : undefined;
  return previous && ts.isCallExpression(previous) ? previous : undefined;
}

/** `MockProvider(Library, double)`, and a builder's `.mock(Library).final(double)`. */
export function linkProvidingCall(survey: Survey, call: ts.CallExpression, meaning: Provide): void {
  const { tracer } = survey;
  const token = (meaning.token === 'own' ? call : previousCall(call))?.arguments[0];
  const source = call.arguments[meaning.at];
  const [named, multi] = meaning.recipeAt === undefined ? [] : call.arguments.slice(meaning.recipeAt);
  const recipe = named ? tracer.stringOf(named) : meaning.recipe;
  if (!token || multi || !isRecipe(recipe)) return;
  const fills = meaning.fills && !named;
  if (source && !isOptions(tracer, source, meaning.optionKeys)) provide(survey, { token, recipe, source, fills });
  else provide(survey, { token, recipe, source: call, given: [], fills });
}

/** Angular's `overrideProvider(Library, { useValue })`; Nest's `overrideProvider(Library).useValue(double)` and `useMocker`. */
export function linkOverride(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer } = survey;
  const name = calledName(call);
  const [first, second] = call.arguments;
  if (!first) return false;
  if (name === 'overrideProvider' && second) {
    provideFrom(survey, first, tracer.valuesOf(second));
    return true;
  }
  if (name === MOCKER_METHOD) {
    for (const mocker of tracer.valuesOf(first)) if (mocker.kind === 'function') linkMocker(survey, mocker.node);
    return true;
  }
  const override = isRecipe(name) ? previousCall(call) : undefined;
  const token = override && overrideMethods.has(calledName(override) ?? '') ? override.arguments[0] : undefined;
  if (!token || !isRecipe(name)) return false;
  const values = tracer.valuesOf(first);
  const given = name === 'useFactory' ? [...values, ...tracer.memberValues(values, 'factory')] : values;
  provide(survey, { token, recipe: name, source: first, given });
  return true;
}

/** Each result of a mocker is for the tokens that its parameter was just compared with. */
function linkMocker(survey: Survey, mocker: FunctionNode): void {
  const isParameter = (node: ts.Expression): boolean =>
    ts.isIdentifier(node) && survey.tracer.symbolOf(node)?.valueDeclaration === mocker.parameters[0];
  const comparedIn = (condition: ts.Expression): ts.Expression[] => {
    const test = unwrap(condition);
    if (!ts.isBinaryExpression(test)) return [];
    const { kind } = test.operatorToken;
    const sides = [test.left, test.right].map(unwrap);
    if (kind === ts.SyntaxKind.BarBarToken) return sides.flatMap(comparedIn);
    const isEquality = kind === ts.SyntaxKind.EqualsEqualsEqualsToken || kind === ts.SyntaxKind.EqualsEqualsToken;
    return isEquality && sides.some(isParameter) ? sides.filter((side) => !isParameter(side)) : [];
  };
  const tokensFor = (node: ts.Node): ts.Expression[] => {
    const { parent } = node;
    if (node === mocker) return [];
    if (ts.isIfStatement(parent) && parent.thenStatement === node) return comparedIn(parent.expression);
    if (ts.isConditionalExpression(parent) && parent.whenTrue === node) return comparedIn(parent.condition);
    if (!ts.isCaseClause(node) || !isParameter(unwrap(node.parent.parent.expression))) return tokensFor(parent);
    const upTo = node.parent.clauses.slice(0, node.parent.clauses.indexOf(node));
    const fallingThrough = upTo.slice(upTo.findLastIndex(({ statements }) => statements.length > 0) + 1);
    return [...fallingThrough, node].filter(ts.isCaseClause).map(({ expression }) => expression);
  };
  const branches = (result: ts.Expression): ts.Expression[] => {
    const inner = unwrap(result);
    return ts.isConditionalExpression(inner) ? [inner.whenTrue, inner.whenFalse].flatMap(branches) : [result];
  };
  for (const source of returnedExpressions(mocker).flatMap(branches))
    for (const token of tokensFor(source)) provide(survey, { token, recipe: 'useValue', source });
}
