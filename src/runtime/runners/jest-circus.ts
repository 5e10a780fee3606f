import { OUTCOMES } from '../identify.js';
import type { AnyFunction } from '../types.js';
import type { TrackedScope } from './scope-tree.js';
import type { WorkerHost } from './worker-host.js';

// The parts of jest-circus's state that are used.
export interface Block {
  type: 'describeBlock';
  parent?: Block;
  children: (Block | Test)[];
  hooks: { type: string; fn: AnyFunction }[];
}

export interface Test {
  type: 'test';
  parent: Block;
  fn?: AnyFunction;
  errors: unknown[];
  concurrent: boolean;
  status?: string;
}

export interface CircusState {
  currentDescribeBlock: Block;
  rootDescribeBlock: Block;
  currentlyRunningTest: Test | null;
  hasFocusedTests: boolean;
  testNamePattern?: RegExp | null;
  unhandledErrors: unknown[];
}

export interface JestGlobals extends Record<'beforeAll' | 'afterAll' | 'afterEach', (hook: () => void) => void> {
  describe(name: string, body: () => void): void;
  expect: { getState(): { testPath: string }; setState(state: object): void };
}

export const scopeOfBlock = (host: WorkerHost, block: Block): TrackedScope =>
  block.parent ? host.suite(block, scopeOfBlock(host, block.parent)) : host.root;

export const picksTests = (state: CircusState): boolean => state.hasFocusedTests || !!state.testNamePattern;

/** The body of a test or a hook, run through `around`. Jest still sees its length, and whether it is a generator. */
export function surround(body: AnyFunction, around = (run: () => unknown): unknown => run()): AnyFunction {
  return new Proxy(body, {
    apply(_, self, args): unknown {
      const result = around(() => Reflect.apply(body, self, args));
      // Jest refuses a test that returns anything, as one that ends in `.returns(…)` with no braces would.
      return OUTCOMES in Object(result) ? undefined : result;
    },
  });
}

/** Lets the helper's assertions meet `expect.hasAssertions()`, and leaves the count for `expect.assertions()` alone. */
export function creditAssertions({ expect }: JestGlobals, test: TrackedScope): void {
  if (test.hasAsserted) expect.setState({ isExpectingAssertions: false });
}
