// The first of Vitest's `setupFiles`, so that its hooks enclose all others.
import { runInThisContext } from 'node:vm';
import { afterAll, beforeEach, vi } from 'vitest';
import { Recorder } from './recorder.mjs';

const TINYSPY_STATE = Symbol.for('tinyspy:spy');

/** Passes a property's value through `convert`, now and whenever it is set, as `mockClear` does. */
function intercept(owner, name, convert) {
  let value = convert(owner[name]);
  function set(given) {
    value = convert(given);
  }
  Object.defineProperty(owner, name, { get: () => value, set });
}

function install() {
  // In the `vm` pools the tests have an `Error` of their own, and the runner's is the worker's.
  const recorder = new Recorder(runInThisContext('Error').prepareStackTrace);
  function onNew(mock) {
    const state = mock[TINYSPY_STATE];
    if (!state) return intercept(mock.mock, 'invocationCallOrder', (order) => recorder.watchOrder(mock, order));
    // Vitest 3
    intercept(state, 'callCount', function count(calls) {
      if (calls > 0) recorder.noteCall(mock, count);
      return calls;
    });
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
