import type ts from 'typescript';
import { callBack, callBackAgain } from '../../interpreter/evaluation/escapes';
import { settle } from '../../interpreter/evaluation/promises';
import { partOfRun, Run, type Interpreter } from '../../interpreter/interpreter';
import { Ledger } from '../../interpreter/ledger';
import { Budget } from '../../interpreter/state/budget';
import { mayBeFunction, onlyObject, without } from '../../interpreter/state/lattice';
import type { Footprint, Inheritance, Task } from '../../interpreter/state/shared-state';
import type { Value } from '../../interpreter/state/values';
import { restoresAfterEachTest } from '../../libraries';
import { runnerConfigFor } from '../../program/runner-config';
import { Modules } from '../loading/modules';
import { Registries } from '../loading/registries';
import { Arrangements } from '../mocking/arrangements';
import { Mocks } from '../mocking/mocks';
import { Placements } from '../mocking/resets';
import { Suite, Suites, type Body } from './suites';

/** What one test does, with its per-test hooks; or what the hooks that a suite runs once do. Nothing changes it. */
export interface Result {
  /** The call that defines the test. */
  readonly test: ts.Node | undefined;
  /** The calls that define it and the suites around it. */
  readonly blocks: readonly ts.Node[];
  readonly ledger: Ledger;
}

interface Job extends Task {
  readonly suite: Suite;
  readonly test?: Body;
  readonly code: () => void;
  ledger?: Ledger;
  footprint?: Footprint;
}

/** Times that a test is interpreted again, on learning that other tests leave changed what it has read. */
const MOST_REPEATS = 2;

function jobsIn(suite: Suite): number {
  return suite.children.reduce((sum, child) => sum + (child instanceof Suite ? jobsIn(child) : 1), 2);
}

/** Interprets each of a file's tests by itself, from the state that collecting them has left. */
class TestRunner {
  private readonly jobs: Job[] = [];
  private readonly suites: Suites;
  private readonly resetsMocks: boolean;
  private count = 0;

  constructor(private readonly interpreter: Interpreter) {
    this.suites = interpreter.part(Suites);
    this.resetsMocks = runnerConfigFor(interpreter.project, interpreter.file).resetsMocks;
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
      return {
        test: test?.node,
        blocks: [...suite.line.map(({ node }) => node), ...(test ? [test.node] : [])],
        ledger,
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
      else this.add(suite, inherited, () => this.runTest(child, suite), child);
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
    code: () => void,
    test?: Body,
    isNeeded = true,
  ): Partial<Footprint> {
    const job = { index: this.count++, inherited, suite, test, code };
    if (!isNeeded) return {};
    this.jobs.push(job);
    return this.perform(job);
  }

  private perform(job: Job): Footprint {
    const { interpreter } = this;
    const { time } = interpreter;
    const run = (interpreter.run = new Run(job.test !== undefined, onlyObject(job.test?.callee)?.code));
    interpreter.budget = new Budget();
    const footprint = time.shared.isolate(job, time.startTest(), () => {
      job.code();
      interpreter.part(Registries).endTest(interpreter.part(Modules).test.registry.doubles);
    });
    if (footprint.metLeftovers) run.ledger.addLimit('other-tests');
    partOfRun(interpreter, Arrangements).close();
    Object.assign(job, { ledger: run.ledger, footprint: { ...footprint, changed: undefined } });
    return footprint;
  }

  private runHooks(hooks: readonly Body[], suite: Suite): Value[] {
    return hooks.map((hook) => this.suites.run(hook, suite));
  }

  private runTest(test: Body, suite: Suite): void {
    const { interpreter } = this;
    const { time } = interpreter;
    const { line } = suite;
    const mocks = interpreter.part(Mocks);
    if (this.resetsMocks) mocks.resetAt.state = mocks.restoredAt.state = time.tick();
    const cleanUps = this.runHooks(
      line.flatMap(({ hooks }) => hooks.beforeEach),
      suite,
    );
    this.suites.run(test, suite);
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
    partOfRun(interpreter, Placements).restore(restoresAfterEachTest);
  }
}

export function runTests(interpreter: Interpreter): Result[] {
  return new TestRunner(interpreter).runAll();
}
