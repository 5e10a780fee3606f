import { anyArgs, assertReceived, fake, mock, spy, stub, verifyContract } from 'eslint-plugin-safe-doubles/runtime';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { collectGarbage } from './garbage.mjs';

const TESTS = 1000;

class Archive {
  store(pages) {
    return pages.length;
  }
}

// The doubles outlive every test, which is where a leak would show.
const sharedFake = fake(Archive);
const sharedReal = new Archive();
const sharedMock = vi.fn();

const WORKLOADS = {
  'no doubles': (pages) => expect(new Archive().store(pages)).toBe(pages.length),
  'safe-doubles': (pages) => {
    verifyContract(Archive);
    mock(sharedFake).store(anyArgs).returns(pages.length);
    stub(spy(sharedReal)).store([]).returns(0);
    sharedFake.store(pages);
    sharedReal.store(pages);
    assertReceived(sharedReal).store(pages);
  },
  'vi.fn, never cleared': (pages) => {
    sharedMock(pages);
    expect(sharedMock).toHaveBeenLastCalledWith(pages);
  },
};

function heapUsed() {
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

const growth = {};
// The first pass compiles the code, and the second overwrites its figures.
for (const [name, workload] of [...Object.entries(WORKLOADS), ...Object.entries(WORKLOADS)]) {
  describe(name, () => {
    let before;
    beforeAll(() => void (before = heapUsed()));
    afterAll(() => void (growth[name] = { 'bytes kept per test': Math.round((heapUsed() - before) / TESTS) }));
    for (let index = 0; index < TESTS; index++) test('passes 500 numbers', () => workload(new Array(500).fill(index)));
  });
}

afterAll(() => console.table(growth));
