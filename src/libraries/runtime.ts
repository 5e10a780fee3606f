import { each, type Framework } from './vocabulary';

/** This package's own runtime helper. */
export const runtime: Framework = {
  name: 'runtime',
  reusesMocksSince: 0,
  modules: { 'eslint-plugin-safe-doubles/runtime': '' },
  aliases: { default: '' },
  calls: {
    ...each('fake defineFake', { does: 'double-of', holds: 'results', membersOption: 'fields' }),
    ...each('fakeClass fakeConstructor', {
      does: 'double-of',
      holds: 'results',
      membersOption: 'fields',
      side: 'static',
    }),
    ...each('stub mock', { does: 'describe-call', replaces: true }),
    assertReceived: { does: 'describe-call', replaces: false },
    refuteReceived: { does: 'describe-call', replaces: false, never: true },
    spy: { does: 'make-function', gives: 'implements', at: 0, orWatches: true },
    interfaceTest: { does: 'define', what: 'shared-suite' },
    argThat: { does: 'match' },
  },
  mockMethods: { calls: { does: 'give', gives: 'implements' } },
};
