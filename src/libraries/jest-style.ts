import {
  each,
  type ApiCall,
  type CallAssertion,
  type MethodEffect,
  type MockMethod,
  type Reset,
  type Recorded,
  type ValueCheck,
} from './vocabulary';

/** What Jest, Vitest and Bun have in common, under the object called `owner`. */
export function jestStyleCalls(owner: string): Record<string, ApiCall> {
  return {
    [`${owner}.fn`]: { does: 'make-function', gives: 'implements', at: 0 },
    [`${owner}.spyOn`]: { does: 'stub-member', replaces: false },
    [`${owner}.mocked`]: { does: 'pass-through' },
    ...each('expect expect.soft', { does: 'expect' }),
    'expect.objectContaining': { does: 'match', keys: true },
    'expect.arrayContaining': { does: 'match', elements: true },
    ...each('expect.* expect.not.*', { does: 'match' }),
    ...testStructure(),
  };
}

/** The functions that lay out a suite. Modifiers such as `it.only` and `it.each(…)` mean the same. */
export function testStructure(context?: string): Record<string, ApiCall> {
  return {
    ...each('it test fit xit xtest specify it.* test.*', { does: 'define', what: 'test', context }),
    ...each('describe suite context fdescribe xdescribe describe.* suite.*', { does: 'define', what: 'suite' }),
    ...each('beforeEach beforeAll afterEach afterAll before after setup teardown suiteSetup suiteTeardown', {
      does: 'define',
      what: 'hook',
      context,
    }),
  };
}

/** The hooks that run once their tests are over. */
export const closingHooks: ReadonlySet<string> = new Set([
  'afterEach',
  'afterAll',
  'after',
  'teardown',
  'suiteTeardown',
]);

export const jestStyleMethods: Record<string, MockMethod> = {
  ...each('mockReturnValue mockReturnValueOnce', { does: 'give', gives: 'returns' }),
  ...each('mockResolvedValue mockResolvedValueOnce', { does: 'give', gives: 'resolves' }),
  ...each('mockRejectedValue mockRejectedValueOnce', { does: 'give', gives: 'rejects' }),
  ...each('mockImplementation mockImplementationOnce withImplementation', { does: 'give', gives: 'implements' }),
  ...each('mockReturnThis mockThrow mockThrowOnce', { does: 'replace' }),
  ...each('mockName mockClear mockReset', { does: 'configure' }),
  mockRestore: { does: 'restore' },
};

export const jestStyleEffects: Record<string, MethodEffect> = {
  ...each('mockReturnValueOnce mockResolvedValueOnce mockRejectedValueOnce mockImplementationOnce', { once: true }),
  withImplementation: { lasts: false },
  mockReturnThis: { gives: 'this' },
  mockThrow: { gives: 'throws' },
  mockThrowOnce: { gives: 'throws', once: true },
  mockReset: { resets: true },
};

export function jestStyleResets(owner: string): Record<string, Reset> {
  return {
    [`${owner}.resetAllMocks`]: 'mocks',
    [`${owner}.restoreAllMocks`]: 'spies',
    [`${owner}.resetModules`]: 'modules',
  };
}

export const jestStyleMatchers: Record<string, CallAssertion> = {
  ...each('toHaveBeenCalledWith toBeCalledWith toHaveBeenLastCalledWith lastCalledWith', { match: 'exact' }),
  ...each('toHaveBeenCalledExactlyOnceWith toHaveBeenCalledOnceWith', { match: 'exact' }),
  ...each('toHaveBeenNthCalledWith nthCalledWith', { match: 'exact', skip: 1 }),
  ...each('toHaveBeenCalled toBeCalled toHaveBeenCalledOnce toHaveReturned', {}),
  ...each('toHaveBeenCalledTimes toBeCalledTimes toHaveReturnedTimes', { counts: true }),
  ...each('toHaveReturnedWith toReturnWith toHaveLastReturnedWith lastReturnedWith', { outcome: 'returns' }),
  ...each('toHaveNthReturnedWith nthReturnedWith', { outcome: 'returns', skip: 1 }),
  ...each('toHaveResolvedWith toHaveLastResolvedWith', { outcome: 'resolves' }),
  toHaveNthResolvedWith: { outcome: 'resolves', skip: 1 },
};

export const jestStyleChecks: Record<string, ValueCheck> = {
  ...each('toBe toEqual toStrictEqual', { is: 'equal' }),
  toMatchObject: { is: 'subset' },
  ...each('toContain toContainEqual', { is: 'contains' }),
  toHaveLength: { is: 'length' },
  toHaveProperty: { is: 'property' },
  toBeTruthy: { is: 'truthy' },
  toBeFalsy: { is: 'truthy', never: true },
};

export const jestStyleRecords: Record<string, Recorded> = {
  ...each('mock.calls[] mock.lastCall', 'arguments'),
  'mock.results[].value': 'result',
  'mock.calls.length': 'count',
};

/** The matchers, Chai's too, that ask for `undefined`, as they follow `expect(value)`. */
export const absenceChecks: ReadonlySet<string> = new Set(['toBeUndefined', 'not.toBeDefined', 'to.be.undefined']);
