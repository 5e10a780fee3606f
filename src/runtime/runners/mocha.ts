import { Run, sharedSettings } from '../contracts/run.js';
import { contains } from '../scope.js';
import { createScope, type TrackedScope } from './scope-tree.js';
import { failureOfTest } from './test-failures.js';
import { WorkerHost } from './worker-host.js';

// The parts of Mocha's objects that are used.
interface Suite {
  root: boolean;
  file?: string;
  parent?: Suite;
  suites: Suite[];
  tests: Runnable[];
  hasOnly(): boolean;
}

interface Runnable {
  type: 'test' | 'hook';
  file?: string;
  parent: Suite;
  state?: string;
  isPending(): boolean;
  run(done: (error?: unknown) => void): void;
  /** On a hook, fails the current test and lets the run go on. */
  error(error: Error): void;
}

interface HookContext {
  test: Runnable;
  currentTest: Runnable;
}

type Describe = (name: string, body: () => void) => Suite;

const isWorker = 'MOCHA_WORKER_ID' in process.env;
// Watch mode tears down only on exit, so there is no moment at which to verify.
const isWatching = process.argv.some((arg) => arg === '--watch' || arg === '-w');
// Test files are loaded before any global set-up, and they record their contracts as they load.
const run = isWorker || isWatching ? undefined : new Run(process.cwd()).share();

const files = new Map<string, TrackedScope>();
const begun = new WeakSet<Runnable>();
let host = createHost();
let isRunning = false;
let isIntercepting = false;
let test: TrackedScope | undefined;

const describeOf = (): Describe | undefined => Reflect.get(globalThis, 'describe') ?? Reflect.get(globalThis, 'suite');

function createHost(): WorkerHost {
  return new WorkerHost({
    describe: (name, body) => describeOf()!(name, body),
    declaring: () => (isRunning ? undefined : declaringScope()),
    settings: () => (isWatching ? 'off' : sharedSettings()),
    verifierAdvice: 'Load eslint-plugin-safe-doubles/mocha with --require.',
  });
}

/** Mocha does not say which suite it is reading, but an empty suite declared there does. */
function declaringScope(): TrackedScope | undefined {
  const probe = describeOf()?.('', () => undefined);
  probe?.parent?.suites.pop();
  return probe?.parent && scopeOf(probe.parent, probe.file);
}

/** All files share Mocha's root suite. Here each has its own scope, so that its top level is its own. */
function scopeOf(suite: Suite, file = suite.file): TrackedScope {
  if (!suite.root) return host.suite(suite, scopeOf(suite.parent!, suite.file));
  if (!file) return host.root;
  if (!files.has(file)) files.set(file, createScope('file', host.root, file));
  return files.get(file)!;
}

function moveTo(scope: TrackedScope): void {
  for (const other of host.tree.entered) if (!contains(other, scope)) host.tree.leave(other);
  host.tree.enter((host.tree.place = scope));
}

function endTest(hasPassed: boolean): Error | undefined {
  const ending = test;
  test = undefined;
  return ending && host.endTest(ending, { hasPassed });
}

/** An error from a hook stops the whole run, so a test is failed from its own callback. */
function intercept(prototype: Runnable): void {
  const { run } = prototype;
  prototype.run = function (this: Runnable, done): void {
    if (!test && isRunning) moveTo(scopeOf(this.parent));
    const scope = this.type === 'test' && test;
    run.call(this, (error) => {
      if (test) host.explain(test, [error]);
      if (!scope) return done(error);
      const failure = error ?? (this.isPending() ? undefined : failureOfTest(scope));
      // What was checked here is not checked again after the hooks.
      scope.mocks = [];
      scope.refusals = [];
      scope.unfinished.clear();
      done(failure);
    });
  };
}

const testsOf = (suite: Suite): Runnable[] => [...suite.tests, ...suite.suites.flatMap(testsOf)];

/** Mocha's root hooks. They undo doubles after each test and check mocks. */
export const mochaHooks: object = {
  beforeAll(this: HookContext): void {
    if (!isIntercepting) intercept(Object.getPrototypeOf(Object.getPrototypeOf(this.test)));
    isIntercepting = isRunning = true;
    host.start([...new Set(testsOf(this.test.parent).flatMap(({ file }) => file ?? []))]);
  },

  beforeEach(this: HookContext): void {
    endTest(false);
    begun.add(this.currentTest);
    moveTo((test = createScope('test', scopeOf(this.currentTest.parent, this.currentTest.file))));
  },

  afterEach(this: HookContext): void {
    const failure = endTest(this.currentTest.state === 'passed');
    if (failure) this.test.error(failure);
  },

  afterAll(this: HookContext): void {
    const root = this.test.parent;
    const filtered = new Map<string, boolean>();
    for (const one of testsOf(root)) {
      if (one.file)
        filtered.set(one.file, filtered.get(one.file) || root.hasOnly() || !(begun.has(one) || one.isPending()));
    }
    endTest(false);
    for (const scope of files.values()) host.end(scope);
    const failure = host.finish(filtered);
    // A parallel worker goes on to another file.
    files.clear();
    host = createHost();
    isRunning = false;
    if (failure) throw failure;
  },
};

/** Verifies contracts when the run ends. */
export function mochaGlobalTeardown(): void {
  const failure = run?.finish('unknown', console.error);
  if (failure) throw Object.assign(new Error(failure), { stack: failure });
}
