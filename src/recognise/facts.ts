import ts from '#typescript';
import type { ArgumentMatch, FrameworkName } from '../libraries/vocabulary';
import type { Member, Value } from '../trace/values';

/** Test code naming a member of an object that already exists. */
export interface MemberUse {
  /** `stub` spies on or stubs it; `configure` treats it as a mock already; `check` asks whether it is there. */
  how: 'read' | 'call' | 'write' | 'stub' | 'configure' | 'check';
  name: string;
  nameNode: ts.Node;
  /** The whole access, call or binding. */
  node: ts.Node;
  owners: readonly Value[];
  receiver?: ts.Expression;
  /** What is put in the member's place. */
  supplied?: readonly Value[];
  /** The framework's call is meant for members that do not exist yet. */
  adds?: boolean;
  /** What is supplied is a getter, so the member is data to those who read it. */
  isGetter?: boolean;
}

/** The arguments that a stub answers to, or an assertion expects. */
export interface ArgumentList {
  targets: readonly Value[];
  /** The mock as it is written. */
  subject: ts.Node;
  arguments: readonly ts.Expression[];
  match: ArgumentMatch;
  /** The matcher's or method's name. */
  at: ts.Node;
  purpose: 'stub' | 'expectation';
  /** The assertion holds when no call matches. */
  negated: boolean;
  /**
   * The next three mark a list of one value that is compared with a part of a call. Such a list is found on roles
   * only. `from` is the argument's index, and `path` the members that are read from it before comparing.
   */
  from?: number;
  path?: readonly string[];
  /** The value is compared with a call's result, and its roles have no `position`. */
  outcome?: 'returns' | 'resolves';
}

/** A stub that calls the argument at an index. */
export interface IndexedCallback {
  targets: readonly Value[];
  subject: ts.Node;
  index: number;
  at: ts.Node;
}

/** What a container gives for a token, by whichever spelling. */
export interface Provision {
  token: ts.Expression;
  /** Where the double, its class or its factory is written. */
  source: ts.Node;
  /** The doubles themselves: a class's instance, a factory's results. */
  values: readonly Value[];
  /** Each method of the original that they leave out is a stub. */
  fills: boolean;
}

export interface Assertion {
  node: ts.Node;
  subjects: readonly ts.Expression[];
  /** What the subjects are compared with. */
  expected?: readonly ts.Expression[];
  /** The mock, where the assertion is that it was not called. */
  uncalled?: ts.Expression;
}

export interface ModuleMock {
  call: ts.CallExpression;
  specifier: ts.Expression;
  /** As the test file would import it. */
  path: string;
  /** The one module that the call loads with this mock, if `specifier` is relative to that and not to the test. */
  writtenFrom?: ts.SourceFile;
  runner: FrameworkName;
  hoisted: boolean;
  unmocks: boolean;
  linksStrictly: boolean;
  virtual: boolean;
  /** The real module, if it can be found and has known exports. */
  module: ts.Symbol | undefined;
  /** Absent for an automatic or manual mock. */
  exports?: SuppliedExports;
}

/** Vitest lifts a mock to the top of the file from anywhere; Jest only to the top of its block. */
export function isLifted({ hoisted, runner, call }: ModuleMock): boolean {
  return hoisted && (runner === 'vitest' || ts.isSourceFile(ts.findAncestor(call, ts.isStatement)?.parent ?? call));
}

export interface SuppliedExports {
  members: readonly Member[];
  /** False when a spread or an unknown value may add more. */
  complete: boolean;
  /** What the factory returns. */
  values: readonly Value[];
}

/** The linted file, where it lies in a `__mocks__` folder beside a module. */
export interface ManualMock {
  module: ts.Symbol;
  exports: SuppliedExports;
}

/** What one pass over a test file recognises. */
export class Facts {
  readonly memberUses: MemberUse[] = [];
  readonly argumentLists: ArgumentList[] = [];
  readonly indexedCallbacks: IndexedCallback[] = [];
  readonly provisions: Provision[] = [];
  readonly assertions: Assertion[] = [];
  readonly moduleMocks: ModuleMock[] = [];
  /** Calls of real functions and constructors that the compiler did not check. */
  readonly forcedCalls: (ts.CallExpression | ts.NewExpression)[] = [];
  /** The calls that tell a mock what to do. */
  readonly replacements = new Map<Value, ts.CallExpression[]>();
  /** The calls that take a stub off again. */
  readonly restorations = new Map<Value, ts.CallExpression[]>();
  readonly callingThrough = new Set<Value>();
  /** Expressions that are stubbed or asserted on as mocks. */
  readonly mockExpressions = new Set<ts.Node>();
}
