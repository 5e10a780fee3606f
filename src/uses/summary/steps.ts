import type ts from 'typescript';
import type { FunctionNode } from '../../syntax/functions';

export type ScalarType = 'string' | 'number' | 'bigint' | 'boolean' | 'null' | 'undefined';
export type Literal = string | number | boolean;

/**
 * What becomes of a call's result, and so of its failure if it is a promise: `awaited` passes a rejection on, `caught`
 * handles it while something waits, `caught-later` while nothing does, `dropped` ignores the result, and
 * `kept` leaves it to other code.
 */
export type Fate = 'awaited' | 'caught' | 'caught-later' | 'dropped' | 'kept';

/** One thing that code does with values. Types, and the many spellings of one thing, are gone. */
export type Step =
  | { is: 'unknown' }
  | { is: 'constant'; node: ts.Node; type: ScalarType; value?: Literal }
  | { is: 'name'; node: ts.Node; name: string }
  | Read
  | CallStep
  | { is: 'spread'; node: ts.Node; of: Step }
  | { is: 'object'; node: ts.Node; entries: readonly Entry[] }
  | { is: 'list'; node: ts.Node; items: readonly Step[] }
  | { is: 'function'; node: FunctionNode }
  | { is: 'class'; node: ts.ClassLikeDeclaration }
  | { is: 'element'; node: ts.Node; tag: Step; props: Step }
  /** A cast, after which the code no longer relies on the declared type. */
  | { is: 'loosen'; node: ts.Node; of: Step }
  | { is: 'await' | 'not' | 'typeof' | 'delete'; node: ts.Node; of: Step }
  | Operation
  | { is: 'text'; node: ts.Node; parts: readonly Step[] }
  | { is: 'and' | 'or' | 'otherwise'; node: ts.Node; left: Step; right: Step }
  | { is: 'branch'; node: ts.Node; test: Step; then: Step; otherwise?: Step }
  | { is: 'assign'; target: Target; value: Step; declares: boolean }
  | Block
  | { is: 'repeat'; test?: Step; body: Step; next?: Step }
  | { is: 'each'; node: ts.Node; of: Step; target?: Target; keys: boolean; body: Step }
  | Switch
  | Try
  | { is: 'return' | 'throw' | 'break' | 'continue'; value?: Step };

export interface Read {
  is: 'read';
  node: ts.Node;
  of: Step;
  key: string | Step;
  /** `optional` has `?.` itself; `chained` follows one. */
  link?: 'optional' | 'chained';
}

export interface CallStep {
  is: 'call';
  node: ts.Node;
  callee: Step;
  given: readonly Step[];
  constructs: boolean;
  fate: Fate;
  link?: 'optional' | 'chained';
}

export interface Operation {
  is: 'operation';
  node: ts.Node;
  operator: ts.SyntaxKind;
  left: Step;
  right: Step;
  /** An equality that the code has an answer for, whatever the value. */
  guards: boolean;
}

export interface Block {
  is: 'block';
  steps: readonly Step[];
  /** The names that it declares, which are in scope from its start. */
  names: readonly string[];
}

export interface Switch {
  is: 'switch';
  of: Step;
  /** A case without a test is the default. */
  cases: readonly { node: ts.Node; test?: Step; body: Step }[];
}

export interface Try {
  is: 'try';
  node: ts.TryStatement;
  body: Step;
  handler?: { target?: Target; body: Step; rethrows: boolean };
  last?: Step;
}

/** A property of a literal; without a key, a spread. */
export interface Entry {
  node: ts.Node;
  key?: string | Step;
  value: Step;
}

/** Where a value is put: a variable, a member, or the parts of a pattern. */
export type Target =
  | { is: 'name'; node: ts.Node; name: string }
  | Read
  | { is: 'pattern'; node: ts.Node; iterates: boolean; parts: readonly Part[] };

export interface Part {
  node: ts.Node;
  /** Absent for the rest. */
  key?: string | Step;
  target: Target;
  fallback?: Step;
  /** Its type is `any` or `unknown`. */
  loosens?: boolean;
}

export interface FunctionSummary {
  parameters: readonly Part[];
  /** Parameters that are fields as well. */
  fields: readonly string[];
  body: Step;
  hasOwnThis: boolean;
  isAsync: boolean;
  isGenerator: boolean;
}

export interface ClassSummary {
  base?: Step;
  construct?: ts.ConstructorDeclaration;
  /** Evaluated where the class is defined. */
  decorators: readonly Step[];
  members: readonly ClassMember[];
  /** The fields that its methods assign to. */
  changing: () => ReadonlySet<string>;
}

export interface ClassMember {
  node: ts.Node;
  key: string | Step;
  place: 'static' | 'prototype' | 'instance';
  value: Step;
}

export const UNKNOWN_STEP: Step = { is: 'unknown' };
