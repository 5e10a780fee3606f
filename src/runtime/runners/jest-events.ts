import type { Block, CircusState, JestGlobals, Test } from './jest-circus.js';
import { creditAssertions, picksTests, resultOf, scopeOfBlock, surround } from './jest-circus.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import type { WorkerHost } from './worker-host.js';

type CircusEvent =
  | { name: 'run_start' | 'run_finish' | 'test_skip' }
  | { name: 'run_describe_start' | 'run_describe_finish'; describeBlock: Block }
  | { name: 'test_started' | 'test_done'; test: Test };

/** Follows a run of Jest 30 or later by the events of jest-circus. */
export function followEvents(host: WorkerHost, jest: JestGlobals, handlers: unknown[]): void {
  const testFile = host.root.testFile!;
  const tests = new Map<Test, TrackedScope>();
  let isFiltered = false;

  function enter(scope: TrackedScope): void {
    host.tree.enter(scope);
    host.tree.context.enterWith(scope);
  }

  function handleEvent(event: CircusEvent, state: CircusState): void {
    switch (event.name) {
      case 'run_start':
        return host.start([testFile]);
      case 'run_describe_start':
        return enter(scopeOfBlock(host, event.describeBlock));
      case 'run_describe_finish': {
        // A describe block may be retried, so it is left here and ends with the file.
        const scope = scopeOfBlock(host, event.describeBlock);
        host.tree.leave(scope);
        return host.tree.context.enterWith(scope.parent ?? host.root);
      }
      case 'test_skip':
        isFiltered ||= picksTests(state);
        return;
      case 'test_started': {
        const { test } = event;
        const scope = createScope('test', scopeOfBlock(host, test.parent));
        tests.set(test, scope);
        test.fn &&= surround(test.fn);
        return enter(scope);
      }
      case 'test_done': {
        const { errors } = event.test;
        const scope = tests.get(event.test);
        if (!scope) return;
        tests.delete(event.test);
        creditAssertions(jest, scope);
        const failure = host.endTest(scope, resultOf(jest, event.test));
        if (failure) errors.push(failure);
        return;
      }
      case 'run_finish': {
        const failure = host.finish(new Map([[testFile, isFiltered]]));
        if (failure) state.unhandledErrors.push(failure);
      }
    }
  }

  // The first handler runs synchronously with the test, so the context that it enters is the test's.
  // It also adds its failure before the others report the result.
  handlers.unshift(handleEvent);
}
