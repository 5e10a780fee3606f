import { each, type Framework } from './vocabulary';

export const mockExtended: Framework = {
  name: 'library',
  modules: each(
    'jest-mock-extended vitest-mock-extended bun-mock-extended @golevelup/ts-jest @golevelup/ts-vitest',
    '',
  ),
  resets: { mockReset: 'mocks' },
  calls: {
    ...each('mock stub createMock', { does: 'double-of', holds: 'members' }),
    mockDeep: { does: 'double-of', holds: 'members', optionKeys: ['funcPropSupport', 'fallbackMockImplementation'] },
    ...each('mockFn calledWithFn', { does: 'make-function' }),
    ...each('mockReset mockClear mocked mockedFn', { does: 'pass-through' }),
    '*': { does: 'match' },
  },
  mockMethods: each('calledWith expectCalledWith', { does: 'select-arguments', match: 'prefix' }),
};
