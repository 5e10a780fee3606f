import ts from '#typescript';
import type { Api } from '../../libraries';
import { runnerConfigFor } from '../../program/runner-config';
import { contains } from '../../syntax/expressions';
import { Modules } from '../loading/modules';
import { callBack } from '../replay/escapes';
import { CaughtFailures } from '../replay/caught-failures';
import type { Machine } from '../replay/machine';
import { Reach } from '../replay/path';
import { ANYTHING, joinAll, NOTHING, onlyEntity, opened, UNDEFINED, type Call, type Held } from '../replay/things';
import type { TestClaims } from '../ledger';
import { Container } from './container';
import { Mocks } from './mocks';

interface Body {
  readonly callee: Held;
  readonly call: Call;
  readonly reach: Reach;
}

interface Suite {
  readonly call: Call;
  readonly once: Body[];
  readonly each: Body[];
  readonly children: (Suite | Body)[];
}

/** The calls that define the suites and tests to replay: `whole` ones, and the `wanted` suites around those. */
interface Choice {
  readonly wanted: ReadonlySet<ts.Node>;
  readonly whole: ReadonlySet<ts.Node>;
}

/** Rows of a table that are replayed one by one. The rest are replayed as one. */
const MOST_ROWS = 8;

const NOT_RUN = /^x|\.(skip|todo|fails|failing|skipIf|runIf)\b/;
const RUNS_ONCE = new Set(['beforeAll', 'before', 'suiteSetup']);
const RUNS_BEFORE_EACH = new Set(['beforeEach', 'setup']);

/** Collects a file's suites, hooks and tests as a runner does, and then replays the tests in order. */
export class Suites {
  readonly claims: TestClaims[] = [];
  private readonly root: Suite;
  private current: Suite;
  /** Mocha's and Jasmine's `this`. */
  private readonly context: Held;
  private readonly resetsMocks: boolean;
  private readonly done = new Set<Body>();
  private isRunning = false;
  private tests = 0;
  private left = Infinity;

  constructor(private readonly machine: Machine) {
    this.root = this.current = { call: { node: machine.file, given: [] }, once: [], each: [], children: [] };
    this.context = machine.heap.make('object').held;
    this.resetsMocks = runnerConfigFor(machine.project, machine.file).resetsMocks;
  }

  define(api: Api, what: string, context: () => Held, call: Call, rows?: Held): Held {
    const { machine } = this;
    const callee = call.given.findLast(({ things }) => things.some(({ kind }) => kind === 'function'));
    // `it.each(rows)` and `it.skipIf(condition)` give the function that defines the test.
    if (!callee) {
      const table = /\.(each|for)$/.test(api.path) ? call.given[0] : rows;
      const definer = machine.heap.function((inner) => this.define(api, what, context, inner, table));
      definer.parent = onlyEntity(call.self);
      return definer.held;
    }
    const reach = NOT_RUN.test(api.path) || !machine.path.isSure ? Reach.Possible : Reach.Sure;
    for (const given of rows ? argumentsByRow(rows, api.path.endsWith('.each')) : [[context()]]) {
      const body = { callee, reach, call: { node: call.node, given, more: true, fate: 'awaited' as const } };
      if (this.isRunning) this.run(body);
      else if (what === 'suite') this.collect(body);
      else if (what === 'test') this.current.children.push(body);
      else if (RUNS_ONCE.has(api.path)) this.current.once.push(body);
      else if (RUNS_BEFORE_EACH.has(api.path)) this.current.each.push(body);
    }
    return UNDEFINED;
  }

  /** Replays those of the tests, not replayed yet, that some nodes may be part of. One outside any suite is part of all. */
  runTestsAround(nodes: readonly ts.Node[], most = Infinity): void {
    this.isRunning = true;
    this.left = most;
    const wanted = new Set<ts.Node>();
    const whole = new Set(nodes.map((node) => innermostAround(this.root, node, wanted)));
    this.runSuite(this.root, [], whole.has(this.machine.file) ? undefined : { wanted, whole });
  }

