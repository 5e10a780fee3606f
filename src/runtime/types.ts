import type { anyArgs } from './values/any-args.js';

/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unsafe-function-type --
   Only `any` lets every signature through, and only `Function` admits a private constructor. */
export type AnyFunction = (...args: any[]) => any;
export type Constructor = Function;
type IsAny<T> = 0 extends 1 & T ? true : false;
/* eslint-enable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unsafe-function-type */

/** A class whose instances are `T`. It may be abstract or have a private constructor. */
export type Class<T = object> = Constructor & { prototype: T };
export type Newable<T> = abstract new (...args: never) => T;
export type Instance<C> =
  C extends Class<infer T> ? (IsAny<T> extends true ? (C extends Newable<infer U> ? U : T) : T) : never;

declare const accepts: unique symbol;
/** What `argThat` returns. */
export interface Predicate<T> {
  readonly [accepts]: (value: T) => boolean;
}

interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean;
}

/** A value of type `T`, in which matchers may stand at any depth. */
export type Pattern<T> = T | Predicate<T> | AsymmetricMatcher | NestedPattern<T>;
type NestedPattern<T> = T extends Constructor | Date
  ? never
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<Pattern<K>, Pattern<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<Pattern<V>>
      : T extends object
        ? { [K in keyof T]: Pattern<T[K]> }
        : never;

type Patterns<Args extends unknown[]> = { [K in keyof Args]: Pattern<Args[K]> };
type Prefixes<Args extends unknown[]> = '0' extends keyof Args
  ? [] | [Pattern<Args[0]>, ...(Args extends [unknown?, ...infer Rest] ? Prefixes<Rest> : [])]
  : Patterns<Args>;
type CallPattern<Args extends unknown[]> = Patterns<Args> | [...Prefixes<Args>, typeof anyArgs];

/** Each overload of `F` as `[arguments, result]`. TypeScript repeats the first where there are fewer than six. */
type Signatures<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
}
  ? [[A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6]]
  : never;

type Resolved<Result> = unknown extends Result ? Result : Result extends PromiseLike<infer Value> ? Value : never;
type Given<Value> = [Value] extends [never]
  ? [value: never]
  : undefined extends Value
    ? [value?: Value]
    : [value: Value];

/** What a stubbed call does. Outcomes that are chained answer in order, and the last one repeats. */
export interface Outcomes<Args extends unknown[], Result> {
  returns(...value: Given<Result>): Next<Args, Result>;
  resolves(...value: Given<Resolved<Result>>): Next<Args, Result>;
  throws(error: unknown): Next<Args, Result>;
  rejects(error: [Resolved<Result>] extends [never] ? never : unknown): Next<Args, Result>;
  calls(implementation: (...args: Args) => Result): Next<Args, Result>;
}
// With `void`, a stub may still be the whole body of a hook whose type allows no result.
type Next<Args extends unknown[], Result> = Outcomes<Args, Result> & void;

type Purpose = 'stub' | 'assert';
type Naming<Signature, P extends Purpose> = Signature extends [infer Args extends unknown[], infer Result]
  ? (...args: CallPattern<Args>) => P extends 'stub' ? Outcomes<Args, Result> : void
  : never;
type Overloads<List, P extends Purpose> = List extends [infer First, ...infer Rest]
  ? Naming<First, P> & Overloads<Rest, P>
  : unknown;
type MemberCall<Value, P extends Purpose> =
  IsAny<Value> extends true
    ? Naming<[unknown[], unknown], P>
    : IsMethod<Value> extends true
      ? Overloads<Signatures<NonNullable<Value>>, P>
      : Naming<[[], Value], P> & Naming<[[Value], void], P>;
type IsMethod<Value> = [NonNullable<Value>] extends [never]
  ? false
  : NonNullable<Value> extends AnyFunction
    ? true
    : false;

/** The members of `T`, to be named as calls. */
export type Calls<T, P extends Purpose> = { [K in keyof T & PropertyKey]: MemberCall<T[K], P> } & ([T] extends [
  AnyFunction,
]
  ? MemberCall<T, P>
  : [T] extends [new (...args: infer Args) => infer Made]
    ? { new: Naming<[Args, Made], P> }
    : unknown);

type MethodName<T> = { [K in keyof T & PropertyKey]: true extends IsMethod<T[K]> ? K : never }[keyof T & PropertyKey];

/** The result of each method, for any arguments. */
export type Defaults<T> = [MethodName<T>] extends [never]
  ? Record<string, never>
  : { [K in MethodName<T>]?: Signatures<NonNullable<T[K]>>[number][1] };

/**
 * Which calls a fake refuses, of those that have neither a matching stub nor a default:
 * all of them, or with `'arguments'` only those to a method that has stubs.
 */
export type Strictness = boolean | 'arguments';

export interface FakeOptions<T> {
  /** Values for data fields and getters, and implementations for arrow-function fields and abstract methods. */
  fields?: Partial<T>;
  strict?: Strictness;
  /** Make each member a fake in its turn, for clients such as `db.parcel.findMany()`. */
  deep?: boolean;
}

export interface Times {
  /** The exact number of matching calls. Without it, one or more. */
  times?: number;
}

export interface Reason {
  /** Why the call matters. It leads the failure. */
  message?: string;
}

export interface Expectation extends Times, Reason {}
