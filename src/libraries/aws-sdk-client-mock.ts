import { each, type Framework } from './vocabulary';

const types = { member: 'middlewareStack' };

export const awsSdkClientMock: Framework = {
  name: 'aws',
  modules: { 'aws-sdk-client-mock': '' },
  effects: each('resolvesOnce rejectsOnce callsFakeOnce', { once: true }),
  calls: { mockClient: { does: 'stub-commands', method: 'send' } },
  // Its stub also has Sinon's `resolves`, `rejects` and `callsFake`.
  ownMethods: {
    on: { does: 'select-command', types },
    onAnyCommand: { does: 'configure' },
    resolvesOnce: { does: 'give', gives: 'resolves' },
    rejectsOnce: { does: 'give', gives: 'rejects' },
    callsFakeOnce: { does: 'give', gives: 'implements' },
  },
  matchers: {
    ...each('toHaveReceivedCommandWith toReceiveCommandWith toHaveReceivedCommandExactlyOnceWith', {
      ofCommand: types,
    }),
    ...each('toHaveReceivedNthCommandWith toHaveReceivedNthSpecificCommandWith', { ofCommand: types, skip: 1 }),
  },
};
