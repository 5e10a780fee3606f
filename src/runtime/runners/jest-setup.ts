import { sharedSettings } from '../contracts/run.js';
import { callOrderFor } from './call-order.js';
import { followAllMocks } from './jest-all-mocks.js';
import { scopeOfBlock, type CircusState, type JestGlobals } from './jest-circus.js';
import { followEvents } from './jest-events.js';
import { followHooks } from './jest-hooks.js';
import { asyncFactoriesOf, isLoadingModule } from './module-loading.js';
import { WorkerHost } from './worker-host.js';

const stateKey = Object.getOwnPropertySymbols(globalThis).find((key) => key.description === 'JEST_STATE_SYMBOL');
if (!stateKey) {
  throw new Error('eslint-plugin-safe-doubles/jest needs Jest 29 or later with its default test runner, jest-circus.');
}
const circus = (): CircusState => Reflect.get(globalThis, stateKey);

// Jest answers this request itself, so it works with `injectGlobals: false` and needs no dependency.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const globals: JestGlobals = require('@jest/globals');
const settings = sharedSettings();
const testFile = globals.expect.getState().testPath;
const isInAsyncFactory = asyncFactoriesOf(testFile);
const noticeClearing = followAllMocks(globals, () => host.tree.current());
const takeNumber = callOrderFor(testFile, () => globals.jest.fn());

const host: WorkerHost = new WorkerHost({
  testFile,
  describe: globals.describe,
  declaring: () => (host.root.collecting ? scopeOfBlock(host, circus().currentDescribeBlock) : undefined),
  isInTest: () => !!circus().currentlyRunningTest,
  setUpAdvice: 'Use the preset or withSafeDoubles(), with jest-circus for the test runner.',
  isLoading: () => isLoadingModule() || !!isInAsyncFactory?.(),
  onUse(scope) {
    noticeClearing(scope);
    takeNumber?.();
  },
  settings: () => settings,
  verifierAdvice:
    "Your `reporters` replace those of the preset, so add 'eslint-plugin-safe-doubles/jest/reporter' to them.",
});

// This is the list that jest-circus's `addEventHandler` appends to, from Jest 30 on.
const handlers: unknown = Reflect.get(globalThis, Symbol.for('EVENT_HANDLERS'));
if (Array.isArray(handlers)) followEvents(host, globals, handlers);
else followHooks(host, globals, circus());
