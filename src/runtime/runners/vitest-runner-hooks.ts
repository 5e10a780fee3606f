import type { AnyFunction } from '../types.js';
import { intercept } from './intercept.js';
import type { Suite, VitestApi } from './vitest-api.js';
import { VitestFile } from './vitest-file.js';

interface Runner {
  onTaskUpdate(tasks: unknown[], events: unknown[]): Promise<void>;
}

/** Follows a file of Vitest 3.2 or 4.0. Nothing goes around their tests, so the runner's own methods have to tell. */
export function hostRunnerHooks(api: VitestApi): void {
  const { prototype } = api.Runner;
  // Before 3.1 the plugin is not told the version.
  if (!('getWorkerContext' in prototype)) throw new Error('safeDoubles() needs Vitest 3.2 or later. Upgrade Vitest.');

  const file = new VitestFile(api, (test) => {
    const scope = file.startTest(test);
    host.tree.context.enterWith(scope);
    // These run last to first, after the hooks and the fixtures of the test.
    (test.onFinished ??= []).unshift(() => {
      const failure = file.endTest(test, scope);
      if (failure) throw failure;
    });
  });
  const { host } = file;

  // The runner calls this and goes on in the same turn, so it keeps the context that is entered here.
  intercept(prototype, 'onBeforeRunSuite', (proceed, suite: Suite) => {
    if (/^(run|queued)$/.test(suite.mode) && suite.result?.state !== 'fail' && !host.root.endedAt) {
      if (suite === suite.file) file.start(suite);
      host.tree.enter(file.scopeOf(suite));
      host.tree.context.enterWith(file.scopeOf(suite));
    }
    return proceed(suite);
  });

  intercept(prototype, 'onAfterRunSuite', async function (this: Runner, proceed: AnyFunction, suite: Suite) {
    if (host.root.endedAt) return proceed(suite);
    host.end(file.scopeOf(suite));
    const failure = suite === suite.file && file.finish();
    if (failure) {
      // The result has been sent by now, and an error from here would stop the worker.
      const { name, message, stack } = failure;
      const errors = [...(suite.result?.errors ?? []), { name, message, stack }];
      suite.result = Object.assign(suite.result!, { state: 'fail', errors });
      await this.onTaskUpdate([[suite.id, suite.result, suite.meta]], []);
    }
    return proceed(suite);
  });
}
