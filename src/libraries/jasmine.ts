import { each, type Framework } from './vocabulary';

export const jasmine: Framework = {
  name: 'jasmine',
  modules: {},
  globals: {
    jasmine: 'jasmine',
    spyOn: 'spyOn',
    spyOnProperty: 'spyOnProperty',
    spyOnAllFunctions: 'spyOnAllFunctions',
    expectAsync: 'expectAsync',
  },
  effects: { throwError: { gives: 'throws' } },
  failureChecks: each('toThrowMatching toBeRejected toBeRejectedWith toBeRejectedWithError', 'fails'),
  calls: {
    spyOn: { does: 'stub-member', replaces: true },
    spyOnProperty: { does: 'stub-member', replaces: true, accessor: 'get' },
    spyOnAllFunctions: { does: 'pass-through', stubsAll: true },
    expectAsync: { does: 'expect' },
    'jasmine.createSpy': { does: 'make-function', gives: 'implements' },
    'jasmine.createSpyObj': { does: 'make-spy-object' },
    'jasmine.objectContaining': { does: 'match', keys: true },
    ...each('jasmine.arrayContaining jasmine.arrayWithExactContents', { does: 'match', elements: true }),
    'jasmine.*': { does: 'match' },
  },
  mockMethods: {
    returnValue: { does: 'give', gives: 'returns' },
    returnValues: { does: 'give', gives: 'returns', every: true },
    resolveTo: { does: 'give', gives: 'resolves' },
    rejectWith: { does: 'give', gives: 'rejects' },
    callFake: { does: 'give', gives: 'implements' },
    ...each('throwError stub', { does: 'replace' }),
  },
  matchers: { toHaveSpyInteractions: {} },
  checks: { toHaveSize: { is: 'length' }, toBeTrue: { is: 'truthy' }, toBeFalse: { is: 'truthy', never: true } },
  records: {
    ...each(
      'calls.allArgs()[] calls.argsFor() calls.mostRecent().args calls.first().args calls.all()[].args',
      'arguments',
    ),
    ...each('calls.mostRecent().returnValue calls.first().returnValue calls.all()[].returnValue', 'result'),
    ...each('calls.count() calls.all().length calls.allArgs().length', 'count'),
    'calls.any()': 'called',
  },
  restoresAfterEachTest: true,
  equalityHooks: ['addCustomEqualityTester'],
};

/** The property of a spy that holds the methods which tell it what to do. */
export const STRATEGY = 'and';
