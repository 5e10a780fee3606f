// The first of Vitest's `setupFiles`, so that its hooks enclose all others.
import { afterAll, beforeEach, vi } from 'vitest';
import { Recorder } from './recorder.mjs';

const TINYSPY_STATE = Symbol.for('tinyspy:spy');

function install() {
  const recorder = new Recorder();
  function onNew(mock) {
    const state = mock[TINYSPY_STATE] ?? mock.mock;
    let calls;
    const set = (list) => recorder.watchCalls(mock, (calls = list));
    set(state.calls);
    Object.defineProperty(state, 'calls', { get: () => calls, set, enumerable: true, configurable: true });
  }
  recorder.watchMaker(vi, 'fn', { onNew });
  // Vitest 3 puts a new spy in the place of a mock. Later versions, and Jest, return that mock.
  const replaced = (owner, name) => Object.getOwnPropertyDescriptor(Object(owner), name)?.value;
  recorder.watchMaker(vi, 'spyOn', { onNew, replaced });
  return recorder;
}

// Without isolation this file runs again for each test file, and `vi` is the same.
const recorder = (globalThis[Symbol.for('safe-doubles.recorder')] ??= install());
const tests = new Map();

beforeEach(({ task, onTestFinished }) => {
  const test = recorder.startTest();
  tests.set(task, test);
  onTestFinished(() => recorder.endTest(test));
});

afterAll(() => {
  const [task] = tests.keys();
  if (!task) return;
  const byId = [...tests].map(([{ id }, test]) => [id, { overlaps: test.overlaps, calls: recorder.callsIn(test) }]);
  task.file.meta.recorded = { made: recorder.sitesMade(), tests: Object.fromEntries(byId) };
});
