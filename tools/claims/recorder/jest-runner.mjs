// Jest's `testRunner`: the checkout's own jest-circus, with the recorder around it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { Recorder } from './recorder.mjs';

// A test may leave a spy on `fs`, which it shares with the runner.
const { appendFileSync } = fs;
const { SAFE_DOUBLES_RECORDING: out, SAFE_DOUBLES_CIRCUS: circusFile } = process.env;
const loaded = createRequire(import.meta.url)(circusFile);
const circus = loaded.default ?? loaded;

const nameOf = ({ name, parent }) => (parent?.parent ? `${nameOf(parent)} > ${name}` : name);

function watchMocks(recorder, mocker) {
  recorder.watchMaker(mocker, 'fn', {});
  recorder.watchMaker(mocker, 'spyOn', {});
  const stateOf = mocker._ensureMockState;
  mocker._ensureMockState = function (mock) {
    const state = stateOf.call(this, mock);
    state.invocationCallOrder = recorder.watchOrder(mock, state.invocationCallOrder);
    return state;
  };
}

function watchTests(recorder, environment) {
  const tests = new Map();
  const places = new Map();
  const { handleTestEvent } = environment;
  environment.handleTestEvent = function handle(event, state) {
    const { name, test } = event;
    if (name === 'add_test') places.set(event.asyncError, recorder.callerOf(handle));
    if (name === 'test_start') tests.set(test, { place: places.get(test.asyncError), run: recorder.startTest() });
    if (['test_done', 'test_skip', 'test_todo'].includes(name)) recorder.endTest(tests.get(test).run);
    return handleTestEvent?.call(this, event, state);
  };
  return tests;
}

export default async function runRecording(globalConfig, config, environment, runtime, file, ...rest) {
  const recorder = new Recorder(Error.prepareStackTrace);
  watchMocks(recorder, environment.moduleMocker);
  const seen = watchTests(recorder, environment);
  const result = await circus(globalConfig, config, environment, runtime, file, ...rest);
  // Jest is about to do so itself, and its source maps need the real `fs` and `path`.
  runtime.restoreAllMocks();
  // Jest 29 starts concurrent tests before their turn, so they may overlap any other.
  const concurrent = [...seen.keys()].some((test) => test.concurrent);
  const tests = [...seen].map(([test, { place, run }]) => ({
    name: nameOf(test),
    at: place && recorder.positionOf(place),
    passed: test.status === 'done' && test.errors.length === 0 && !test.failing && test.invocations === 1,
    concurrent,
    calls: recorder.callsIn(run),
  }));
  appendFileSync(out, `${JSON.stringify({ file, made: recorder.sitesMade(), tests })}\n`);
  return result;
}
