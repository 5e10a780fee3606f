import { anyArgs, fake, stub } from 'eslint-plugin-safe-doubles/runtime';
import sinon from 'sinon';
import { afterEach, expect, test, vi } from 'vitest';
import { mock } from 'vitest-mock-extended';
import { collectGarbage } from './garbage.mjs';

const ROUNDS = 5;
const FAKES = 1000;
const CALLS = 100_000;
const NAMES = Array.from({ length: 20 }, (_, index) => `method${index}`);
const Service = new Function(`return class Service { ${NAMES.map((name) => `${name}(a, b) {}`).join(' ')} }`)();

const mockCalls = (double) => double.method0.mock.calls.length;
const mockReturn = (double) => double.method0.mockReturnValue(1);
const LIBRARIES = {
  'safe-doubles': {
    make: () => fake(Service),
    answer: (double) => stub(double).method0(anyArgs).returns(1),
    count: mockCalls,
  },
  'vi.fn': {
    make: () => Object.fromEntries(NAMES.map((name) => [name, vi.fn()])),
    answer: mockReturn,
    count: mockCalls,
  },
  Sinon: {
    make: () => sinon.createSandbox().createStubInstance(Service),
    answer: (double) => double.method0.returns(1),
    count: (double) => double.method0.callCount,
  },
  'vitest-mock-extended': { make: () => mock(), answer: mockReturn, count: mockCalls },
};

// Processor time, which other work on the machine adds far less to than it does to the clock.
function time(work) {
  collectGarbage();
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

// Some libraries make a method only when it is first read, so making is measured both ways.
const making =
  (names) =>
  ({ make }) => {
    let found = 0;
    const elapsed = time(() => {
      for (let index = 0; index < FAKES; index++) {
        const double = make();
        for (const name of names) if (typeof double[name] === 'function') found++;
      }
    });
    expect(found).toBe(FAKES * names.length);
    return elapsed;
  };

const calling =
  (argumentFor, isStubbed) =>
  ({ make, answer, count }) => {
    const double = make();
    if (isStubbed) answer(double);
    const elapsed = time(() => {
      for (let index = 0; index < CALLS; index++) double.method0(argumentFor(index), 'text');
    });
    expect(count(double)).toBe(CALLS);
    return elapsed;
  };

const TASKS = {
  'make 1,000 fakes': making([]),
  'make them, read 20 methods': making(NAMES),
  '100,000 calls': calling((index) => index, false),
  '100,000 stubbed calls': calling((index) => index, true),
  '100,000 calls with an object': calling((index) => ({ id: index, title: 'Emma' }), false),
};

afterEach(() => void vi.clearAllMocks());

// Calls come first, because Vitest keeps every vi.fn() and a fuller heap would slow them.
for (const [name, measure] of Object.entries(TASKS).reverse()) {
  for (let round = 0; round < ROUNDS; round++) {
    test(
      name,
      ({ task }) => void Object.assign(task.meta, { elapsed: measure(LIBRARIES[`${task.file.projectName}`]) }),
    );
  }
}
