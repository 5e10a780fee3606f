import { createHook, type AsyncResource } from 'node:async_hooks';
import { resolve } from 'node:path';
import { describe, type TestContext } from 'node:test';
import type { AnyFunction } from '../types.js';
import type { Runner } from './runner.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import { WorkerHost } from './worker-host.js';

/** The object that node:test makes for each test, suite and hook. */
interface Task extends AsyncResource {
  parent: Task | null;
  signal: AbortSignal;
  hookType?: string;
  reportedType?: string;
  skipped: boolean;
  filtered?: boolean;
  error: unknown;
  endTime: unknown;
}

/**
 * node:test has no hook that goes around a test, and none that tells suites apart. It does run each body and hook
 * through `runInAsyncScope` on a resource of type `Test`, so that is where scopes are entered.
 */
export function hostNodeTests(settings: Runner['settings'], picksTests: boolean): void {
  const testFile = resolve(process.argv[1] ?? '');
  const host = new WorkerHost({
    testFile,
    describe: (name, body) => void describe(name, body),
    settings,
    verifierAdvice:
      'Load eslint-plugin-safe-doubles/node-test with --require, because --import skips the main process.',
  });
  // A hook is given the context of the test or suite that it runs for, and the signal tells which.
  const owners = new WeakMap<AbortSignal, Task>();
  const tests = new WeakMap<Task, TrackedScope>();
  const openSuites = new Map<Task, TrackedScope>();
  const tasks: Task[] = [];
  let indexed = 0;

  function catchUp(): void {
    // A task is announced before it has a signal.
    for (const task of tasks.slice(indexed)) owners.set(task.signal, task);
    indexed = tasks.length;
    for (const [suite, scope] of openSuites) {
      if (!suite.endTime) continue;
      openSuites.delete(suite);
      host.end(scope);
    }
  }

  function scopeOf(task: Task): TrackedScope {
    if (!task.parent) return host.root;
    if (task.reportedType !== 'suite') return tests.get(task) ?? scopeOf(task.parent);
    const scope = host.suite(task, scopeOf(task.parent));
    openSuites.set(task, scope);
    return scope;
  }

  function beginTest(task: Task, context: TestContext): void {
    const test = createScope('test', scopeOf(task.parent!));
    tests.set(task, test);
    host.tree.enter(test);
    context.after(() => {
      const failure =
        !test.endedAt && host.endTest(test, { hasPassed: !task.error && !task.skipped, errors: [task.error] });
      if (failure) throw failure;
    });
    // A failed hook or a cancelled parent ends the test without the hook above.
    task.signal.addEventListener('abort', () => void (test.endedAt || host.endTest(test, { hasPassed: false })));
  }

  function scopeFor(task: Task, context: TestContext | undefined): TrackedScope {
    catchUp();
    const owner = task.hookType ? context && owners.get(context.signal) : task;
    if (!owner) return host.root;
    const isTest = owner.parent && owner.reportedType !== 'suite';
    if (isTest && !tests.has(owner) && !owner.skipped) beginTest(owner, context!);
    else if (!isTest && task.hookType) host.tree.enter(scopeOf(owner));
    return scopeOf(owner);
  }

  function adopt(task: Task): void {
    if (tasks.push(task) === 1) host.start([testFile]);
    const { runInAsyncScope } = task;
    task.runInAsyncScope = (body: AnyFunction, self?: unknown, ...args: unknown[]): never => {
      const scope = scopeFor(task, args[0] as TestContext | undefined);
      const inScope = (): unknown => host.tree.context.run(scope, () => body.apply(self, args));
      return runInAsyncScope.call(task, inScope) as never;
    };
  }

  createHook({ init: (_id, type, _trigger, resource) => void (type === 'Test' && adopt(resource as Task)) }).enable();

  process.on('exit', () => {
    catchUp();
    const isFiltered = tasks.some((task) => task.filtered || (picksTests && task.skipped));
    // A test that is still running means the process was cut short, and the record has to stay unfinished.
    const failure = tasks.length && !host.tree.running.size && host.finish(new Map([[testFile, isFiltered]]));
    if (!failure) return;
    console.error(failure.stack);
    process.exitCode = 1;
  });
}
