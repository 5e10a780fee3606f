import ts from 'typescript';
import { typeOfMember } from '../compare/members';
import { calledName, isAccess, unwrap } from '../syntax/expressions';
import { resultsOf, resultsOfMock } from '../trace/results';
import { labelOf } from './handovers';
import type { Survey } from './survey';
import { realTypes, type Value } from '../trace/values';

const RECIPES = new Set(['useValue', 'useFactory', 'useClass']);

/** What a Nest or Angular container gives for a token: an instance of a class, or the `T` of `InjectionToken<T>`. */
function providedTypes({ tracer, checker }: Survey, token: ts.Expression): ts.Type[] {
  const types = realTypes(tracer.valuesOf(token)).flatMap((type) => {
    if (type.getSymbol()?.name === 'InjectionToken')
      return checker.getTypeArguments(type as ts.TypeReference).slice(0, 1);
    const isClass = ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
    return isClass ? (typeOfMember(checker, type, 'prototype') ?? []) : [];
  });
  return types.length > 0 ? types : [checker.getAnyType()];
}

function provide(survey: Survey, token: ts.Expression, recipe: string, site: ts.Node, given: readonly Value[]): void {
  const { tracer, links } = survey;
  const made = given.flatMap((value): readonly Value[] => {
    if (recipe === 'useValue') return [value];
    if (value.kind === 'class') return recipe === 'useClass' ? tracer.instanceOf(value.node) : [];
    if (value.kind === 'mock') return tracer.awaited(resultsOfMock(tracer, value));
    return value.kind === 'function' ? tracer.awaited(resultsOf(tracer, value.node)) : [];
  });
  if (!made.some((value) => value.kind !== 'real')) return;
  for (const type of providedTypes(survey, token)) {
    const role = {
      type,
      context: 'handed',
      via: 'provider',
      site,
      label: labelOf(token),
      forced: true,
      depth: 0,
    } as const;
    for (const value of made) links.cast(value, role);
  }
}

function provideFrom(survey: Survey, token: ts.Expression, providers: readonly Value[]): void {
  for (const provider of providers) {
    const members = provider.kind === 'object' ? survey.tracer.members.of(provider).members : [];
    // Each `multi` provider gives one element of the token's list.
    if (members.some(({ name }) => name === 'multi')) continue;
    for (const { name, source, values } of members)
      if (RECIPES.has(name)) provide(survey, token, name, source, values());
  }
}

/** `{ provide: Library, useValue: double }` */
export function linkProvider(survey: Survey, provideProperty: ts.PropertyAssignment): void {
  provideFrom(survey, provideProperty.initializer, survey.tracer.valuesOf(provideProperty.parent));
}

/** Angular's `overrideProvider(Library, { useValue })` and Nest's `overrideProvider(Library).useValue(double)`. */
export function linkOverride(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer } = survey;
  const name = calledName(call);
  const [first, second] = call.arguments;
  if (name === 'overrideProvider' && first && second) {
    provideFrom(survey, first, tracer.valuesOf(second));
    return true;
  }
  const callee = unwrap(call.expression);
  if (!first || name === undefined || !RECIPES.has(name) || !isAccess(callee)) return false;
  const override = unwrap(callee.expression);
  const isOverride =
    ts.isCallExpression(override) &&
    /^override(Provider|Guard|Interceptor|Pipe|Filter)$/.test(calledName(override) ?? '');
  if (!isOverride || !override.arguments[0]) return false;
  const given = tracer.valuesOf(first);
  provide(
    survey,
    override.arguments[0],
    name,
    first,
    name === 'useFactory' ? [...given, ...tracer.memberValues(given, 'factory')] : given,
  );
  return true;
}
