import type { Suite, Test, VitestApi } from './vitest-api.js';
import { descendantsOf, VitestFile } from './vitest-file.js';

type Run = () => Promise<void>;

/** Follows a file of Vitest 4.1 or later by the hooks that go around its suites and tests. */
export function hostAroundHooks(api: VitestApi): void {
  const file = new VitestFile(api);
  const { host } = file;

  async function aroundSuite(run: Run, suite: Suite): Promise<void> {
    const scope = file.scopeOf(suite);
    host.tree.enter(scope);
    try {
      await host.tree.context.run(scope, run);
    } finally {
      host.end(scope);
    }
  }

  async function aroundFile(run: Run, suite: Suite): Promise<void> {
    for (const task of descendantsOf(suite))
      if (task.type === 'suite') api.tasks.getSuiteHooks!(task).aroundAll.unshift(aroundSuite);
    file.start(suite);
    let failure: Error | undefined;
    try {
      await aroundSuite(run, suite);
    } finally {
      failure = file.finish();
    }
    if (failure) throw failure;
  }

  async function aroundTest(run: Run, { task }: { task: Test }): Promise<void> {
    const scope = file.startTest(task);
    try {
      await host.tree.context.run(scope, run);
    } catch (error) {
      host.endTest(scope, { hasPassed: false, errors: [error] });
      throw error;
    }
    const failure = file.endTest(task, scope);
    if (failure) throw failure;
  }

  // `aroundEach()` would set up automatic fixtures before the hook, and what they stub would outlast the test.
  api.tasks.getCurrentSuite().on('aroundAll', aroundFile);
  api.tasks.getCurrentSuite().on('aroundEach', aroundTest);
}
