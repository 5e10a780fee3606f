export type FrameworkName = 'vitest' | 'jest' | 'sinon' | 'jasmine' | 'node' | 'bun' | 'runtime' | 'library';

/** `exact` lists every argument of a call; `prefix` only the first ones. */
export type ArgumentMatch = 'exact' | 'prefix';

/** How a mock function is given what it does. */
export type BehaviourKind = 'returns' | 'resolves' | 'rejects' | 'implements';

/** What a call of a framework's function means. Numbers are argument positions. */
export type ApiCall =
  /**
   * Makes a mock function. Given an object and a name instead, `orStubs` stubs that member; `orWatches` spies on each
   * named member and returns the object.
   */
  | { does: 'make-function'; gives?: BehaviourKind; at?: number; orStubs?: StubMember; orWatches?: boolean }
  | StubMember
  /** Sets a member of argument 0, named by argument 1, to argument 2. */
  | { does: 'replace-member'; adds?: boolean }
  /** Sets the global that argument 0 names to argument 1. */
  | { does: 'replace-global' }
  /** Returns its first argument, or a handle through which that is stubbed. */
  | { does: 'pass-through'; match?: ArgumentMatch }
  /** Returns a handle on argument 0 whose method `by` stubs a member by name. */
  | { does: 'open-expectations'; by: string }
  | { does: 'run-callback' }
  | { does: 'open-api'; path: string }
  | MockModule
  | { does: 'load-module' }
  | { does: 'make-spy-object' }
  /** Doubles the class in argument 0, or the type argument. An options object holds members or their results. */
  | { does: 'double-of'; holds: 'members' | 'results'; side?: 'static' }
  | { does: 'expect' }
  | ({ does: 'assert-on-call' } & CallAssertion)
  | { does: 'assert-equal' }
  | { does: 'assert' }
  /** Fits any value. With `keys`, an object argument names members that the value must have. */
  | { does: 'match'; keys?: boolean }
  /** Returns a stand-in for argument 0 whose next method call describes a call: `stub(library).checkout('Emma')`. */
  | { does: 'describe-call'; replaces: boolean; never?: boolean }
  | { does: 'wrap-in-stream' }
  | { does: 'define'; what: 'test' | 'suite' | 'hook' | 'shared-suite'; context?: string };

/** Stubs or spies on the member of argument 0 that argument 1 names. */
export interface StubMember {
  does: 'stub-member';
  /** Whether the real member stops running even when no behaviour is given. */
  replaces: boolean;
  implementationAt?: number;
  /** The accessor that is meant unless the call names one. */
  accessor?: 'get' | 'set';
}

export interface MockModule {
  does: 'mock-module';
  /** Argument 1 is a function that returns the exports, the exports themselves, or options that hold them. */
  exports: 'factory' | 'value' | 'options' | 'none';
  hoisted?: boolean;
  unmocks?: boolean;
  /** The runner checks named imports against the mock when it links modules. */
  linksStrictly?: boolean;
}

/** An assertion about the calls that a mock function received. */
export interface CallAssertion {
  /** Absent when the assertion names no arguments. */
  match?: ArgumentMatch;
  /** Arguments that come before the expected ones, such as the call's number. */
  skip?: number;
  /** Holds when there was no such call. */
  never?: boolean;
  /** The first argument is a number of calls. */
  counts?: boolean;
  /** Objects are compared as subsets, or by a looser rule than equality. */
  loose?: boolean;
}

/** What a method of a mock function means. */
export type MockMethod =
  | { does: 'give'; gives: BehaviourKind; every?: boolean; accessor?: boolean }
  | { does: 'select-arguments'; match: ArgumentMatch }
  | { does: 'call-through' }
  | { does: 'restore' }
  /** Changes what the mock does, in a way that there is nothing to compare with. */
  | { does: 'replace' }
  | { does: 'configure' };

export interface Framework {
  name: FrameworkName;
  /** Module specifiers, each with the API path that importing it gives. */
  modules: Readonly<Record<string, string>>;
  /** Global names, each with its API path. */
  globals?: Readonly<Record<string, string>>;
  /** Type names whose values are an API path: a parameter of type `SinonSandbox`. */
  types?: Readonly<Record<string, string>>;
  /** Paths that are another spelling of a path. */
  aliases?: Readonly<Record<string, string>>;
  /** Calls by path. A last segment of `*` stands for any name. */
  calls: Readonly<Record<string, ApiCall>>;
  mockMethods?: Readonly<Record<string, MockMethod>>;
  /** Matchers that follow `expect(mock)`. */
  matchers?: Readonly<Record<string, CallAssertion>>;
}

/** The same meaning for several space-separated names. */
export function each<const Meaning>(names: string, meaning: Meaning): Record<string, Meaning> {
  return Object.fromEntries(names.split(' ').map((name) => [name, meaning]));
}
