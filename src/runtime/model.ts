// The shapes that the core and the runner adapters share. They refer to one another, so they stand together.
import type { AnyFunction, Constructor } from './types.js';

/** A class, or the name of an interface. */
export type Original = Constructor | string;

/** The defaults and options of a fake, as the user gave them. */
export interface Recipe {
  defaults?: object;
  fields?: object;
  strict?: boolean;
}

/** A test, a suite or a file. It owns the stubs and calls made in it, and shares them with the tests inside it. */
export interface Scope {
  parent?: Scope;
  kind: 'file' | 'suite' | 'test';
  /** Whether its tests are still being declared. */
  collecting: boolean;
  members: Set<Member>;
  mocks: Stub[];
  /** Calls that strict fakes refused. */
  refusals: Error[];
}

/** A call named on a fake, which says that the real class can be called like that. */
export interface Claim {
  member: Member;
  imitation?: Imitation;
  pattern: unknown[];
  site: Error;
  outcome?: { kind: 'returns' | 'resolves' | 'throws' | 'rejects' | 'calls'; value: unknown };
}

export interface Call {
  args: unknown[];
  /** Copies of the arguments from the moment of the call. */
  copies: unknown[];
  self: unknown;
  scope: Scope | undefined;
  order: number;
  type: 'incomplete' | 'return' | 'throw';
  value: unknown;
  /** How `value` settled, if it is a promise. */
  settled: { type: 'fulfilled' | 'rejected'; value: unknown } | undefined;
}

export interface Stub extends Claim {
  scope: Scope | undefined;
  /** How many calls were made before it, on any double. */
  order: number;
  times?: number;
}

/** What a fake stands for and how it answers when no stub does. */
export interface Imitation {
  originals: Original[];
  isStatic: boolean;
  defaults?: Record<PropertyKey, unknown>;
  /** Where the fake was made, if it is strict. */
  strictSince?: Error;
}

/** One scope's interest in a member of a real object. */
export interface Watcher {
  scope: Scope;
  /** Set for what a `describe` body arranges, which its `beforeAll` and `afterAll` hooks do not see. */
  testsOnly?: boolean;
  imitation?: Imitation;
  /** Runs the real method in order to see what it does. */
  witness?: (args: unknown[], run: () => unknown) => unknown;
}

export type Interest = Omit<Watcher, 'scope'>;

/** A method or accessor of a double: its stubs and the calls that it has received. */
export interface Member {
  readonly owner: string;
  readonly key?: PropertyKey;
  readonly name: string;
  stubs: Stub[];
  calls: Call[];
  watchers: Watcher[];
  /** Whether a call is a read (no arguments) or a write (one). */
  isProperty: boolean;
  /** The real functions behind it, which bound the number of arguments. */
  models: unknown[];
  /** What reading it gives, on a fake. */
  method?: AnyFunction;
  /** The object that it belongs to, unless that is a double. */
  realObject?: object;
  /** A call of it, as code. */
  show(args: unknown[]): string;
  watchersIn(scope: Scope | undefined): Watcher[];
  imitationIn(scope: Scope | undefined): Imitation | undefined;
  stubsIn(scope: Scope | undefined): Stub[];
  callsIn(scope: Scope | undefined): Call[];
  fits(pattern: unknown[], args: unknown[]): boolean;
  /** Records a call and answers it. `real` does the work where there is something real behind the member. */
  invoke(self: unknown, args: unknown[], real?: () => unknown): unknown;
}
