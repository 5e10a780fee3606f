import type { Call, Claim, Interest, Member, Original, Recipe, Scope } from './model.js';

/** What the core needs from a test runner. An adapter supplies it. */
export interface Host {
  /** The test or suite that the running code belongs to. */
  scope(): Scope;
  describe(name: string, body: () => void): void;
  /** Replaces a member of a real object for as long as the current scope needs it. */
  watch(member: Member, interest?: Interest): void;
  /** Told when a claim is made or changed, and about each call that it covers. */
  noteClaim(claim: Claim, call?: Call): void;
  verifyContract(subject: object, roles: string[], site: Error): void;
  /** Puts the test file's own line on top of the error's stack, taking it from `fallback` if need be. */
  blame(error: Error, fallback?: Error): void;
}

interface State {
  host?: Host;
  callCount: number;
  /** Set while this package reads an object's getters, which no test should see as calls. */
  isInspecting?: boolean;
  /** Errors of ours that have not reached an entry point yet, with where the double was made, if that is known. */
  unlocated: WeakMap<object, Error | undefined>;
  realMembers: WeakMap<object, Map<PropertyKey, Member>>;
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
