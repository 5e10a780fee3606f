import { chaiAssert } from './chai';
import { jestStyleCalls, jestStyleMatchers, jestStyleMethods, jestStyleResets } from './jest-style';
import { each, type Framework } from './vocabulary';

export const vitest: Framework = {
  name: 'vitest',
  modules: each('vitest vite-plus/test', ''),
  globals: each('vi vitest', 'vi'),
  aliases: { vitest: 'vi' },
  restoresOnlySpiesSince: 4,
  restoringResets: true,
  undoesAll: true,
  resetsToFirstSince: 3,
  reusesMocksSince: 4,
  effects: {
    ...each('thenReturnOnce thenResolveOnce thenRejectOnce', { once: true }),
    thenThrow: { gives: 'throws' },
    thenThrowOnce: { gives: 'throws', once: true },
  },
  resets: { ...jestStyleResets('vi'), 'vi.unstubAllGlobals': 'globals' },
  calls: {
    ...jestStyleCalls('vi'),
    ...chaiAssert,
    ...each('test.extend it.extend', { does: 'define', what: 'test', fixtures: true }),
    'vi.stubGlobal': { does: 'replace-global' },
    'vi.hoisted': { does: 'run-callback' },
    'vi.when': { does: 'pass-through', match: 'exact' },
    'vi.mockObject': { does: 'pass-through', stubsAll: true },
    'vi.mock': { does: 'mock-module', exports: 'factory', hoisted: true },
    'vi.doMock': { does: 'mock-module', exports: 'factory' },
    'vi.unmock': { does: 'mock-module', exports: 'none', hoisted: true, unmocks: true },
    'vi.doUnmock': { does: 'mock-module', exports: 'none', unmocks: true },
    'vi.importActual': { does: 'load-module', actual: true },
    'vi.importMock': { does: 'load-module' },
  },
  mockMethods: {
    ...jestStyleMethods,
    // vi.when and vitest-when
    ...each('thenReturn thenReturnOnce', { does: 'give', gives: 'returns' }),
    ...each('thenResolve thenResolveOnce', { does: 'give', gives: 'resolves' }),
    ...each('thenReject thenRejectOnce', { does: 'give', gives: 'rejects' }),
    thenDo: { does: 'give', gives: 'implements' },
    ...each('thenThrow thenThrowOnce', { does: 'replace' }),
  },
  // Vitest has sinon-chai's names too, but compares every argument.
  matchers: { ...jestStyleMatchers, ...each('calledWith calledOnceWith', { match: 'exact' }) },
};

/** Vitest constructs a mock's implementation from this version on; before, it called it. */
export const FIRST_CONSTRUCTING_VITEST = 4;
