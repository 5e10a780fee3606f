import ts from '#typescript';
import { Ledger, type Limit, type MockClaim, type TestClaims } from '../interpreter/ledger';
import type { Model } from '../link/model';
import { append } from '../syntax/file-index';
import { Loading } from './loading/registry';
import { collectTests } from './running/file-interpreter';
import { runTests, type Result } from './running/run-tests';

/** What one test does. Each row of a table has its own. */
export interface TestResult {
  /** The call that defines the test. */
  readonly test: ts.Node;
  readonly ledger: Ledger;
  /** What its code could do with other data, where that was worth knowing. */
  readonly explored: Ledger | undefined;
  /** Whether all that ran before the test was followed, as far as that concerns a ledger of its own. */
  readonly isCompleteIn: (ledger: Ledger) => boolean;
}

/** The results of a file's tests, and of the code that runs before them. */
export class FileResults {
  readonly tests: readonly TestResult[];
  /** What loading the modules and collecting the tests has shown. */
  private readonly before = new Ledger();
  private readonly results: readonly Result[];
  private readonly byBlock = new Map<ts.Node, Result[]>();
  private readonly onceOnly = new Map<ts.Node, Result[]>();
  private readonly merged = new Map<ts.Node, Ledger>();
  /** The limits that the once-only hooks of each suite have reached; for the file, its own top-level code too. */
  private readonly earlier = new Map<ts.Node, Limit[]>();

  constructor(private readonly model: Model) {
    const interpreter = collectTests(model);
    const { ledger: collecting } = interpreter.run;
    const results = runTests(interpreter);
    // The means to explore a test would keep the whole heap alive.
    this.results = results.map(({ test, blocks, ledger }) => ({ test, blocks, ledger }));
    const { ledger: loading } = interpreter.part(Loading).run;
    for (const ledger of [loading, collecting]) this.before.include(ledger);
    // What a module has given away or left unseen runs only if the test calls out of sight.
    this.earlier.set(model.file, [...collecting.limits.keys(), ...(loading.complete ? [] : ['callback' as const])]);
    for (const result of this.results) {
      for (const block of new Set(result.blocks)) append(this.byBlock, block, result);
      if (result.test) continue;
      const suite = result.blocks.at(-1) ?? model.file;
      append(this.onceOnly, suite, result);
      for (const limit of result.ledger.limits.keys()) append(this.earlier, suite, limit);
    }
    // This comes last, so that what it finds out about modules changes no other result.
    this.tests = results.flatMap(({ test, blocks, ledger, explore }) =>
      test ? this.resultOf(test, blocks, ledger, explore?.()) : [],
    );
  }

  get limits(): ReadonlyMap<Limit, number> {
    return this.around([this.model.file]).limits;
  }

  /** The tests that some nodes may be part of, as one. A node outside any suite is part of all. */
  around(nodes: readonly ts.Node[]): Ledger {
    const { file } = this.model;
    const blocks = new Set(nodes.map((node) => ts.findAncestor(node, (outer) => this.byBlock.has(outer)) ?? file));
    const [single = file] = blocks.has(file) ? [file] : blocks;
    if (blocks.size > 1 && single !== file) return this.merge([...blocks]);
    let ledger = this.merged.get(single);
    if (!ledger) this.merged.set(single, (ledger = this.merge([single])));
    return ledger;
  }

  claims(): TestClaims[] {
    const once = new Ledger();
    for (const ledger of [this.before, ...this.results.flatMap(({ test, ledger }) => (test ? [] : ledger))])
      once.include(ledger);
    return this.results.flatMap((result): TestClaims | [] => {
      const { test, ledger } = result;
      const limits = [...new Set([...ledger.limits.keys(), ...this.limitsBefore(result)])];
      const complete = limits.length === 0;
      // A mock that was called or given away before the test may be called in it by what that has left running.
      const claims = [...new Map([...once.mockCalls, ...ledger.mockCalls]).values()].flatMap(
        (claim): MockClaim | [] => {
          if (ledger.calledMocks.has(claim.mock)) return claim;
          return once.calledMocks.has(claim.mock) ? { mock: claim.mock, calls: 'may' } : complete ? claim : [];
        },
      );
      return test ? { test, complete, limits, mocks: claims } : [];
    });
  }

  private resultOf(
    test: ts.Node,
    blocks: readonly ts.Node[],
    ledger: Ledger,
    explored: Ledger | undefined,
  ): TestResult {
    const isCompleteIn = (own: Ledger): boolean =>
      own.complete && this.limitsBefore({ test, blocks, ledger: own }).length === 0;
    return { test, ledger, explored, isCompleteIn };
  }

  private limitsBefore({ blocks, ledger }: Result): Limit[] {
    return blocks
      .flatMap((block) => this.earlier.get(block) ?? [])
      .filter((limit) => limit !== 'callback' || ledger.callsOut);
  }

  private merge(blocks: readonly ts.Node[]): Ledger {
    const merged = new Ledger();
    const inside = new Set(blocks.flatMap((block) => this.byBlock.get(block) ?? []));
    const outer = new Set([...inside].flatMap((result) => result.blocks));
    const hooks = [...outer].flatMap((block) => this.onceOnly.get(block) ?? []);
    merged.include(this.before);
    for (const limit of this.earlier.get(this.model.file) ?? []) if (limit !== 'callback') merged.addLimit(limit);
    for (const result of new Set([...hooks, ...inside])) {
      merged.include(result.ledger);
      if (!result.test) continue;
      for (const [limit, times] of result.ledger.limits) merged.addLimit(limit, times);
      for (const limit of this.limitsBefore(result)) merged.addLimit(limit);
    }
    return merged;
  }
}
