import { contains } from '../scope.js';
import type { AnyFunction } from '../types.js';
import type { Block, CircusState, JestGlobals, Test } from './jest-circus.js';
import { creditAssertions, picksTests, resultOf, scopeOfBlock, surround } from './jest-circus.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import type { TestResult, WorkerHost } from './worker-host.js';

const descendantsOf = (block: Block): (Block | Test)[] => [
  block,
  ...block.children.flatMap((child) => (child.type === 'test' ? [child] : descendantsOf(child))),
];

/** Follows a run of Jest 29, which keeps its events from set-up files, by going around each test and hook. */
export function followHooks(host: WorkerHost, jest: JestGlobals, state: CircusState): void {
  const { tree } = host;
  const testFile = host.root.testFile!;
  let current: TrackedScope | undefined;

  function runIn(scope: TrackedScope, run: () => unknown): unknown {
    const stays = [scope, ...tree.running];
    for (const other of tree.entered) if (!stays.some((inner) => contains(other, inner))) tree.leave(other);
    tree.enter(scope);
    return tree.context.run(scope, run);
  }

  const scopeFor = (test: Test): TrackedScope => createScope('test', scopeOfBlock(host, test.parent));
  const inCurrentTest = (run: () => unknown): unknown =>
    runIn((current ??= scopeFor(state.currentlyRunningTest!)), run);

  function endTest(test: TrackedScope, result: () => TestResult): void {
    creditAssertions(jest, test);
    const failure = host.endTest(test, result());
    if (failure) throw failure;
  }

  /** Jest 29 starts every concurrent test at the top of the run, apart from its hooks. */
  const alone = (test: Test, body: AnyFunction): AnyFunction =>
    async function (): Promise<void> {
      const scope = scopeFor(test);
      const errors: unknown[] = [];
      try {
        await runIn(scope, body);
      } catch (error) {
        errors.push(error);
        throw error;
      } finally {
        endTest(scope, () => ({ hasPassed: !errors.length, errors }));
      }
    };

  function endCurrentTest(): void {
    const [ending, test] = [current, state.currentlyRunningTest!];
    current = undefined;
    if (ending) endTest(ending, () => ({ ...resultOf(jest, test), ...(test.concurrent && { checks: false }) }));
  }

  function prepare(): void {
    const all = descendantsOf(state.rootDescribeBlock);
    for (const item of all) {
      if (item.type === 'test') item.fn &&= item.concurrent ? alone(item, item.fn) : surround(item.fn, inCurrentTest);
      else {
        const inBlock = (run: () => unknown): unknown => runIn(scopeOfBlock(host, item), run);
        for (const hook of item.hooks) hook.fn = surround(hook.fn, hook.type.endsWith('All') ? inBlock : inCurrentTest);
      }
    }
    jest.afterEach(endCurrentTest);
    jest.afterAll(() => {
      const isFiltered = picksTests(state) && all.some((item) => item.type === 'test' && item.status === 'skip');
      const failure = host.finish(new Map([[testFile, isFiltered]]));
      if (failure) throw failure;
    });
  }

  jest.beforeAll(() => host.start([testFile]));
  // This is set between the last declaration and the first hook, the one moment for adding hooks that run last.
  Object.defineProperty(state, 'hasStarted', {
    configurable: true,
    get: () => false,
    set(value: boolean): void {
      prepare();
      Object.defineProperty(state, 'hasStarted', { value, writable: true });
    },
  });
}
