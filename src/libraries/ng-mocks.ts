import { each, type Framework } from './vocabulary';

const overrides = { does: 'provide', token: 'own', at: 1, fills: true } as const;

export const ngMocks: Framework = {
  name: 'library',
  modules: { 'ng-mocks': '' },
  onlyListed: true,
  calls: {
    MockProvider: { ...overrides, recipe: 'useValue', recipeAt: 2 },
    MockService: { does: 'double-of', holds: 'members', at: 1 },
    ...each('MockInstance ngMocks.defaultMock', { ...overrides, recipe: 'useFactory' }),
    ...each('MockBuilder builder.*', { does: 'open-api', path: 'builder' }),
    'builder.mock': {
      ...overrides,
      recipe: 'useValue',
      then: 'builder',
      optionKeys: ['dependency', 'export', 'exportAll', 'onRoot', 'precise', 'render', 'shallow'],
    },
    'ngMocks.stubMember': { does: 'replace-member' },
  },
  overloads: {
    MockInstance: [{ count: 3, stringAt: 1, means: { does: 'replace-member', ofInstances: true } }],
    'ngMocks.stubMember': [{ count: 4, means: { does: 'stub-member', replaces: true, implementationAt: 2 } }],
  },
};
