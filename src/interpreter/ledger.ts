import type ts from 'typescript';
import { append } from '../syntax/file-index';
import type { Literal } from './ir/nodes';
import type { Reliance, Lapse, Witness } from './lapses';

/**
 * What production code does with a value. The first five depend on its kind. `tests` asks whether it is truthy and
 * `holds` stores or passes it, which work on anything. `guards` checks what it is, and `escapes` puts it out of sight.
 */
export type UseKind =
  'reads' | 'calls' | 'iterates' | 'computes' | 'compares' | 'tests' | 'holds' | 'guards' | 'escapes';

/** The detail of a use that takes a member by a key that is not known. */
export const ANY_MEMBER = '*';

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
  /** It arises while a module loads. */
  loading: boolean;
  /** The place in the test file from which the code was reached. */
  entry: ts.Node;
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
  /** A call was seen to take it, or seen to be able to. */
  isTaken: boolean;
  /** The call that makes the mock. */
  maker: ts.Node | undefined;
  /** How often it was given: once for each test that runs its hook. */
  times: number;
  /** A sure call that got no answer meanwhile: of the same mock, or of an object that holds the mock as `sibling`. */
  bypass?: { at: ts.Node; sibling: string | undefined };
}

/** Why some of what a test runs was not followed. */
export const LIMITS = {
  steps: 'the code runs for too many steps',
  depth: 'calls nest too deep',
  repeats: 'a function runs too often',
  loop: 'a loop does not settle',
  size: 'a value holds too many objects',
  rows: 'a table has too many rows',
  methods: 'code out of sight may call the methods of an object',
  callback: 'code out of sight was given a function before the test',
  'unknown-call': 'the test calls something that is not known',
  'unseen-code': 'some of the project’s code is not known',
  decorator: 'a decorator may have replaced a member',
  framework: 'a framework may run hooks, handlers or a template',
  'late-module': 'a module is loaded during the test',
  'other-tests': 'another test leaves changed something that this one reads',
  contradiction: 'the code seems to fail where a passing test cannot',
} as const;

export type Limit = keyof typeof LIMITS;

export interface StubCall {
  readonly at: ts.Node;
  readonly types: readonly (string | undefined)[];
}

/** What doubles were given as one argument of one call. */
export interface Received {
  /** The members of the objects in it. */
  readonly keys: Set<string>;
  /** The parts of it that test code made: a kind such as `array`, or a type and a value such as `string paid`. */
  readonly made: Set<string>;
  /** Part of it is not known. */
  isVague: boolean;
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

const STRENGTH = { never: 0, may: 1, must: 2 } as const;

/**
 * What interpreting one test has shown, or several together. Values are known by the node of test code that makes
 * them. It holds nothing of the heap, and only its own test adds to it.
 */
export class Ledger {
  /** Why some of what the tests run was not followed, with how often. */
  readonly limits = new Map<Limit, number>();
  readonly needs: Need[] = [];

  /** Stubs on real objects whose results show in what a test asserts on. */
  readonly assertedStubs = new Set<ts.Node>();
  /** The mocks that were made or called, by the node that makes them. */
  readonly mockCalls = new Map<ts.Node, MockClaim>();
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
  readonly received = new Map<ts.Node, Received[]>();
  /** The module mocks that something has imported, by their calls. */
  readonly loadedMocks = new Set<ts.Node>();
  /** The calls that production code surely makes of each function that the test wrote, with `typeof` each argument. */
  readonly stubCalls = new Map<ts.Node, StubCall[]>();
  /** The call of `json()` from which production code surely gets each value that the test made. */
  readonly bodies = new Map<ts.Node, ts.Node>();
  // The next three are of one test, and are not included in another ledger.
  readonly reliances: Reliance[] = [];
  readonly lapses: Lapse[] = [];
  /** Where production code calls each of its own functions and classes. */
  readonly realCalls = new Map<ts.Node, Witness[]>();
  /** Some call goes out of sight. */
  callsOut = false;
  private readonly uses = new Map<ts.Node, Map<ts.Node, Use[]>>();
  private readonly needsAt = new Map<ts.Node, Need[]>();
  private readonly probes = new Map<ts.Node, Set<string>>();

  /** All that the tests can run was followed. Nothing may be called unused otherwise. */
  get complete(): boolean {
    return this.limits.size === 0;
  }

  addLimit(limit: Limit, times = 1): void {
    this.limits.set(limit, (this.limits.get(limit) ?? 0) + times);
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
        ({ owner, name, sure, swallowed }) =>
          owner === need.owner && name === need.name && (!need.sure || (sure && swallowed === need.swallowed)),
      );
    if (isKnown) return;
    append(this.needsAt, need.at, need);
    this.needs.push(need);
  }

  addUntold(mock: ts.Node, call: Unanswered): void {
    if (!this.untoldMocks.get(mock)?.failsTest) this.untoldMocks.set(mock, call);
  }

  addStubCall(stub: ts.Node, call: StubCall): void {
    const isSame = ({ at, types }: StubCall): boolean =>
      at === call.at && types.every((type, index) => type === call.types[index]);
    if (!this.stubCalls.get(stub)?.some(isSame)) append(this.stubCalls, stub, call);
  }

  addMockCall(claim: MockClaim): void {
    const known = this.mockCalls.get(claim.mock);
    if (!known || STRENGTH[claim.calls] > STRENGTH[known.calls]) this.mockCalls.set(claim.mock, claim);
    if (claim.calls !== 'never') this.calledMocks.add(claim.mock);
  }

  receivedBy(call: ts.Node, count: number): Received[] {
    let received = this.received.get(call);
    if (!received) this.received.set(call, (received = []));
    while (received.length < count) received.push({ keys: new Set(), made: new Set(), isVague: false });
    return received;
  }

  /** Adds what another has, apart from its limits, and leaves that as it is. */
  include(other: Ledger): void {
    for (const need of other.needs) this.addNeed(need);
    for (const [origin, byPlace] of other.uses)
      for (const uses of byPlace.values()) for (const use of uses) this.addUse(origin, { ...use });
    for (const [owner, names] of other.probes) for (const name of names) this.addProbe(owner, name);
    for (const claim of other.mockCalls.values()) this.addMockCall(claim);
    for (const [mock, call] of other.untoldMocks) this.addUntold(mock, call);
    for (const stub of other.assertedStubs) this.assertedStubs.add(stub);
    for (const body of other.exercised) this.exercised.add(body);
    for (const file of other.files) this.files.add(file);
    for (const [body, call] of other.bodies) this.bodies.set(body, call);
    for (const mock of other.loadedMocks) this.loadedMocks.add(mock);
    for (const [stub, calls] of other.stubCalls) for (const call of calls) this.addStubCall(stub, call);
    for (const [at, { mayBeUsed, isTaken, maker, times, bypass }] of other.arrangements) {
      const known: Arrangement = this.arrangements.get(at) ?? { mayBeUsed: false, isTaken: false, maker, times: 0 };
      this.arrangements.set(at, {
        mayBeUsed: known.mayBeUsed || mayBeUsed,
        isTaken: known.isTaken || isTaken,
        maker,
        times: known.times + times,
        bypass: known.bypass ?? bypass,
      });
    }
    for (const [call, given] of other.received) {
      for (const [position, into] of this.receivedBy(call, given.length).entries()) {
        for (const key of given[position]?.keys ?? []) into.keys.add(key);
        for (const made of given[position]?.made ?? []) into.made.add(made);
        into.isVague ||= given[position]?.isVague ?? false;
      }
    }
  }
}
