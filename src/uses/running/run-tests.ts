import ts from '#typescript';
import { callBack, callBackAgain } from '../../interpreter/evaluation/escapes';
import { settle } from '../../interpreter/evaluation/promises';
import { partOfRun, Run, type Interpreter } from '../../interpreter/interpreter';
import { Ledger } from '../../interpreter/ledger';
import { Budget } from '../../interpreter/state/budget';
import { mayBeFunction, onlyObject, without } from '../../interpreter/state/lattice';
import type { Footprint, Inheritance, Task } from '../../interpreter/state/shared-state';
import type { Value } from '../../interpreter/state/values';
import { restoresAfterEachTest } from '../../libraries';
import { runnerConfigFor, type RunnerConfig } from '../../program/runner-config';
import { Modules } from '../loading/modules';
import { Registries } from '../loading/registries';
import { Arrangements } from '../mocking/arrangements';
import { Placements, undoByConfig } from '../mocking/resets';
import { Suite, Suites, type Body } from './suites';
import { type Undone, Undoings } from '../effects/undoings';
import type { Reliance } from '../../interpreter/lapses';
import { LeftoverResults } from '../effects/leftover-results';
import { Reach } from '../../interpreter/state/path';
import { Reliances } from '../effects/reliances';
import { Echoes } from '../effects/echoes';
import { occurrences } from '../../syntax/file-index';

/** What one test does, with its per-test hooks; or what the hooks that a suite runs once do. Nothing changes it. */
export interface Result {
  /** The call that defines the test. */
  readonly test: ts.Node | undefined;
  /** The calls that define it and the suites around it. */
  readonly blocks: readonly ts.Node[];
  readonly ledger: Ledger;
  /** Interprets the test again with production code going every way, if that could show why it passes. */
  readonly explore?: () => Ledger;
}

interface Job extends Task {
  readonly suite: Suite;
  readonly test?: Body;
  readonly code: (index: number) => void;
  /** What has surely been undone before it. */
  readonly undone: Undone;
  ledger?: Ledger;
  footprint?: Footprint;
}

/** Times that a test is interpreted again, on learning that other tests leave changed what it has read. */
const MOST_REPEATS = 2;

function jobsIn(suite: Suite): number {
  return suite.children.reduce((sum, child) => sum + (child instanceof Suite ? jobsIn(child) : 1), 2);
}

/** It denies a call that nothing seems to make, or a mock's failure is swallowed in it. */
function isWorthExploring({ reliances, untoldMocks }: Ledger): boolean {
  const isIdle = ({ isCalled, obstacle, removedBy }: Reliance): boolean =>
    !removedBy && (!isCalled || obstacle !== undefined);
  const hasFailure = [...untoldMocks.values()].some(({ swallowed }) => swallowed);
  return reliances.some((each) => (each.how === 'denial' || hasFailure) && isIdle(each));
}

/** Interprets each of a file's tests by itself, from the state that collecting them has left. */
class TestRunner {
  private readonly jobs: Job[] = [];
  private readonly suites: Suites;
  private readonly config: RunnerConfig;
  /** What the hooks of the tests so far have undone. */
  private undone: Undone = {};
  /** Each test is over before the next starts. */
  private readonly isInOrder: boolean;
  private count = 0;

  constructor(private readonly interpreter: Interpreter) {
    this.suites = interpreter.part(Suites);
    this.isInOrder = !['concurrent', 'shuffle'].some((name) =>
      occurrences(interpreter.file, name).some(ts.isIdentifier),
    );
    this.config = runnerConfigFor(interpreter.project, interpreter.file);
  }

  runAll(): Result[] {
    const { shared } = this.interpreter.time;
    this.runSuite(this.suites.root, new Map());
    const isStale = (job: Job): boolean => Boolean(job.test && job.footprint && shared.isStale(job, job.footprint));
    for (let round = 0; round < MOST_REPEATS; round += 1)
      for (const job of this.jobs) if (isStale(job)) this.perform(job);
    return this.jobs.map((job): Result => {
      const { suite, test, ledger = new Ledger() } = job;
      if (isStale(job)) ledger.addLimit('other-tests');
      ledger.lapses.push(...((test && this.interpreter.part(LeftoverResults).found.get(test.node)) ?? []));
      const explore = test && isWorthExploring(ledger) ? (): Ledger => this.interpret(job, ledger).ledger : undefined;
      return {
        test: test?.node,
        blocks: [...suite.line.map(({ node }) => node), ...(test ? [test.node] : [])],
        ledger,
        explore,
      };
    });
  }