  private collect(body: Body): void {
    const outer = this.current;
    outer.children.push((this.current = { call: body.call, once: [], each: [], children: [] }));
    this.machine.budget.renew();
    this.run(body);
    this.current = outer;
  }

  private runSuite({ call, once, each, children }: Suite, outerHooks: readonly Body[], choice?: Choice): void {
    const { machine } = this;
    const mocks = machine.part(Mocks);
    machine.budget.renew();
    for (const hook of once.splice(0)) this.run(hook);
    const hooks = [...outerHooks, ...each];
    for (const child of children) {
      if (this.left === 0) return;
      const { node } = child.call;
      // A shared suite defines its tests in another place.
      const isWhole = !choice || choice.whole.has(node) || !contains(call.node, node);
      if (!isWhole && !choice.wanted.has(node)) continue;
      if ('children' in child) this.runSuite(child, hooks, isWhole ? undefined : choice);
      else this.left -= 1;
      if ('children' in child || this.done.has(child)) continue;
      this.done.add(child);
      mocks.test = ++this.tests;
      if (this.resetsMocks) mocks.epoch += 1;
      const test = (): void => this.runTest(hooks, child);
      machine.heap.isolate(() => machine.part(Modules).isolate(() => machine.part(Container).isolate(test)));
      mocks.test = 0;
    }
  }

  private runTest(hooks: readonly Body[], test: Body): void {
    const { machine } = this;
    machine.budget.renew();
    // Not `clear`, with which V8 chains each table to the next, so that all that any of them held grows old.
    machine.guarded = new Set();
    machine.callbacks = new Set();
    const failures = machine.part(CaughtFailures);
    const { skipped } = machine.budget;
    const mocks = machine.part(Mocks);
    mocks.claims = new Map();
    failures.startHooks();
    for (const hook of hooks) this.run(hook);
    failures.startTest();
    const early = [...machine.callbacks];
    this.run(test);
    // What the hooks have subscribed meets the test's own stubs only now.
    for (const callback of machine.isThorough ? early : []) callBack(machine, callback.held, test.call.node);
    const complete = skipped === machine.budget.skipped;
    const claims = [...mocks.claims.values()].filter(({ calls }) => complete || calls !== 'never');
    this.claims.push({ test: test.call.node, complete, limits: complete ? [] : ['steps'], mocks: claims });
  }

  private run({ callee, call, reach }: Body): void {
    const { machine } = this;
    const { entry, path } = machine;
    if (call.node.getSourceFile() === machine.file)
      machine.entry = ts.isCallExpression(call.node) ? call.node.expression : call.node;
    path.aside(reach, () => {
      path.since = 0;
      return machine.call(callee, { ...call, self: this.context });
    });
    machine.entry = entry;
  }
}

/** The call that defines the smallest suite or test around a node. The suites on the way are added to `passed`. */
function innermostAround(suite: Suite, node: ts.Node, passed: Set<ts.Node>): ts.Node {
  const [only, other] = suite.children.filter((child) => contains(child.call.node, node));
  if (!only) return suite.call.node;
  passed.add(only.call.node);
  return !other && 'children' in only ? innermostAround(only, node, passed) : only.call.node;
}

function argumentsByRow(table: Held, spreads: boolean): Held[][] {
  const list = onlyEntity(table);
  const rows = list?.items?.slice(0, MOST_ROWS) ?? [];
  const rest = list?.items ? joinAll(list.items.slice(MOST_ROWS)) : opened(list?.content ?? ANYTHING);
  const cellsOf = (row: Held): Held[] => {
    const lists = row.things.flatMap((thing) => (spreads && thing.kind === 'list' ? [thing.items ?? []] : []));
    const [first] = lists;
    return first
      ? first.map((_, index) =>
          joinAll([...lists.map((cells) => cells[index] ?? ANYTHING), row.open ? ANYTHING : NOTHING]),
        )
      : [row];
  };
  return [...rows, ...(rest === NOTHING ? [] : [rest])].map(cellsOf);
}
