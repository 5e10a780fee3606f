import {
  jestStyleCalls,
  jestStyleChecks,
  jestStyleEffects,
  jestStyleResets,
  jestStyleRecords,
  jestStyleMatchers,
  jestStyleMethods,
  testStructure,
} from './jest-style';
import { each, type Framework } from './vocabulary';

const sharedGlobals = Object.keys(testStructure()).filter((name) => !name.includes('.'));

export const jest: Framework = {
  name: 'jest',
  modules: { ...each('@jest/globals mocha', ''), 'jest-mock': 'jest', expect: 'expect' },
  // `expect` and the suite functions are global in every runner, and mean the same in each.
  globals: Object.fromEntries(['jest', 'expect', ...sharedGlobals].map((name) => [name, name])),
  aliases: { 'expect.expect': 'expect', 'expect.default': 'expect' },
  effects: jestStyleEffects,
  resets: {
    ...jestStyleResets('jest'),
    ...each('jest.isolateModules jest.isolateModulesAsync', 'modules-around-callback'),
  },
  failureChecks: each(
    'toThrow toThrowError toThrowErrorMatchingSnapshot toThrowErrorMatchingInlineSnapshot rejects',
    'fails',
  ),
  calls: {
    ...jestStyleCalls('jest'),
    'jest.replaceProperty': { does: 'replace-member', again: 'replaceValue' },
    'jest.mock': { does: 'mock-module', exports: 'factory', hoisted: true },
    'jest.doMock': { does: 'mock-module', exports: 'factory' },
    'jest.unstable_mockModule': { does: 'mock-module', exports: 'factory', linksStrictly: true },
    'jest.setMock': { does: 'mock-module', exports: 'value' },
    'jest.unmock': { does: 'mock-module', exports: 'none', hoisted: true, unmocks: true },
    ...each('jest.dontMock jest.unstable_unmockModule', { does: 'mock-module', exports: 'none', unmocks: true }),
    'jest.requireActual': { does: 'load-module', actual: true },
    ...each('jest.requireMock jest.createMockFromModule jest.genMockFromModule', {
      does: 'load-module',
    }),
  },
  mockMethods: jestStyleMethods,
  matchers: jestStyleMatchers,
  checks: jestStyleChecks,
  records: jestStyleRecords,
  restoresOnlySpiesSince: 30,
  undoesAll: true,
  reusesMocksSince: 0,
  equalityHooks: ['addEqualityTesters'],
};
