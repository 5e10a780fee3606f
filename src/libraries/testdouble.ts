import { each, type Framework } from './vocabulary';

const rehearsal = { does: 'rehearse', prefixOption: 'ignoreExtraArgs' } as const;
const anyMembers = { does: 'double-of', holds: 'members', at: 1 } as const;

export const testdouble: Framework = {
  name: 'library',
  modules: { testdouble: '' },
  aliases: { default: '' },
  resets: { reset: 'spies' },
  calls: {
    ...each('func function', { does: 'make-function' }),
    ...each('object imitate', { does: 'pass-through', casts: true, stubsAll: true }),
    instance: { does: 'double-of', holds: 'results' },
    constructor: { does: 'double-of' as const, holds: 'results' as const, side: 'static' as const },
    replace: { does: 'stub-member', replaces: true },
    replaceEsm: { does: 'mock-module', exports: 'value', returnsMock: true },
    when: { ...rehearsal, purpose: 'stub', prefixMethod: 'thenCallback' },
    verify: { ...rehearsal, purpose: 'expectation', times: 'times' },
    'matchers.contains': { does: 'match', keys: true },
    ...each('matchers.* callback', { does: 'match' }),
  },
  overloads: {
    object: [
      { listAt: 0, means: { does: 'make-spy-object' } },
      { count: 0, means: anyMembers },
      { stringAt: 0, means: anyMembers },
    ],
    replace: [
      { stringAt: 0, means: { does: 'mock-module', exports: 'value', returnsMock: true } },
      { count: 3, means: { does: 'replace-member' } },
    ],
  },
  // Its other methods have the names of Vitest's `when`.
  mockMethods: { thenCallback: { does: 'replace', callsBack: { which: 'last', from: 0 } } },
};
