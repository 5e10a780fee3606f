import type { CommandTypes, LoadWithMocks, Overload, Provide, Rehearse, Wrap } from './library-vocabulary';

export type FrameworkName = 'vitest' | 'jest' | 'sinon' | 'jasmine' | 'node' | 'bun' | 'runtime' | 'aws' | 'library';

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
  /**
   * Sets a member of argument 0, named by argument 1, to argument 2. With `ofInstances`, argument 0 is a class and each
   * double of it gets the member. The method `again` of the result sets the member once more.
   */
  | { does: 'replace-member'; adds?: boolean; ofInstances?: boolean; again?: string }
  /** Sets the global that argument 0 names to argument 1. */
  | { does: 'replace-global' }
  | PassThrough
  /** Returns a handle on argument 0 whose method `by` stubs a member by name. */
  | { does: 'open-expectations'; by: string }
  | { does: 'run-callback' }
  /**
   * Returns the part of the API at `path`. With `builds`, that is a builder of the class in argument 0, which gets the
   * doubles provided along the chain, and an automatic double for each other dependency.
   */
  | { does: 'open-api'; path: string; builds?: boolean }
  | Provide
  | LoadWithMocks
  | Rehearse
  | Wrap
  /** Stubs `method` of the client, or on the prototype of the class, in argument 0. Returns that stub. */
  | { does: 'stub-commands'; method: string }
  | MockModule
  /** With `actual`, past its mock. */
  | { does: 'load-module'; actual?: boolean }
  | { does: 'make-spy-object' }
  | DoubleOf
  | { does: 'expect' }
  | ({ does: 'assert-on-call' } & CallAssertion)
  /** Throws unless arguments 0 and 1 are equal. */
  | { does: 'assert-equal'; check?: ValueCheck }
  /** Throws unless `check` holds of argument 0, with argument 1 as the expected value. */
  | { does: 'assert'; check?: ValueCheck }
  | Match
  /** Returns a stand-in for argument 0 whose next method call describes a call: `stub(library).checkout('Emma')`. */
  | { does: 'describe-call'; replaces: boolean; never?: boolean }
  | { does: 'wrap-in-stream' }
  /**
   * With `fixtures` it defines nothing, and returns a `test` whose callbacks get more members in their first argument.
   * Each is a value, or a function that passes the value to its second parameter; given by name, one that returns it.
   */
  | { does: 'define'; what: 'test' | 'suite' | 'hook' | 'shared-suite'; context?: string; fixtures?: boolean };

/** Returns its first argument, or a handle through which that is stubbed. */
export interface PassThrough {
  does: 'pass-through';
  match?: ArgumentMatch;
  /** The option, in argument 1, that makes the stub compare leading arguments only. */
  prefixOption?: string;
  /** Given a plain function and left unstubbed, it is a matcher that asks that function. */
  orMatches?: boolean;
  /** It gives its argument the type argument, or the type that is wanted, as a cast does. */
  casts?: boolean;
  /** It first replaces every method of its argument with a stub. */
  stubsAll?: boolean;
}

/** Doubles the class in argument 0, or the type argument. An options object holds members or their results. */
export interface DoubleOf {
  does: 'double-of';
  holds: 'members' | 'results';
  side?: 'static';
  /** An object with one of these keys holds the library's own options, and the members come after it. */
  optionKeys?: readonly string[];
  /** The option, in the argument after the results, that holds members as they are. */
  membersOption?: string;
  /** Where the members are, if argument 0 is the class. Every other method is a stub. */
  at?: number;
}

/** Returns a matcher, which fits any value unless a field here says more. */
export interface Match {
  does: 'match';
  /** An object in argument 0 names members that the value must have. */
  keys?: boolean;
  /** A list in argument 0 holds elements that the value must have. */
  elements?: boolean;
  /** It stands for all the arguments of a call. */
  rest?: boolean;
}

/** An assertion about a value. */
export interface ValueCheck {
  /** `contains` expects one element, `members` a list of elements, `length` their number, `property` a name. */
  is: 'equal' | 'subset' | 'contains' | 'members' | 'length' | 'empty' | 'truthy' | 'property';
  /** Holds when that is not so. */
  never?: boolean;
  /** Primitives are compared with `==`. */
  coerces?: boolean;
}

