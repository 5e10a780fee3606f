import { sharedSettings } from '../contracts/run.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import { WorkerHost } from './worker-host.js';

// The parts of jest-circus's events and state that are used.
interface Block {
  parent?: Block;
}

interface Test {
  parent: Block;
  errors: unknown[];
}

interface CircusState {
  currentDescribeBlock: Block;
  hasFocusedTests: boolean;
  testNamePattern?: RegExp | null;
}

type CircusEvent =
  | { name: 'run_start' | 'run_finish' | 'test_skip' }
  | { name: 'run_describe_start' | 'run_describe_finish'; describeBlock: Block }
  | { name: 'test_started' | 'test_done'; test: Test };

interface JestGlobals {
  describe(name: string, body: () => void): void;
  expect: { getState(): { testPath: string } };
}

// This is the list that jest-circus's `addEventHandler` appends to.
const handlers: unknown = Reflect.get(globalThis, Symbol.for('EVENT_HANDLERS'));
if (!Array.isArray(handlers)) {
  throw new Error('eslint-plugin-safe-doubles/jest needs Jest 30 or later with its default test runner, jest-circus.');
}

// Jest answers this request itself, so it works with `injectGlobals: false` and needs no dependency.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { describe, expect }: JestGlobals = require('@jest/globals');
const testFile = expect.getState().testPath;
const settings = sharedSettings();
const tests = new Map<Test, TrackedScope>();
let isFiltered = false;
let circus: CircusState | undefined;

const host: WorkerHost = new WorkerHost({
  testFile,
  describe,
  declaring: () => (circus && host.root.collecting ? scopeOf(circus.currentDescribeBlock) : undefined),
  settings: () => settings,
  verifierAdvice:
    "Your `reporters` replace those of the preset, so add 'eslint-plugin-safe-doubles/jest/reporter' to them.",
});

function scopeOf(block: Block): TrackedScope {
  return block.parent ? host.suite(block, scopeOf(block.parent)) : host.root;
}

function enter(scope: TrackedScope): void {
  host.tree.enter(scope);
  host.tree.context.enterWith(scope);
}

function handleEvent(event: CircusEvent, state: CircusState): void {
  circus = state;
  switch (event.name) {
    case 'run_start':
      return host.start([testFile]);
    case 'run_describe_start':
      return enter(scopeOf(event.describeBlock));
    case 'run_describe_finish':
      // A describe block may be retried, so it is left here and ends with the file.
      host.tree.leave(scopeOf(event.describeBlock));
      return host.tree.context.enterWith(scopeOf(event.describeBlock).parent ?? host.root);
    case 'test_skip':
      isFiltered ||= state.hasFocusedTests || !!state.testNamePattern;
      return;
    case 'test_started': {
      const scope = createScope('test', scopeOf(event.test.parent));
      tests.set(event.test, scope);
      return enter(scope);
    }
    case 'test_done': {
      const { errors } = event.test;
      const scope = tests.get(event.test);
      tests.delete(event.test);
      const failure = scope && host.endTest(scope, !errors.length);
      if (failure) errors.push(failure);
      return;
    }
    case 'run_finish':
      return host.finish(new Map([[testFile, isFiltered]]));
  }
}

// The first handler runs synchronously with the test, so the context that it enters is the test's.
// It also adds its failure before the others report the result.
handlers.unshift(handleEvent);
