import type ts from 'typescript';
import type { FunctionNode } from '../../syntax/functions';

export type ScalarType = 'string' | 'number' | 'bigint' | 'boolean' | 'null' | 'undefined';
export type Literal = string | number | boolean;

/**
 * What becomes of a call's result, and so of its failure if it is a promise: `awaited` passes a rejection on, `caught`
 * handles it while something waits, `caught-later` while nothing does, `dropped` ignores the result, and
 * `kept` leaves it to other code. A `returned` one shares the fate of its function's result.
 */
export type Fate = 'awaited' | 'caught' | 'caught-later' | 'dropped' | 'kept' | 'returned';

/** The intermediate representation: one thing that code does with values. Types, and the many spellings of one thing, are gone. */
export type Ir =
  | { is: 'unknown' }
  /** Code that was not lowered, and may do anything. */
  | { is: 'opaque' }
  | { is: 'constant'; node: ts.Node; type: ScalarType; value?: Literal }
  | { is: 'name'; node: ts.Node; name: string }
  | Read
  | CallIr
  | { is: 'spread'; node: ts.Node; of: Ir }
  | { is: 'object'; node: ts.Node; entries: readonly Entry[] }
  | { is: 'list'; node: ts.Node; items: readonly Ir[] }
  | { is: 'function'; node: FunctionNode }
  | { is: 'class'; node: ts.ClassLikeDeclaration }
  | { is: 'element'; node: ts.Node; tag: Ir; props: Ir }
  /** A cast, after which the code no longer relies on the declared type. */
  | { is: 'loosen'; node: ts.Node; of: Ir }
  | { is: 'await' | 'yield' | 'not' | 'typeof' | 'delete'; node: ts.Node; of: Ir }
  | Operation
  | { is: 'text'; node: ts.Node; parts: readonly Ir[] }
  | { is: 'and' | 'or' | 'otherwise'; node: ts.Node; left: Ir; right: Ir }
  | { is: 'branch'; node: ts.Node; test: Ir; then: Ir; otherwise?: Ir }
  | { is: 'assign'; target: Target; value: Ir; declares: boolean }
  | Block
  | { is: 'repeat'; test?: Ir; body: Ir; next?: Ir; startsWithBody?: boolean }
  | { is: 'each'; node: ts.Node; of: Ir; target?: Target; declares: boolean; keys: boolean; awaits: boolean; body: Ir }
  | Switch
  | Try
  | { is: 'return' | 'throw'; value?: Ir }
  /** `exit` is one of the path's exits, and a jump goes to the end of the code that is labelled with it. */
  | { is: 'jump'; exit: number }
  | { is: 'labelled'; exit: number; body: Ir };

export interface Read {
  is: 'read';
  node: ts.Node;
  of: Ir;
  key: string | Ir;
  /** `optional` has `?.` itself; `chained` follows one. */
  link?: 'optional' | 'chained';
}

export interface CallIr {
  is: 'call';
  node: ts.Node;
  callee: Ir;
  given: readonly Ir[];
  constructs: boolean;
  fate: Fate;
  /** Its result is thrown away, awaited or not. */
  isIgnored: boolean;
  link?: 'optional' | 'chained';
}

export interface Operation {
  is: 'operation';
  node: ts.Node;
  operator: ts.SyntaxKind;
  left: Ir;
  right: Ir;
  /** An equality that the code has an answer for, whatever the value. */
  guards: boolean;
}

export interface Block {
  is: 'block';
  steps: readonly Ir[];
  /** The names that it declares, which are in scope from its start. */
  names: readonly string[];
}

export interface Switch {
  is: 'switch';
  of: Ir;
  /** A case without a test is the default. */
  cases: readonly { node: ts.Node; test?: Ir; body: Ir }[];
}

export interface Try {
  is: 'try';

  body: Ir;
  handler?: { target?: Target; body: Ir; rethrows: 'always' | 'sometimes' | 'not-at-the-end' };
  last?: Ir;
}

/** A property of a literal; without a key, a spread. */
export interface Entry {
  node: ts.Node;
  key?: string | Ir;
  value: Ir;
}

/** Where a value is put: a variable, a member, or the parts of a pattern. */
export type Target =
  | { is: 'name'; node: ts.Node; name: string }
  | Read
  | { is: 'pattern'; node: ts.Node; iterates: boolean; parts: readonly Part[] };

export interface Part {
  node: ts.Node;
  /** Absent for the rest. */
  key?: string | Ir;
  target: Target;
  fallback?: Ir;
  /** Its type is `any` or `unknown`. */
  loosens?: boolean;
}

export interface FunctionIr {
  parameters: readonly Part[];
  /** Parameters that are fields as well. */
  fields: readonly string[];
  body: Ir;
  /** Its `var`s, which are in scope from its start. */
  hoisted: readonly string[];
  hasOwnThis: boolean;
  usesArguments: boolean;
  isAsync: boolean;
  isGenerator: boolean;
}

export interface ClassIr {
  base?: Ir;
  construct?: ts.ConstructorDeclaration;
  /** Evaluated where the class is defined, each with what it decorates. */
  decorators: readonly { target: ts.Node; value: Ir }[];
  members: readonly ClassMember[];
  /** The fields that its methods assign to. */
  changing: () => ReadonlySet<string>;
}

export interface ClassMember {
  node: ts.Node;
  key: string | Ir;
  place: 'static' | 'prototype' | 'instance';
  value: Ir;
}

export const UNKNOWN_IR: Ir = { is: 'unknown' };

export const OPAQUE_IR: Ir = { is: 'opaque' };
