import ts from '#typescript';
import { calledName, isAccess, unwrap, type Access } from '../syntax/expressions';
import type { Tracer } from './tracer';
import { realTypes } from './values';

/** What a call runs, and with what. */
export interface Invocation {
  callee: ts.Expression;
  given: readonly ts.Expression[];
  /** For `Class.prototype.method.call(self)`: `self`, and the prototype that it must imitate. */
  borrowed?: { self: ts.Expression; prototype: ts.Expression };
}

/** Whether a type's `call`, `apply` or `bind` is the one that every function has. */
export function inheritsFromFunction(type: ts.Type, name: string): boolean {
  return type.getCallSignatures().length > 0 && !type.getProperties().some((member) => member.name === name);
}

/** Sees through `call` and `apply` on a real function. */
export function invocationOf(tracer: Tracer, call: ts.CallExpression | ts.NewExpression): Invocation {
  const direct = { callee: call.expression, given: call.arguments ?? [] };
  const how = ts.isCallExpression(call) ? calledName(call) : undefined;
  if (how !== 'call' && how !== 'apply') return direct;
  const [self, ...rest] = direct.given;
  if (!self || ts.isSpreadElement(self)) return direct;
  const callee = (unwrap(call.expression) as Access).expression;
  const types = realTypes(tracer.valuesOf(callee));
  if (types.length === 0 || !types.every((type) => inheritsFromFunction(type, how))) return direct;
  const list = rest[0] && unwrap(rest[0]);
  const given = how === 'call' || !list ? rest : ts.isArrayLiteralExpression(list) ? list.elements : undefined;
  if (!given) return direct;
  const method = unwrap(callee);
  const owner = isAccess(method) ? unwrap(method.expression) : undefined;
  const isBorrowed = owner && isAccess(owner) && tracer.nameOf(owner) === 'prototype';
  return { callee, given, borrowed: isBorrowed ? { self, prototype: owner } : undefined };
}
