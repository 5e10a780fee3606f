import { AsyncLocalStorage } from 'node:async_hooks';
import { isReal } from '../doubles/real-member.js';
import type { Interest, RealMember, Scope } from '../model.js';
import { contains } from '../scope.js';
import { state } from '../state.js';
import { replace, type PutBack } from './replacement.js';

export interface TrackedScope extends Scope {
  parent?: TrackedScope;
  /** The absolute path of the test file, where there is just one. */
  testFile?: string;
  /** A tick of the counter that `endedAt` is from. */
  startedAt?: number;
  /** On the context of a shared fixture, the scope that it is being set up for. */
  standsFor?: TrackedScope;
  /** The names that its code read on fakes of classes and did not find, each with the class. */
  missedFields?: Map<string, string>;
}

export function createScope(kind: Scope['kind'], parent?: TrackedScope, testFile = parent?.testFile): TrackedScope {
  return {
    kind,
    parent,
    testFile,
    collecting: kind !== 'test',
    members: new Set(),
    mocks: [],
    refusals: [],
    unfinished: new Set(),
  };
}

export const chainOf = (scope?: TrackedScope): TrackedScope[] => (scope ? [...chainOf(scope.parent), scope] : []);

/** Drops everything that a scope put on doubles, so that memory does not grow from test to test. */
function release(scope: TrackedScope): void {
  const isOutside = (item: { scope?: Scope }): boolean => !contains(scope, item.scope);
  for (const member of scope.members) {
    member.stubs = member.stubs.filter(isOutside);
    if (isReal(member)) member.watchers = member.watchers.filter(isOutside);
    member.writes &&= member.writes.filter(isOutside);
    // A call that another test made on this one's double is still that test's to see.
    for (const call of member.calls)
      if (call.caller && call.scope === scope && !call.caller.endedAt) call.scope = call.caller;
    // The calls of a subtest still count for the test around it.
    if (scope.parent?.kind === 'test') scope.parent.members.add(member);
    else member.calls = member.calls.filter(isOutside);
  }
  for (const [original, definitions] of state.definitions) {
    const kept = definitions.filter(isOutside);
    if (kept.length) state.definitions.set(original, kept);
    else state.definitions.delete(original);
  }
  scope.members.clear();
  scope.mocks = [];
  scope.refusals = [];
  scope.unfinished.clear();
}

/** Knows which tests and suites are running, and which of them any piece of code belongs to. */
export class ScopeTree {
  readonly context = new AsyncLocalStorage<TrackedScope>();
  readonly running = new Set<TrackedScope>();
  readonly entered = new Set<TrackedScope>();
  /** Holds what happens during concurrent tests and cannot be traced to any one of them. */
  readonly strays = new Map<TrackedScope, TrackedScope>();
  /** The test that is running, if nothing else is. Every use of a double asks. */
  soleTest?: TrackedScope;
  /** The real members that are replaced right now, and how to put each back. */
  private readonly replaced = new Map<RealMember, PutBack>();
  /** Replacements that are no longer wanted and that something else sits on, which may yet put them back. */
  private buried: PutBack[] = [];
  private setUps = 0;
  private clock = 0;

  /** `place` is where code belongs when its async context does not say. */
  constructor(public place: TrackedScope) {}

  current(): TrackedScope {
    const origin = this.context.getStore() ?? this.place;
    if (origin === this.soleTest) return origin;
    if (origin.standsFor) return origin.standsFor;
    let scope = origin;
    while (scope.endedAt && scope.kind !== 'file') scope = scope.parent!;

    // A server or a pool keeps the context in which it was started, and works for whichever test is running.
    const tests = [...this.running].filter((test) => contains(scope, test));
    const [test, another] = tests.filter((outer) => !tests.some((inner) => inner.parent === outer));
    if (!test) return scope;
    const isLeftOver = origin.kind === 'test' && origin.endedAt && origin.endedAt > test.startedAt!;
    if (!another && !isLeftOver) return test;
    if (scope.kind === 'test') return scope;
    if (!this.strays.has(scope)) this.strays.set(scope, createScope('test', scope));
    return this.strays.get(scope)!;
  }

  /** Runs `setUp` as code of `scope`, whichever test asked for it, until it settles or calls `done`. */
  setUpFor<T>(scope: TrackedScope, setUp: (done: () => void) => Promise<T>): Promise<T> {
    const context = { ...createScope('suite', this.place), standsFor: scope };
    const done = (): void => {
      if (!context.endedAt) this.setUps--;
      Object.assign(context, { standsFor: undefined, endedAt: ++this.clock });
      this.noteRunning();
    };
    this.setUps++;
    this.noteRunning();
    return this.context.run(context, setUp, done).finally(done);
  }

  watch(scope: TrackedScope, member: RealMember, interest?: Interest): void {
    if (!this.replaced.has(member)) {
      const putBack = replace(member);
      // While tests are being declared this only shows that it can be done, or other suites would see the change.
      if (scope.collecting) putBack();
      else this.replaced.set(member, putBack);
    }
    member.watchers.push({ scope, testsOnly: scope.collecting, ...interest });
    scope.members.add(member);
  }

  /** Marks a test, or the hooks of a suite, as running. */
  enter(scope: TrackedScope): void {
    for (const link of chainOf(scope)) {
      link.collecting = false;
      this.entered.add(link);
    }
    if (scope.kind === 'test') {
      for (const link of chainOf(scope)) link.startedAt ??= ++this.clock;
      this.running.add(scope);
    }
    this.noteRunning();
    this.syncReplacements();
  }

  leave(scope: TrackedScope): void {
    this.entered.delete(scope);
    this.running.delete(scope);
    this.noteRunning();
    this.syncReplacements();
  }

  end(scope: TrackedScope): void {
    scope.endedAt = ++this.clock;
    release(scope);
    this.running.delete(scope);
    if (!this.running.size) {
      this.strays.forEach(release);
      this.strays.clear();
    }
    this.leave(scope);
  }

  private noteRunning(): void {
    this.soleTest = this.running.size === 1 && !this.setUps ? [...this.running][0] : undefined;
  }

  /** Replaces the real members that running code has asked for, and puts back all others. */
  private syncReplacements(): void {
    const active = [...this.entered, ...this.strays.values()];
    const candidates = new Set(active.flatMap((scope) => [...scope.members].filter(isReal)));
    const wanted = [...candidates].filter((member) => active.some((scope) => member.watchersIn(scope).length));
    this.buried = this.buried.filter((putBack) => !putBack());
    // Last in, first out, in case one replacement sits on another.
    for (const [member, putBack] of [...this.replaced].reverse()) {
      if (wanted.includes(member)) continue;
      this.replaced.delete(member);
      if (!putBack()) this.buried.push(putBack);
    }
    for (const member of wanted) if (!this.replaced.has(member)) this.replaced.set(member, replace(member));
  }
}
