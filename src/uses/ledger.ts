import type ts from 'typescript';
import { append } from '../syntax/file-index';
import type { Held } from './replay/things';
import type { Literal } from './summary/steps';

/**
 * What production code does with a value. The first five depend on its kind. `tests` asks whether it is truthy and
 * `holds` stores or passes it, which work on anything. `guards` checks what it is, and `escapes` puts it out of sight.
 */
export type UseKind =
  'reads' | 'calls' | 'iterates' | 'computes' | 'compares' | 'tests' | 'holds' | 'guards' | 'escapes';

export interface Use {
  kind: UseKind;
  at: ts.Node;
  /** The member that is read, or the literal that the value is compared with. */
  detail?: Literal;
  /** The value has no such member, or cannot be called, iterated or computed with. */
  fails: boolean;
  /** The code has checked the value or given up on its declared type, or the test expects a failure. */
  guarded: boolean;
  /** The test expects a failure. */
  mayFail: boolean;
  /** The test must reach it. */
  sure: boolean;
}

/** A member or export that a double lacks and that code cannot do without. */
export interface Need {
  /** What makes the double: a literal, a class, a framework's call. */
  owner: ts.Node;
  /** The call that mocks the module, if the double is one. */
  mock?: ts.Node;
  name: string;
  at: ts.Node;
  how: 'calls' | 'reads-through' | 'reads' | 'imports';
  sure: boolean;
  /** A `catch` in production code hides the failure. */
  swallowed: boolean;
  /** The statement that does, unless it is a promise's or a stream's handler. */
  caughtBy?: ts.TryStatement;
  /** It arises while a module loads. */
  loading: boolean;
  /** The place in the test file from which the code was reached. */
  entry: ts.Node;
}

/** How the failures that one `catch` takes bear on the tests of a file. */
export interface Bearing {
  /** A test asserts on a mock that the rest of the `try` would have called. */
  losesAssertedCall: boolean;
  /** It is in work that a hook started and nothing waits for. */
  isBackground: boolean;
}

/** A call of a mock that was told nothing, whose result the code surely cannot do without. */
export interface Unanswered extends Pick<Need, 'at' | 'how' | 'swallowed' | 'entry'> {
  /** The exception gets to the test, and fails it. */
  failsTest: boolean;
}

/** A result that a test gives to a mock. */
export interface Arrangement {
  /** A call has taken it, or one that was not followed may have. */
  mayBeUsed: boolean;
  /** How often it was given: once for each test that runs its hook. */
  times: number;
  /** A sure call that got no answer meanwhile: of the same mock, or of an object that holds the mock as `sibling`. */
  bypass?: { at: ts.Node; sibling: string | undefined };
}

/** A reason for which code was not followed. */
export type Limit = 'steps';

/** What replaying a test file has shown. Values are known by the node of test code that makes them. */
export class Ledger {
  /** Why some of what the tests run was not followed, with how often. */
  readonly limits = new Map<Limit, number>();
  readonly needs: Need[] = [];
  readonly bearings = new Map<ts.TryStatement, Bearing>();
  /** Stubs on real objects whose results show in what a test asserts on. */
  readonly assertedStubs = new Set<ts.Node>();
  /** The mocks that anything may have called. */
  readonly calledMocks = new Set<ts.Node | undefined>();
  /** By the node that makes the mock. */
  readonly untoldMocks = new Map<ts.Node, Unanswered>();
  /** By the name of the method that gives the result. */
  readonly arrangements = new Map<ts.Node, Arrangement>();
  /** Production functions that a test calls itself. */
  readonly exercised = new Set<ts.Node>();
  /** The files whose functions have run. */
  readonly files = new Set<ts.SourceFile>();
  /** The arguments that doubles were given, by the call in production code. */
  readonly received = new Map<ts.Node, (readonly Held[])[]>();
  private readonly uses = new Map<ts.Node, Map<ts.Node, Use[]>>();
  private readonly needsAt = new Map<ts.Node, Need[]>();
  private readonly probes = new Map<ts.Node, Set<string>>();

  /** All that the tests can run was followed. Nothing may be called unused otherwise. */
  get complete(): boolean {
    return this.limits.size === 0;
  }

  /** Whether the code asks if a double has a member before it relies on that. */
  isProbed(owner: ts.Node, name: string): boolean {
    return this.probes.get(owner)?.has(name) ?? false;
  }

  addProbe(owner: ts.Node, name: string): void {
    this.probes.set(owner, (this.probes.get(owner) ?? new Set<string>()).add(name));
  }

  usesOf(origin: ts.Node): Use[] {
    return [...(this.uses.get(origin)?.values() ?? [])].flat();
  }

  addUse(origin: ts.Node, use: Use): void {
    let byPlace = this.uses.get(origin);
    if (!byPlace) this.uses.set(origin, (byPlace = new Map<ts.Node, Use[]>()));
    for (const known of byPlace.get(use.at) ?? []) {
      if (known.kind !== use.kind || known.detail !== use.detail || known.fails !== use.fails) continue;
      known.sure ||= use.sure;
      known.guarded &&= use.guarded;
      known.mayFail &&= use.mayFail;
      return;
    }
    append(byPlace, use.at, use);
  }

  addNeed(need: Need): void {
    const isKnown = this.needsAt
      .get(need.at)
      ?.some(
        ({ owner, name, sure, caughtBy }) =>
          owner === need.owner && name === need.name && (!need.sure || (sure && caughtBy === need.caughtBy)),
      );
    if (isKnown) return;
    append(this.needsAt, need.at, need);
    this.needs.push(need);
  }
}

/** What the interpreter holds of all the mock functions that one node makes, for one test with its per-test hooks. */
export interface MockClaim {
  readonly mock: ts.Node;
  /** `must`: at least one of them is called. `never`: none is. `may` claims nothing. */
  readonly calls: 'must' | 'may' | 'never';
  /** A call that was foreseen. */
  readonly at?: ts.Node;
}

export interface TestClaims {
  /** The call that defines the test. Each row of a table has claims of its own. */
  readonly test: ts.Node;
  readonly complete: boolean;
  readonly limits: readonly Limit[];
  readonly mocks: readonly MockClaim[];
}
