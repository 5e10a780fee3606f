// The shapes that the core and the runner adapters share. They refer to one another, so they stand together.
import type { AnyFunction, Constructor, Expectation, Strictness } from './types.js';

/** A class, or the name of an interface. */
export type Original = Constructor | string;

/** The defaults and options of a fake, as the user gave them. */
export interface Recipe {
  defaults?: object;
  fields?: object;
  strict?: Strictness;
  deep?: boolean;
}

/** A test, a suite or a file. It owns the stubs and calls made in it, and shares them with the tests inside it. */
export interface Scope {
  parent?: Scope;
  kind: 'file' | 'suite' | 'test';
  /** Whether its tests are still being declared. */
  collecting: boolean;
  /** A tick of a counter, which tells whether two tests overlapped. */
  endedAt?: number;
  /** Set when a test ends without having passed. */
  hasFailed?: boolean;
  members: Set<Member>;
  mocks: Stub[];
  /** Errors that fail the test even if its code catches them. */
  refusals: Error[];
  /** Assertions and mocks that were begun and have not named their call yet. */
  unfinished: Set<Unfinished>;
  hasAsserted?: boolean;
  /** For each real object, the `order` of the last call on it that a stub answered. */
  stubAnswers?: WeakMap<object, number>;
}

export type Scopes = (Scope | undefined)[];

export interface Unfinished {
  verb: string;
  message?: string;
  /** The member that was read, if it got that far. */
  key?: PropertyKey;
  site: Error;
}

export interface Outcome {
  kind: 'returns' | 'resolves' | 'throws' | 'rejects' | 'calls';
  value: unknown;
  /** Set for a promise that was given already rejected. Each call gets a rejection of its own to handle. */
  isRejected?: boolean;
}

/** How a promise settled. */
export interface Settlement {
  type: 'fulfilled' | 'rejected';
  value: unknown;
}

/** A call named on a fake, which says that the real class can be called like that. */
export interface Claim {
  member: Member;
  imitation?: Imitation;
  pattern: unknown[];
  site: Error;
  outcome?: Outcome;
}

export interface Call {
  /** The number of arguments where the next four fields hold them all. `argsOf` and `copiesOf` read either form. */
  given: number | { args: unknown[]; copies: unknown[] };
  first: unknown;
  second: unknown;
  firstCopy: unknown;
  secondCopy: unknown;
  self: unknown;
  scope: Scope | undefined;
  order: number;
  type: 'incomplete' | 'return' | 'throw';
  value: unknown;
  /** How `value` settled, if it is a promise. */
  settled?: Settlement;
  /** The concurrent test in whose context it was made, where it belongs to the test that made the double. */
  caller?: Scope;
  /** Where it has been cleared from `mock.calls`. */
  hiddenIn?: Scopes;
  /** Where it has been cleared for the helper's assertions too. A mock counts it all the same. */
  forgottenIn?: Scopes;
}

export interface Stub extends Claim, Expectation {
  scope: Scope | undefined;
  /** How many calls were made before it, on any double. */
  order: number;
  /** A claim for each outcome after the first. */
  later: Claim[];
  /** How far each test has come through the outcomes. */
  turns?: WeakMap<object, number>;
  /** Whether it came from a method of the runner, such as `mockReturnValue`. */
  isRunners?: boolean;
  /** Whether it answers just one call. */
  isOnce?: boolean;
  /** Where it has been reset or used up. */
  hiddenIn?: Scopes;
}

/** What a fake stands for and how it answers when no stub does. */
export interface Imitation {
  originals: Original[];
  isStatic: boolean;
  defaults?: Record<PropertyKey, unknown>;
  strict?: Strictness;
  deep?: boolean;
  /** Where the fake was made, if it is strict. */
  strictSince?: Error;
  /** The scope that made the fake. */
  maker?: Scope;
}

/** One scope's interest in a member of a real object. */
export interface Watcher {
  scope: Scope;
  /** Set for what a `describe` body arranges, which its `beforeAll` and `afterAll` hooks do not see. */
  testsOnly?: boolean;
  imitation?: Imitation;
  /** Runs the real method in order to see what it does. */
  witness?: (call: Call, run: () => unknown) => unknown;
}

export type Interest = Omit<Watcher, 'scope'>;

/** A method or accessor of a double: its stubs and the calls that it has received. */
export interface Member {
  readonly owner: string;
  readonly key?: PropertyKey;
  readonly name: string;
  stubs: Stub[];
  calls: Call[];
  /** On a fake, the calls that gave a getter from `fields` another value. */
  writes?: Call[];
  /** The scope that made the double. */
  maker?: Scope;
  mockName?: unknown;
  /** Whether a call is a read (no arguments) or a write (one). */
  isProperty: boolean;
  /** The real functions behind it, which bound the number of arguments. */
  models: unknown[];
  /** What reading it gives, on a fake. */
  method?: AnyFunction;
  /** What reading it gives, on a deep fake, if it is a getter. */
  nested?: object;
  /** Knows whether something else has been put in its place, so that calls pass it by. */
  holder?: { isReplaced(key: PropertyKey): boolean };
  /** A call of it, as code. */
  show(args: unknown[]): string;
  imitationIn(scope: Scope | undefined): Imitation | undefined;
  stubsIn(scope: Scope | undefined): Stub[];
  callsIn(scope: Scope | undefined): Call[];
  fits(pattern: unknown[], args: unknown[], byLooks?: boolean): boolean;
  /** Records a call and answers it. `real` does the work where there is something real behind the member. */
  invoke(self: unknown, args: unknown[], real?: () => unknown): unknown;
  /** On a real object, records its calls in the current test, or in each test of the current suite. */
  watch?(interest?: Interest): void;
  whyUnrecorded?(): string | undefined;
  /** Whether nothing but `verifyContract` has an interest in it, so that tests must not take it for a mock. */
  readonly isOnlyWitnessed?: boolean;
}

/** A member of a real object. */
export interface RealMember extends Member {
  readonly realObject: object;
  watchers: Watcher[];
  watchersIn(scope: Scope | undefined): Watcher[];
}
