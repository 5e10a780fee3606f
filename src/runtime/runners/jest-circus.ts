import { OUTCOMES } from '../identify.js';
import type { AnyFunction } from '../types.js';
import type { OrderedMock } from './call-order.js';
import type { TrackedScope } from './scope-tree.js';
import type { TestResult, WorkerHost } from './worker-host.js';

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
  failing?: boolean;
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

interface ExpectState {
  testPath: string;
  assertionCalls: number;
  expectedAssertionsNumber: number | null;
  isExpectingAssertions: boolean;
  suppressedErrors: unknown[];
}

interface MockFunction extends OrderedMock {
  mock: OrderedMock['mock'] & { calls: unknown[] };
  mockImplementation(implementation: AnyFunction): MockFunction;
  getMockImplementation(): unknown;
}

export interface JestGlobals extends Record<
  'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach',
  (hook: () => void) => void
> {
  describe(name: string, body: () => void): void;
  expect: { getState(): ExpectState; setState(state: object): void };
  jest: { fn(): MockFunction };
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

/** How a test went. Jest has yet to add the errors of snapshots and of counted assertions, so those are foreseen. */
export function resultOf({ expect }: JestGlobals, { errors, failing }: Test): TestResult {
  const { assertionCalls, expectedAssertionsNumber, isExpectingAssertions, suppressedErrors } = expect.getState();
  const isMiscounted =
    (expectedAssertionsNumber ?? assertionCalls) !== assertionCalls || (isExpectingAssertions && !assertionCalls);
  const hasPassed = !errors.length && !failing && !isMiscounted && !suppressedErrors.length;
  return { hasPassed, checks: !errors.length, errors };
}
