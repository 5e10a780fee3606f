import ts from '#typescript';
import { typeOfMember } from '../compare/members';
import { INJECTION_TOKEN } from '../libraries/angular';
import { INJECT, lookUpMethods, tokenMakers } from '../libraries/containers';
import type { Checker } from '../program/checker';
import type { Project } from '../program/project';
import { projectIndex } from '../program/project-index';
import { calledName, callOf, unwrap } from '../syntax/expressions';
import { append } from '../syntax/file-index';
import { originalsOfType } from './originals';
import type { Tracer } from './tracer';
import { realTypes } from './values';

/** What a Nest or Angular container gives for a token; nothing if that is not known. */
export function providedTypes(tracer: Tracer, token: ts.Expression): ts.Type[] {
  const { checker, project } = tracer;
  const stated = (makerOf(token) ? [] : realTypes(tracer.valuesOf(token))).flatMap((type) => {
    if (type.getSymbol()?.name === INJECTION_TOKEN)
      return checker.getTypeArguments(type as ts.TypeReference).slice(0, 1);
    const isClass = ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
    return isClass ? (typeOfMember(checker, type, 'prototype') ?? []) : [];
  });
  if (stated.length > 0) return stated;
  // Any other token is whatever the code that asks for it declares.
  const decorator = makerOf(token) ?? INJECT;
  const key = keyOf(checker, decorator === INJECT ? token : (unwrap(token) as ts.CallExpression).arguments[0]);
  const askers = key === undefined ? [] : (askersBy(project, decorator).get(key) ?? []);
  return [...new Set(askers.map((node) => checker.getTypeAtLocation(node)))];
}

/** For `getRepositoryToken(User)`, the decorator that asks for it. */
function makerOf(token: ts.Expression): string | undefined {
  const call = unwrap(token);
  if (!ts.isCallExpression(call)) return undefined;
  return tokenMakers.get(ts.isIdentifier(call.expression) ? call.expression.text : (calledName(call) ?? ''));
}

/** A string is the same token wherever it is written; anything else goes by its declaration. */
function keyOf(checker: Checker, token: ts.Expression | undefined): unknown {
  if (!token) return '';
  const inner = unwrap(token);
  const type = checker.getTypeAtLocation(inner);
  if (type.isStringLiteral()) return type.value;
  // `User.name`, as Mongoose's models are asked for.
  const named = ts.isPropertyAccessExpression(inner) && inner.name.text === 'name' ? inner.expression : inner;
  const symbol = checker.getSymbolAtLocation(named);
  return (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

/** The parameters and fields of production code that have a decorator, by its token. */
function askersBy(project: Project, decorator: string): ReadonlyMap<unknown, readonly ts.Node[]> {
  return project.memo('askers', decorator, () => {
    const byToken = new Map<unknown, ts.Node[]>();
    for (const call of projectIndex(project).mentionsOf(decorator).map(callOf)) {
      if (call && ts.isDecorator(call.parent))
        append(byToken, keyOf(project.checker, call.arguments[0]), call.parent.parent);
    }
    return byToken;
  });
}

/** `TestBed.inject(Library)` and `module.get(Library)` give a library, whatever the variable that takes it says. */
export function injectedTypes(tracer: Tracer, call: ts.CallExpression | ts.NewExpression): ts.Type[] {
  const { checker } = tracer;
  const [token] = call.arguments ?? [];
  if (!token || !ts.isCallExpression(call) || !lookUpMethods.has(calledName(call) ?? '')) return [];
  const types = makerOf(token) ? [] : realTypes(tracer.valuesOf(token));
  // A string is left out, as any map or configuration has a `get` that takes one.
  if (makerOf(token) ?? types.some(({ flags }) => flags & ts.TypeFlags.UniqueESSymbol))
    return call.typeArguments ? [] : providedTypes(tracer, token).flatMap((type) => originalsOfType(checker, type));
  const classes = types.filter((type) => type.getConstructSignatures().length > 0 && !type.getCallSignatures().length);
  const isExact = classes.every(
    (type) => !type.getConstructSignatures()[0]?.getTypeParameters() || !call.typeArguments,
  );
  return isExact ? classes.flatMap((type) => typeOfMember(checker, type, 'prototype') ?? []) : [];
}
