import type ts from 'typescript';
import type { Api } from '../libraries';
import type { ApiCall, BehaviourKind, FrameworkName } from '../libraries/vocabulary';
import type { FunctionNode } from '../syntax/functions';
import { once } from '../syntax/memo';

/** What an expression in test code may be. Values made by test code are one object per node. */
export type Value =
  | Holder
  | Mock
  | WrittenFunction
  | { kind: 'array'; node: ts.ArrayLiteralExpression }
  | Primitive
  | Wrapped
  | Matcher
  | Recorder
  | { kind: 'helper-module'; symbol: ts.Symbol }
  | Api
  | Real;

/** A value whose members test code supplies. */
export type Holder =
  /** `given` holds what one call of a builder passes for the parameters that the literal spreads. */
  | { kind: 'object'; node: ts.ObjectLiteralExpression; given?: ReadonlyMap<ts.Node, readonly Value[]> }
  /** `names` is the list that the test's own code builds it from, with a mock for each. */
  | {
      kind: 'spy-object';
      node: ts.CallExpression;
      framework: FrameworkName;
      holds: 'names' | 'results' | 'nothing';
      names?: readonly Value[];
    }
  /** An object that gets its members by assignment: a function's `prototype` or `this`, or a bare emitter. */
  | { kind: 'prototype'; node: ts.Node }
  | { kind: 'class'; node: ts.ClassLikeDeclaration }
  | { kind: 'instance'; node: ts.ClassLikeDeclaration };

/** A mock function, stub or spy. */
export interface Mock {
  kind: 'mock';
  node: ts.Node;
  framework: FrameworkName;
  /** What it was given when it was made. */
  behaviours: Behaviour[];
  stubs?: StubbedMember;
}

export interface StubbedMember {
  receiver: ts.Expression;
  nameNode: ts.Expression;
  replaces: boolean;
  accessor?: 'get' | 'set';
}

export interface WrittenFunction {
  kind: 'function';
  node: FunctionNode;
}

export interface Primitive {
  kind: 'primitive';
  node: ts.Node;
  type: 'string' | 'number' | 'bigint' | 'boolean' | 'null' | 'undefined';
  value?: string | number | boolean;
}

/** A promise, an observable or store, a signal, a ref or a mapped list, with the expressions that it delivers. */
export interface Wrapped {
  kind: 'promise' | 'stream' | 'signal' | 'ref' | 'list';
  node: ts.Node;
  inner: readonly ts.Expression[];
}

export interface Matcher {
  kind: 'matcher';
  node: ts.Node;
  /** An object with members, or a list with elements, that the value must have. */
  keys?: ts.Expression;
  elements?: ts.Expression;
  /** It stands for all the arguments of a call. */
  rest?: boolean;
}

/** A framework's handle on an object, through which its members are stubbed or asserted on. */
export interface Recorder {
  kind: 'recorder';
  node: ts.CallExpression;
  framework: FrameworkName;
  of: ts.Expression;
  meaning: Extract<ApiCall, { does: 'describe-call' | 'open-expectations' }>;
}

/** Something from outside test code. Its types are asked for late, since most are never needed. */
export interface Real {
  kind: 'real';
  /** Only a cast or an annotation says so. */
  claimed: boolean;
  /** The test made it with `new`, so that it cannot be a double in disguise. */
  constructed?: boolean;
  /** Empty when nothing is known. */
  types: () => readonly ts.Type[];
}

export interface Behaviour {
  gives: BehaviourKind;
  value: ts.Expression | undefined;
  /** The name of the method that gives it. */
  at: ts.Node;
  /** It is the member's own value, not a call's. */
  accessor?: boolean;
  /** The framework wraps the value in a promise where the original returns one. */
  adapts?: boolean;
}

/** A member that test code supplies. */
export interface Member {
  name: string;
  nameNode: ts.Node;
  /** The whole property, method or list entry. */
  node: ts.Node;
  /** Where its value is written. */
  source: ts.Node;
  values: () => readonly Value[];
  /** Not for the code under test: a private member, or a constructor's parameter. */
  internal?: boolean;
}

export function real(types: () => readonly ts.Type[], claimed = false): Real {
  return { kind: 'real', claimed, types: once(types) };
}

export const UNKNOWN: Real = real(() => []);

export function isHolder(value: Value): value is Holder {
  const { kind } = value;
  return kind === 'object' || kind === 'instance' || kind === 'spy-object' || kind === 'class' || kind === 'prototype';
}

export function isCallable(value: Value): value is Mock | WrittenFunction {
  return value.kind === 'mock' || value.kind === 'function';
}

export function isTrue(value: Value): boolean {
  return value.kind === 'primitive' && value.value === true;
}

/** Whether none of the values is a function or a class. */
export function isData(values: readonly Value[]): boolean {
  return !values.some((value) => isCallable(value) || value.kind === 'class');
}

/** Applies a step to the real values among some, keeping what is known apart from what is claimed. */
export function mapReal(values: readonly Value[], step: (type: ts.Type) => readonly ts.Type[]): Real[] {
  const known: Real[] = [];
  const claims: Real[] = [];
  for (const value of values) if (value.kind === 'real') (value.claimed ? claims : known).push(value);
  const mapped: Real[] = [];
  if (known.length > 0) mapped.push(real(() => (known.some(isUntyped) ? [] : typesOfAll(known).flatMap(step))));
  if (claims.length > 0) mapped.push(real(() => typesOfAll(claims).flatMap(step), true));
  return mapped;
}

function isUntyped(value: Real): boolean {
  return value.types().length === 0;
}

function typesOfAll(reals: readonly Real[]): ts.Type[] {
  const types = new Set<ts.Type>();
  for (const value of reals) for (const type of value.types()) types.add(type);
  return [...types];
}

/** The types of the real values among some; none if one of them could be anything and nothing is claimed. */
export function realTypes(values: readonly Value[]): ts.Type[] {
  const reals = values.filter((value) => value.kind === 'real');
  const claims = reals.some((value) => value.claimed && !isUntyped(value));
  return !claims && reals.some((value) => !value.claimed && isUntyped(value)) ? [] : typesOfAll(reals);
}