/**
 * What a mock tells of its calls: one `call` (which takes the mock's own assertions), that call's `arguments`, its
 * `first` argument or its `result`; or the `count` of calls, and whether it was `called` or is `uncalled`.
 */
export type Recorded = 'call' | 'arguments' | 'first' | 'result' | 'count' | 'called' | 'uncalled';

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
  /** Returns the exports that it was given, or else an automatic double of the module. */
  returnsMock?: boolean;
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
  /** The argument is what a call returned, or what that resolved to. */
  outcome?: 'returns' | 'resolves';
  /** The arguments are a command's class and part of its input. */
  ofCommand?: CommandTypes;
}

/** What a method of a mock function means. */
export type MockMethod =
  | { does: 'give'; gives: BehaviourKind; every?: boolean; accessor?: boolean }
  | { does: 'select-arguments'; match: ArgumentMatch }
  /** What follows answers only the calls that pass an instance of argument 0, with the input in argument 1. */
  | { does: 'select-command'; types: CommandTypes }
  | { does: 'call-through' }
  | { does: 'restore' }
  /** Changes what the mock does, in a way that there is nothing to compare with. */
  | { does: 'replace'; callsBack?: CallBack }
  | { does: 'configure' };

/** The mock calls a function that it is given, with this method's arguments from `from` on. */
export interface CallBack {
  /** The first or last argument that is a function, or the one whose index is this method's argument 0. */
  which: 'first' | 'last' | 'indexed';
  from: number;
}

export interface MethodEffect {
  /** It is for the next call alone. */
  once?: boolean;
  /** False if it holds only while a callback runs. */
  lasts?: false;
  /** The mock then gives its receiver, or throws at once. */
  gives?: 'this' | 'throws';
  /** What follows it is for some calls only, chosen by their number. */
  selects?: boolean;
  /** The mock forgets what it was told to do. */
  resets?: boolean;
}

export type Reset = 'mocks' | 'spies' | 'globals' | 'modules' | 'modules-around-callback';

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
  /** Other meanings of a call, by its arguments. The first that applies goes before the one in `calls`. */
  overloads?: Readonly<Record<string, readonly Overload<ApiCall>[]>>;
  /** Only the named imports that `calls` lists are the API; the rest of the module is ordinary code with its types. */
  onlyListed?: boolean;
  mockMethods?: Readonly<Record<string, MockMethod>>;
  /** Methods with everyday names, which mean something only on the mocks that this framework makes. */
  ownMethods?: Readonly<Record<string, MockMethod>>;
  /** Matchers that follow `expect(mock)`. */
  matchers?: Readonly<Record<string, CallAssertion>>;
  /** Matchers that follow `expect(value)`. */
  checks?: Readonly<Record<string, ValueCheck>>;
  /** The ways to ask a mock about its calls. `[]` stands for any index, and `()` for a call with any arguments. */
  records?: Readonly<Record<string, Recorded>>;
  /** Functions by which a test redefines equality, so that any expected value may match. */
  equalityHooks?: readonly string[];
  /** What a mock's methods do at run time, beyond what `mockMethods` says about its original. */
  effects?: Readonly<Record<string, MethodEffect>>;
  /** What a function does to every mock or module at once, by its path. */
  resets?: Readonly<Record<string, Reset>>;
  /** The matchers and assertions that call a function to see it fail, and those that need it not to. */
  failureChecks?: Readonly<Record<string, 'fails' | 'succeeds'>>;
  /** The major version from which restoring all mocks leaves alone those that are no spies. */
  restoresOnlySpiesSince?: number;
  /** Before that version, restoring all mocks surely resets the others, and does not only in some releases. */
  restoringResets?: boolean;
  /** Its functions that reset and restore reach all its mocks, wherever they were made. */
  undoesAll?: boolean;
  /** The major version from which a reset goes back to the implementation that a mock was made with. */
  resetsToFirstSince?: number;
  /** The major version from which spying on a mock gives that same mock. */
  reusesMocksSince?: number;
  /** It takes its stubs away after each test, unasked. */
  restoresAfterEachTest?: boolean;
}

/** The same meaning for several space-separated names. */
export function each<const Meaning>(names: string, meaning: Meaning): Record<string, Meaning> {
  return Object.fromEntries(names.split(' ').map((name) => [name, meaning]));
}
