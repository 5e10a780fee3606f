import { each, type Framework } from './vocabulary';

export const tsMockito: Framework = {
  name: 'library',
  modules: each('ts-mockito @typestrong/ts-mockito', ''),
  aliases: { default: '' },
  resets: { reset: 'mocks' },
  calls: {
    ...each('mock imock', { does: 'double-of', holds: 'results' }),
    ...each('instance spy', { does: 'pass-through' }),
    when: { does: 'rehearse', purpose: 'stub' },
    verify: { does: 'rehearse', purpose: 'expectation', times: 'times', never: 'never' },
    ...each('deepEqual objectContaining', { does: 'match', keys: true }),
    ...each('anything anyFunction anyNumber anyString anyOfClass between match notNull strictEqual', { does: 'match' }),
  },
  // Its other methods have the names of Vitest's `when`.
  mockMethods: { thenCall: { does: 'give', gives: 'implements' } },
};
