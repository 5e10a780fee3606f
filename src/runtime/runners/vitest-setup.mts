import { readFileSync } from 'node:fs';
import { describe, expect, inject, TestRunner, type RunnerTask, type RunnerTestSuite, type TestContext } from 'vitest';
import { createScope, type TrackedScope } from './scope-tree.js';
import type { VitestSettings } from './vitest.js';
import { WorkerHost } from './worker-host.js';

const settings = inject('safeDoubles' as never) as VitestSettings | undefined;
const testFile = expect.getState().testPath!;
// `.only` leaves no trace on the tasks, so the source has to tell it from `.skip`.
const mayPickTests = settings?.picksTests || /\.only\b|\bonly: *true/.test(readFileSync(testFile, 'utf8'));

const host: WorkerHost = new WorkerHost({
  testFile,
  describe,
  declaring: () => (host.root.collecting ? scopeOf(TestRunner.getCurrentSuite().suite) : undefined),
  settings: () => settings,
  verifierAdvice: 'Add safeDoubles() to the plugins of the Vitest configuration.',
});

function scopeOf(suite: RunnerTestSuite | undefined): TrackedScope {
  return !suite || suite === suite.file ? host.root : host.suite(suite, scopeOf(suite.suite));
}

const descendantsOf = (suite: RunnerTestSuite): RunnerTask[] =>
  suite.tasks.flatMap((task) => (task.type === 'suite' ? [task, ...descendantsOf(task)] : [task]));

/** Lets the helper's assertions meet `expect.hasAssertions()`, and leaves the count for `expect.assertions()` alone. */
function creditAssertions(context: TestContext & { _local?: boolean }): void {
  const counter = context._local ? context.expect : expect;
  const { assertionCalls, expectedAssertionsNumber } = counter.getState();
  counter.setState({ isExpectingAssertions: false });
  // The `requireAssertions` option looks at the count alone.
  if (!assertionCalls && expectedAssertionsNumber === null) counter.setState({ assertionCalls: 1 });
}

async function aroundSuite(run: () => Promise<void>, suite: RunnerTestSuite): Promise<void> {
  const scope = scopeOf(suite);
  host.tree.enter(scope);
  try {
    await host.tree.context.run(scope, run);
  } finally {
    host.end(scope);
  }
}

async function aroundFile(run: () => Promise<void>, file: RunnerTestSuite): Promise<void> {
  const tasks = descendantsOf(file);
  const isFiltered = mayPickTests && tasks.some((task) => task.mode === 'skip');
  for (const task of tasks) if (task.type === 'suite') TestRunner.getSuiteHooks(task).aroundAll.unshift(aroundSuite);
  host.start([testFile]);
  // This is where Vitest counts a test's assertions, and no hook runs between the test and it.
  const { onAfterTryTask } = TestRunner.prototype;
  TestRunner.prototype.onAfterTryTask = function (task): void {
    if (host.tree.current().hasAsserted) creditAssertions(task.context);
    onAfterTryTask.call(this, task);
  };
  let failure: Error | undefined;
  try {
    await aroundSuite(run, file);
  } finally {
    TestRunner.prototype.onAfterTryTask = onAfterTryTask;
    failure = host.finish(new Map([[testFile, isFiltered]]));
  }
  if (failure) throw failure;
}

async function aroundTest(run: () => Promise<void>, { task }: TestContext): Promise<void> {
  const test = createScope('test', scopeOf(task.suite));
  host.tree.enter(test);
  let failure: Error | undefined;
  try {
    await host.tree.context.run(test, run);
  } finally {
    failure = host.endTest(test, task.result?.state === 'pass');
  }
  if (failure) throw failure;
}

// `aroundEach()` would set up automatic fixtures before the hook, and what they stub would outlast the test.
TestRunner.getCurrentSuite().on('aroundAll', aroundFile);
TestRunner.getCurrentSuite().on('aroundEach', aroundTest);
