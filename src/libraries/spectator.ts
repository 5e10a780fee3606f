import { each, type Framework } from './vocabulary';

export const spectator: Framework = {
  name: 'library',
  modules: each('@ngneat/spectator @ngneat/spectator/jest @ngneat/spectator/vitest', ''),
  onlyListed: true,
  calls: {
    mockProvider: { does: 'provide', token: 'own', at: 1, recipe: 'useValue', fills: true },
    createSpyObject: { does: 'double-of', holds: 'members', at: 1 },
  },
  mockMethods: { andReturn: { does: 'give', gives: 'returns' }, andCallFake: { does: 'give', gives: 'implements' } },
};
