import { each, type Framework } from './vocabulary';

export const jasmine: Framework = {
  name: 'jasmine',
  modules: {},
  globals: { jasmine: 'jasmine', spyOn: 'spyOn', spyOnProperty: 'spyOnProperty', expectAsync: 'expectAsync' },
  calls: {
    spyOn: { does: 'stub-member', replaces: true },
    spyOnProperty: { does: 'stub-member', replaces: true, accessor: 'get' },
    expectAsync: { does: 'expect' },
    'jasmine.createSpy': { does: 'make-function', gives: 'implements' },
    'jasmine.createSpyObj': { does: 'make-spy-object' },
    'jasmine.objectContaining': { does: 'match', keys: true },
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
};
