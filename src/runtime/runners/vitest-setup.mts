/* eslint-disable no-empty-pattern -- Vitest reads a hook's parameters for the fixtures that it needs. */
import { readFileSync } from 'node:fs';
import {
  aroundAll,
  aroundEach,
  describe,
  expect,
  inject,
  TestRunner,
  type RunnerTask,
  type RunnerTestSuite,
} from 'vitest';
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

async function runInScope(suite: RunnerTestSuite, run: () => Promise<void>): Promise<void> {
  host.tree.enter(scopeOf(suite));
  await host.tree.context.run(scopeOf(suite), run);
}

async function runFile(file: RunnerTestSuite, run: () => Promise<void>): Promise<void> {
  const tasks = descendantsOf(file);
  const isFiltered = mayPickTests && tasks.some((task) => task.mode === 'skip');
  // Hooks cannot be declared for suites of another file, so the one below is lent to each.
  const [hook] = TestRunner.getSuiteHooks(file).aroundAll;
  for (const task of tasks) if (task.type === 'suite') TestRunner.getSuiteHooks(task).aroundAll.unshift(hook!);
  host.start([testFile]);
  try {
    await runInScope(file, run);
  } finally {
    host.finish(new Map([[testFile, isFiltered]]));
  }
}

aroundAll(async (run, {}, suite) => {
  if (suite === suite.file) return runFile(suite, run);
  try {
    await runInScope(suite, run);
  } finally {
    host.end(scopeOf(suite));
  }
});

aroundEach(async (run, { task }) => {
  const test = createScope('test', scopeOf(task.suite));
  host.tree.enter(test);
  let failure: Error | undefined;
  try {
    await host.tree.context.run(test, run);
  } finally {
    failure = host.endTest(test, task.result?.state === 'pass');
  }
  if (failure) throw failure;
});
