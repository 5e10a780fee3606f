import { each, type Framework } from './vocabulary';

export const when: Framework = {
  name: 'library',
  modules: each('jest-when vitest-when', ''),
  resets: each('resetAllWhenMocks when.resetAllWhenMocks', 'mocks'),
  calls: {
    when: { does: 'pass-through', match: 'exact', prefixOption: 'ignoreExtraArgs', orMatches: true },
    'when.allArgs': { does: 'match', rest: true },
    'when.*': { does: 'match' },
  },
  mockMethods: {
    defaultReturnValue: { does: 'give', gives: 'returns' },
    defaultResolvedValue: { does: 'give', gives: 'resolves' },
    defaultRejectedValue: { does: 'give', gives: 'rejects' },
    defaultImplementation: { does: 'give', gives: 'implements' },
  },
};
