import { testStructure } from './jest-style';
import { each, type Framework } from './vocabulary';

export const nodeTest: Framework = {
  name: 'node',
  modules: { 'node:test': '', ...each('node:assert node:assert/strict assert assert/strict', 'assert') },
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
    'assert.strict': 'assert',
  },
  calls: {
    ...testStructure('context'),
    '': { does: 'define', what: 'test', context: 'context' },
    'mock.fn': { does: 'make-function', gives: 'implements' },
    'mock.method': { does: 'stub-member', replaces: false, implementationAt: 2 },
    'mock.getter': { does: 'stub-member', replaces: false, implementationAt: 2, accessor: 'get' },
    'mock.setter': { does: 'stub-member', replaces: false, implementationAt: 2, accessor: 'set' },
    'mock.property': { does: 'replace-member' },
    'mock.module': { does: 'mock-module', exports: 'options', linksStrictly: true },
    ...each('assert.equal assert.strictEqual assert.deepEqual assert.deepStrictEqual', { does: 'assert-equal' }),
    ...each('assert assert.*', { does: 'assert' }),
  },
};
