import { testStructure } from './jest-style';
import { each, type ApiCall, type Framework } from './vocabulary';

/** `node:assert`, or its strict mode, in which `equal` and `deepEqual` do not coerce. */
function assertions(owner: string, coerces: boolean): Record<string, ApiCall> {
  const calls: Record<string, ApiCall> = {
    ...each('equal deepEqual', { does: 'assert-equal', check: { is: 'equal', coerces } }),
    ...each('strictEqual deepStrictEqual', { does: 'assert-equal' }),
    ...each('notEqual notDeepEqual', { does: 'assert', check: { is: 'equal', never: true, coerces } }),
    ...each('notStrictEqual notDeepStrictEqual', { does: 'assert', check: { is: 'equal', never: true } }),
    ok: { does: 'assert', check: { is: 'truthy' } },
    '*': { does: 'assert' },
  };
  return {
    [owner]: { does: 'assert', check: { is: 'truthy' } },
    ...Object.fromEntries(Object.entries(calls).map(([name, meaning]) => [`${owner}.${name}`, meaning])),
  };
}

export const nodeTest: Framework = {
  name: 'node',
  modules: {
    'node:test': '',
    ...each('node:assert assert', 'assert'),
    ...each('node:assert/strict assert/strict', 'strict'),
  },
  types: { TestContext: 'context', MockTracker: 'mock' },
  // The module is itself the `test` function, and a test's context repeats its members.
  aliases: {
    default: '',
    'test.mock': 'mock',
    'test.describe': 'describe',
    'context.mock': 'mock',
    'context.test': 'test',
    'context.beforeEach': 'beforeEach',
    'context.assert': 'assert',
    'assert.default': 'assert',
    ...each('assert.strict strict.strict strict.default', 'strict'),
    only: 'test.only',
    skip: 'test.skip',
    todo: 'test.todo',
  },
  resets: each('mock.reset mock.restoreAll', 'spies'),
  failureChecks: { ...each('throws rejects', 'fails'), ...each('doesNotThrow doesNotReject', 'succeeds') },
  calls: {
    ...testStructure('context'),
    '': { does: 'define', what: 'test', context: 'context' },
    'mock.fn': { does: 'make-function', gives: 'implements' },
    'mock.method': { does: 'stub-member', replaces: false, implementationAt: 2 },
    'mock.getter': { does: 'stub-member', replaces: false, implementationAt: 2, accessor: 'get' },
    'mock.setter': { does: 'stub-member', replaces: false, implementationAt: 2, accessor: 'set' },
    'mock.property': { does: 'replace-member' },
    'mock.module': { does: 'mock-module', exports: 'options', linksStrictly: true },
    ...assertions('assert', true),
    ...assertions('strict', false),
  },
  records: { 'mock.calls[].arguments': 'arguments', 'mock.calls[].result': 'result', 'mock.callCount()': 'count' },
};

/** The property of a mock function that holds `mockImplementation` and its kin. */
export const MOCK_CONTEXT = 'mock';