  private runSuite(suite: Suite, outer: Inheritance): void {
    const { beforeAll, afterAll } = suite.hooks;
    const range = { from: this.count + 1, to: this.count + jobsIn(suite) - 1 };
    const { changed } = this.add(suite, outer, () => this.runHooks(beforeAll, suite), undefined, beforeAll.length > 0);
    const inherited = changed?.size
      ? new Map([...outer, ...[...changed].map(([slot, state]) => [slot, { state, ...range }] as const)])
      : outer;
    for (const child of suite.children) {
      if (child instanceof Suite) this.runSuite(child, inherited);
      else this.add(suite, inherited, (index) => this.runTest(child, suite, index), child);
    }
    const cleanUp = (): void => {
      this.interpreter.time.shared.isCleaningUp = true;
      this.runHooks(afterAll, suite);
    };
    this.add(suite, inherited, cleanUp, undefined, afterAll.length > 0);
  }

  private add(
    suite: Suite,
    inherited: Inheritance,
    code: Job['code'],
    test?: Body,
    isNeeded = true,
  ): Partial<Footprint> {
    const { interpreter } = this;
    const [undoings, leftovers] = [interpreter.part(Undoings), interpreter.part(LeftoverResults)];
    const undone = { ...this.undone, ...(test && undoings.byConfig()) };
    const job = { index: this.count++, inherited, suite, test, code, undone };
    if (!isNeeded) return {};
    this.jobs.push(job);
    leftovers.test =
      test?.reach === Reach.Must && this.isInOrder && !this.config.hasUnreadSetup ? test.node : undefined;
    const footprint = this.perform(job);
    leftovers.test = undefined;
    if (test && this.isInOrder) this.undone = undoings.current;
    return footprint;
  }

  private perform(job: Job): Footprint {
    const { ledger, footprint } = this.interpret(job);
    Object.assign(job, { ledger, footprint: { ...footprint, changed: undefined } });
    return footprint;
  }

  private interpret(job: Job, explores?: Ledger): { ledger: Ledger; footprint: Footprint } {
    const { interpreter } = this;
    const { time } = interpreter;
    const run = (interpreter.run = new Run(job.test !== undefined, onlyObject(job.test?.callee)?.code));
    run.explores = explores;
    interpreter.budget = new Budget();
    const inherited = interpreter.part(Undoings).startTest(job.undone, job.inherited);
    const code = (): void => {
      job.code(job.index);
      if (explores) return;
      interpreter.part(Registries).endTest(interpreter.part(Modules).test.registry.doubles);
      interpreter.part(LeftoverResults).endTest(run.ledger.complete && !time.shared.metLeftovers);
    };
    const footprint = time.shared.isolate(
      { index: job.index, inherited },
      time.startTest(),
      code,
      explores !== undefined,
    );
    if (footprint.metLeftovers) run.ledger.addLimit('other-tests');
    partOfRun(interpreter, Arrangements).close();
    partOfRun(interpreter, Reliances).close();
    return { ledger: run.ledger, footprint };
  }

  private runHooks(hooks: readonly Body[], suite: Suite): Value[] {
    return hooks.map((hook) => this.suites.run(hook, suite));
  }

  private runTest(test: Body, suite: Suite, index: number): void {
    const { interpreter } = this;
    const { time } = interpreter;
    const { line } = suite;

    const undoings = interpreter.part(Undoings);
    const hooksOf = (undoings.hooksOf = test.reach === Reach.Must ? index : undefined);
    undoByConfig(interpreter, this.config);
    const cleanUps = this.runHooks(
      line.flatMap(({ hooks }) => hooks.beforeEach),
      suite,
    );
    undoings.hooksOf = undefined;
    partOfRun(interpreter, Echoes).watch(() => this.suites.run(test, suite));
    undoings.hooksOf = hooksOf;
    callBackAgain(interpreter);
    time.shared.isCleaningUp = true;
    // Vitest calls the function that a hook returns.
    for (const cleanUp of cleanUps.map((value) => settle(value).content))
      if (mayBeFunction(cleanUp))
        callBack(
          interpreter,
          without(cleanUp, ({ kind }) => kind !== 'function'),
          test.node,
        );
    this.runHooks(
      line.toReversed().flatMap(({ hooks }) => hooks.afterEach),
      suite,
    );
    undoings.hooksOf = undefined;
    partOfRun(interpreter, Placements).restore(restoresAfterEachTest);
  }
}

export function runTests(interpreter: Interpreter): Result[] {
  return new TestRunner(interpreter).runAll();
}
