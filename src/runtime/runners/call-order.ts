import { readFileSync } from 'node:fs';
import { state } from '../state.js';
import { attempt } from '../values/reflection.js';

const ASKS_FOR_ORDER = /invocationCallOrder|CalledBefore|CalledAfter/;

export interface OrderedMock {
  (): void;
  mock: { invocationCallOrder: number[] };
  mockClear(): void;
}

/**
 * Gives the function that makes the next call on a double take the runner's next number, so that its order can be
 * compared with that of a mock function. That costs a call of one each time, so it is only for test files that ask.
 */
export function callOrderFor(testFile: string, makeMock: () => OrderedMock): (() => void) | undefined {
  if (!ASKS_FOR_ORDER.test(attempt(() => readFileSync(testFile, 'utf8')) ?? '')) return undefined;
  const counter = makeMock();
  return () => {
    let order = 0;
    // The doubles of earlier files in this worker may have counted further than the runner.
    while (order <= state.callCount) {
      counter();
      order = counter.mock.invocationCallOrder.at(-1)!;
      counter.mockClear();
    }
    state.callCount = order - 1;
  };
}
