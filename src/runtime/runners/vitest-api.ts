// The parts of a Vitest worker that are used. The set-up file hands them over, so they are those of the running copy.
import type { AnyFunction } from '../types.js';
import type { OrderedMock } from './call-order.js';

interface Expect {
  getState(): { testPath: string; assertionCalls: number; expectedAssertionsNumber: number | null };
  setState(state: object): void;
}

interface Task {
  id: string;
  mode: string;
  meta: object;
  suite?: Suite;
  file: Suite;
  result?: { state: string; errors?: unknown[] };
}

export interface Suite extends Task {
  type: 'suite';
  tasks: (Suite | Test)[];
}

export interface Test extends Task {
  type: 'test';
  context: { expect: Expect; _local?: boolean };
  onFinished?: AnyFunction[];
}

export interface VitestApi {
  describe(name: string, body: () => void): void;
  expect: Expect;
  inject(key: string): unknown;
  test: object;
  vi: { fn(): OrderedMock };
  Runner: { prototype: object };
  tasks: {
    getCurrentSuite(): { suite?: Suite; on(hook: string, body: AnyFunction): void };
    getCurrentTest(): Test | undefined;
    /** From 4.1 on. */
    getSuiteHooks?(suite: Suite): { aroundAll: AnyFunction[] };
  };
}
