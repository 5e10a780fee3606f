import { readFileSync } from 'node:fs';
import { clearAllMocks } from './all-mocks.js';
import { callOrderFor } from './call-order.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import { intercept } from './intercept.js';
import { isLoadingModule } from './module-loading.js';
import type { Suite, Test, VitestApi } from './vitest-api.js';
import { followFixtures } from './vitest-fixtures.js';
import { spyOnDouble } from './vitest-spy-on.js';
import type { VitestSettings } from './vitest.js';
import { WorkerHost } from './worker-host.js';

/** Holds what a fixture of worker scope arranges, which outlasts a file where there is no isolation. */
const worker = createScope('file');

export const descendantsOf = (suite: Suite): (Suite | Test)[] =>
  suite.tasks.flatMap((task) => (task.type === 'suite' ? [task, ...descendantsOf(task)] : [task]));

/** One test file in a Vitest worker. Releases differ only in how they say that its suites and tests start and end. */
export class VitestFile {
  readonly host: WorkerHost;
  private readonly path: string;
  private readonly settings: VitestSettings | undefined;
  private isFiltered = false;
  private isPreparingTest = false;

  /** `onAttempt` is called in the turn in which an attempt at a test begins. */
  constructor(
    private readonly api: VitestApi,
    onAttempt?: (test: Test) => void,
  ) {
    const { describe, expect, tasks } = api;
    this.path = expect.getState().testPath;
    this.settings = api.inject('safeDoubles') as VitestSettings | undefined;
    this.host = new WorkerHost({
      testFile: this.path,
      worker,
      describe,
      declaring: () => (this.host.root.collecting ? this.scopeOf(tasks.getCurrentSuite().suite) : undefined),
      isInTest: () => !!tasks.getCurrentTest(),
      currentFile: () => expect.getState().testPath,
      isLoading: isLoadingModule,
      onUse: callOrderFor(this.path, () => api.vi.fn()),
      settings: () => this.settings,
      setUpAdvice:
        'Add safeDoubles() to the plugins of this project. Before Vitest 4.1, a custom `runner` has to extend the usual one and call `super`.',
      verifierAdvice: 'Add safeDoubles() to the plugins of the Vitest configuration.',
    });
    followFixtures(api.test, worker);
    this.followMocks();
    intercept(api.Runner.prototype, 'onBeforeTryTask', (proceed, test: Test, ...rest) => {
      if (!this.host.root.endedAt) onAttempt?.(test);
      this.isPreparingTest = true;
      try {
        return proceed(test, ...rest);
      } finally {
        this.isPreparingTest = false;
      }
    });
    // This is where Vitest counts a test's assertions, and no hook runs between the test and it.
    intercept(api.Runner.prototype, 'onAfterTryTask', (proceed, test: Test, ...rest) => {
      if (this.host.tree.current().hasAsserted) this.creditAssertions(test);
      return proceed(test, ...rest);
    });
  }

  scopeOf(suite: Suite | undefined): TrackedScope {
    return !suite || suite === suite.file ? this.host.root : this.host.suite(suite, this.scopeOf(suite.suite));
  }

  start(file: Suite): void {
    // `.only` leaves no trace on the tasks, so the source has to tell it from `.skip`.
    const mayPickTests = this.settings?.picksTests || /\.only\b|\bonly: *true/.test(readFileSync(this.path, 'utf8'));
    this.isFiltered = mayPickTests && descendantsOf(file).some((task) => task.mode === 'skip');
    this.host.start([this.path]);
  }

  /** Returns the error that the file has to fail with, if any. */
  finish(): Error | undefined {
    return this.host.finish(new Map([[this.path, this.isFiltered]]));
  }

  startTest(test: Test): TrackedScope {
    const scope = createScope('test', this.scopeOf(test.suite));
    this.host.tree.enter(scope);
    return scope;
  }

  /** Ends one attempt at a test, and returns the error that it has to fail with, if any. */
  endTest({ result }: Test, scope: TrackedScope): Error | undefined {
    // A test that is both repeated and retried is still `run` after an attempt that passed.
    const hasPassed = result?.state === 'pass' || result?.state === 'run';
    return this.host.endTest(scope, { hasPassed, errors: result?.errors });
  }

  private followMocks(): void {
    const { vi } = this.api;
    intercept(vi, 'spyOn', spyOnDouble);
    for (const key of ['clearAllMocks', 'resetAllMocks']) {
      intercept(vi, key, (proceed) => {
        // Vitest calls these itself for `clearMocks` and `mockReset`, which doubles have no need of.
        if (!this.isPreparingTest) clearAllMocks(this.host.tree.current(), key === 'resetAllMocks');
        return proceed();
      });
    }
  }

  /** Lets the helper's assertions meet `expect.hasAssertions()`, and leaves the count for `expect.assertions()` alone. */
  private creditAssertions({ context }: Test): void {
    const counter = context._local ? context.expect : this.api.expect;
    const { assertionCalls, expectedAssertionsNumber } = counter.getState();
    counter.setState({ isExpectingAssertions: false });
    // The `requireAssertions` option looks at the count alone.
    if (!assertionCalls && expectedAssertionsNumber === null) counter.setState({ assertionCalls: 1 });
  }
}
