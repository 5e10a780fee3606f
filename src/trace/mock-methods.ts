import ts from '#typescript';
import { mockMethods, ownMethods } from '../libraries';
import { STRATEGY } from '../libraries/jasmine';
import { MOCK_CONTEXT } from '../libraries/node-test';
import type { MockMethod } from '../libraries/vocabulary';
import { isAccess, nameNodeOf, unwrap, writtenName } from '../syntax/expressions';
import type { Tracer } from './tracer';
import { isCallable, realTypes, type Behaviour } from './values';

/** A call of a mock function's own method: `find.mockReturnValue(book)`, `find.and.returnValue(book)`. */
export interface MockMethodCall {
  method: MockMethod;
  nameNode: ts.Node;
  target: ts.Expression;
}

export function mockMethodCall(tracer: Tracer, call: ts.CallExpression): MockMethodCall | undefined {
  const callee = unwrap(call.expression);
  const name = isAccess(callee) ? writtenName(callee) : undefined;
  const own = name === undefined ? undefined : ownMethods.get(name);
  const method = own?.method ?? (name === undefined ? undefined : mockMethods.get(name));
  if (!method || name === undefined || !isAccess(callee)) return undefined;
  const link = unwrap(callee.expression);
  const isLink =
    ts.isPropertyAccessExpression(link) &&
    (link.name.text === STRATEGY || (link.name.text === MOCK_CONTEXT && /^mock/.test(name)));
  const target = isLink ? link.expression : callee.expression;
  const values = tracer.valuesOf(target);
  const found = { method, nameNode: nameNodeOf(callee), target };
  if (own) return values.some((value) => value.kind === 'mock' && value.framework === own.maker) ? found : undefined;
  if (method.does === 'give' && method.accessor)
    return values.some((value) => value.kind === 'mock' && value.stubs) ? found : undefined;
  if (values.some((value) => value.kind === 'api')) return undefined;
  if (values.some(isCallable) || /^mock[A-Z]/.test(name) || isLink) return found;
  // Any other name could be a real method, unless the receiver is a function that lacks it.
  const types = realTypes(values);
  const isMocked = (type: ts.Type): boolean => type.getCallSignatures().length > 0 && !type.getProperty(name);
  return types.length > 0 && types.every(isMocked) ? found : undefined;
}

export function behavioursOf(call: ts.CallExpression, found: MockMethodCall | undefined): Behaviour[] {
  if (found?.method.does !== 'give') return [];
  const { gives, every, accessor } = found.method;
  const values = every ? [...call.arguments] : [call.arguments[0]];
  return values.map((value) => ({ gives, value, at: found.nameNode, accessor }));
}
