import { jestStyleCalls, jestStyleResets } from './jest-style';
import type { Framework } from './vocabulary';

export const bun: Framework = {
  name: 'bun',
  modules: { 'bun:test': '' },
  aliases: { vi: 'jest', spyOn: 'jest.spyOn', 'jest.mock': 'mock.module' },
  resets: { ...jestStyleResets('jest'), 'mock.restore': 'spies' },
  calls: {
    ...jestStyleCalls('jest'),
    mock: { does: 'make-function', gives: 'implements', at: 0 },
    'mock.module': { does: 'mock-module', exports: 'factory' },
  },
};
