import { each, type Framework } from './vocabulary';

const mockExtended: Framework = {
  name: 'library',
  modules: each(
    'jest-mock-extended vitest-mock-extended bun-mock-extended @golevelup/ts-jest @golevelup/ts-vitest',
    '',
  ),
  calls: {
    ...each('mock mockDeep createMock', { does: 'double-of', holds: 'members' }),
    mockFn: { does: 'make-function' },
    ...each('mockReset mockClear', { does: 'pass-through' }),
    '*': { does: 'match' },
  },
  mockMethods: each('calledWith expectCalledWith', { does: 'select-arguments', match: 'prefix' }),
};

const when: Framework = {
  name: 'library',
  modules: each('jest-when vitest-when', ''),
  calls: { when: { does: 'pass-through', match: 'exact' }, 'when.*': { does: 'match' } },
};

const chai: Framework = {
  name: 'library',
  modules: { chai: '' },
  aliases: { default: '' },
  calls: {
    expect: { does: 'expect' },
    ...each('assert.equal assert.strictEqual', { does: 'assert-equal' }),
    ...each('assert assert.*', { does: 'assert' }),
  },
};

const rxjs: Framework = { name: 'library', modules: { rxjs: '' }, calls: { of: { does: 'wrap-in-stream' } } };

export const libraries: readonly Framework[] = [mockExtended, when, chai, rxjs];
