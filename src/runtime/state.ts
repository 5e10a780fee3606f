import type { FakeRecord } from './identify.js';
import type {
  Call,
  Claim,
  Imitation,
  Interest,
  Member,
  Original,
  RealMember,
  Recipe,
  Scope,
  Settlement,
  Unfinished,
} from './model.js';
import type { AnyFunction, Strictness } from './types.js';

/** What the core needs from a test runner. An adapter supplies it. */
export interface Host {
  /** The test or suite that the running code belongs to. */
  scope(): Scope;
  /** The scope that an arrangement on `member` belongs to. It differs while a test loads a module for the whole file. */
  home(member?: Member): Scope;
  /** The scope that a new double belongs to. */
  maker(): Scope;
  /** If a call from `caller` belongs to another test, which made the double, the way to make it for that test. */
  forMaker(member: Member, caller: Scope): Member['invoke'] | undefined;
  /** What a fake of a class gives for a name that is not on the class. */
  unseenField(fake: FakeRecord, key: PropertyKey): unknown;
  /** Declares the tests of a role for one player of it. */
  playRole(role: string, declareTests: AnyFunction, make: unknown, label?: string): void;
  /** Fails the test unless the function that it returns is called before the end. */
  begin(step: Unfinished): () => void;
  /** Replaces a member of a real object for as long as the current scope needs it. */
  watch(member: RealMember, interest?: Interest): void;
  /** Finds a member of a real object, or throws. */
  realMember(object: object, key: PropertyKey): Member;
  watchMembers(object: object, names: PropertyKey[], all: boolean, interest?: Interest): void;
  /** Whether `new` on a strict fake of a class needs a stub. */
  refusesNew(creation: Member, strict: Strictness): boolean;
  checkStrictly(member: Member, imitation: Imitation, call: Call): void;
  /** Told when a claim is made or changed, and about each call that it covers. */
  noteClaim(claim: Claim, call?: Call): void;
  /** Reports how a promise settles, and leaves a rejection unhandled if nobody else handles it. */
  follow(promise: Promise<unknown>, report: (settlement: Settlement) => void): void;
  /** Handles a promise if it is rejected already, and says whether it was. */
  adoptRejection(promise: Promise<unknown>): boolean;
  verifyContract(subject: object, options: unknown, site: Error): void;
  /** Puts the test file's own line on top of the error's stack, taking it from `fallback` if need be. */
  blame(error: Error, entry: AnyFunction, fallback?: Error): void;
}

interface State {
  host?: Host;
  callCount: number;
  /** Set while this package reads an object's getters, which no test should see as calls. */
  isInspecting?: boolean;
  /** Errors of ours that have not reached an entry point yet, with where the double was made, if that is known. */
  unlocated: WeakMap<object, Error | undefined>;
  realMembers: WeakMap<object, Map<PropertyKey, RealMember>>;
  definitions: Map<Original, { scope?: Scope; recipe: Recipe }[]>;
}

// Runners reload modules, and every copy of this one has to see the same doubles.
const globals = globalThis as Record<symbol, State | undefined>;
export const state: State = (globals[Symbol.for('safe-doubles.state.1')] ??= {
  callCount: 0,
  unlocated: new WeakMap(),
  realMembers: new WeakMap(),
  definitions: new Map(),
});
