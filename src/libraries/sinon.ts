import { each, type CallAssertion, type Framework, type Recorded } from './vocabulary';

/** The names that `sinon.assert`, a spy's own methods and sinon-chai share. */
const assertions: Record<string, CallAssertion> = {
  ...each('calledWith calledOnceWith alwaysCalledWith', { match: 'prefix' }),
  ...each('calledWithMatch calledOnceWithMatch alwaysCalledWithMatch', { match: 'prefix', loose: true }),
  ...each('calledWithExactly calledOnceWithExactly alwaysCalledWithExactly', { match: 'exact' }),
  ...each('neverCalledWith notCalledWith', { match: 'prefix', never: true }),
  ...each('neverCalledWithMatch notCalledWithMatch', { match: 'prefix', never: true, loose: true }),
  ...each('called calledOnce calledTwice calledThrice', {}),
  notCalled: { never: true },
  callCount: { counts: true },
  ...each('returned alwaysReturned', { outcome: 'returns' }),
};

const oneCall = ['firstCall', 'secondCall', 'thirdCall', 'lastCall', 'getCall()', 'getCalls()[]'];

const records: Record<string, Recorded> = {
  ...Object.fromEntries(
    oneCall.flatMap((call): [string, Recorded][] => [
      [call, 'call'],
      [`${call}.args`, 'arguments'],
      [`${call}.firstArg`, 'first'],
      [`${call}.returnValue`, 'result'],
    ]),
  ),
  'args[]': 'arguments',
  'returnValues[]': 'result',
  ...each('callCount args.length getCalls().length', 'count'),
  called: 'called',
  notCalled: 'uncalled',
};

export const sinon: Framework = {
  name: 'sinon',
  modules: { sinon: '' },
  globals: { sinon: '' },
  types: { SinonSandbox: '', SinonStatic: '' },
  aliases: { default: '', sandbox: '' },
  effects: {
    returnsThis: { gives: 'this' },
    throws: { gives: 'throws' },
    ...each('onCall onFirstCall onSecondCall onThirdCall', { selects: true }),
    ...each('reset resetBehavior', { resets: true }),
  },
  resets: { ...each('reset resetBehavior', 'mocks'), ...each('restore verifyAndRestore', 'spies') },
  calls: {
    ...each('createSandbox create', { does: 'open-api', path: '' }),
    stub: { does: 'make-function', orStubs: { does: 'stub-member', replaces: true } },
    spy: { does: 'make-function', gives: 'implements', at: 0, orStubs: { does: 'stub-member', replaces: false } },
    fake: { does: 'make-function', gives: 'implements', at: 0 },
    'fake.returns': { does: 'make-function', gives: 'returns', at: 0 },
    'fake.resolves': { does: 'make-function', gives: 'resolves', at: 0 },
    'fake.rejects': { does: 'make-function', gives: 'rejects', at: 0 },
    'fake.*': { does: 'make-function' },
    replace: { does: 'replace-member' },
    define: { does: 'replace-member', adds: true },
    replaceGetter: { does: 'stub-member', replaces: true, implementationAt: 2, accessor: 'get' },
    replaceSetter: { does: 'stub-member', replaces: true, implementationAt: 2, accessor: 'set' },
    mock: { does: 'open-expectations', by: 'expects' },
    createStubInstance: { does: 'double-of', holds: 'results' },
    match: { does: 'match', keys: true },
    ...each('match.array.contains match.array.deepEquals', { does: 'match', elements: true }),
    'match.*': { does: 'match' },
    'assert.*': { does: 'assert' },
    ...Object.fromEntries(
      Object.entries(assertions).map(([name, meaning]) => [`assert.${name}`, { does: 'assert-on-call', ...meaning }]),
    ),
  },
  mockMethods: {
    returns: { does: 'give', gives: 'returns' },
    resolves: { does: 'give', gives: 'resolves' },
    rejects: { does: 'give', gives: 'rejects' },
    callsFake: { does: 'give', gives: 'implements' },
    value: { does: 'give', gives: 'returns', accessor: true },
    get: { does: 'give', gives: 'implements', accessor: true },
    withArgs: { does: 'select-arguments', match: 'prefix' },
    withExactArgs: { does: 'select-arguments', match: 'exact' },
    callThrough: { does: 'call-through' },
    ...each('throws returnsThis returnsArg resolvesThis resolvesArg', { does: 'replace' }),
    ...each('yields yieldsAsync', { does: 'replace', callsBack: { which: 'first', from: 0 } }),
    ...each('yieldsOn yieldsOnAsync', { does: 'replace', callsBack: { which: 'first', from: 1 } }),
    yieldsRight: { does: 'replace', callsBack: { which: 'last', from: 0 } },
    ...each('callsArg callsArgAsync callsArgWith callsArgWithAsync', {
      does: 'replace',
      callsBack: { which: 'indexed', from: 1 },
    }),
    ...each('callsArgOn callsArgOnAsync callsArgOnWith callsArgOnWithAsync', {
      does: 'replace',
      callsBack: { which: 'indexed', from: 2 },
    }),
    ...each('onCall onFirstCall onSecondCall onThirdCall once twice thrice exactly atLeast atMost never named', {
      does: 'configure',
    }),
    ...each('reset resetHistory resetBehavior', { does: 'configure' }),
    restore: { does: 'restore' },
  },
  matchers: assertions,
  records,
};

/** What a sandbox is asked for when it makes a double. */
export const sandboxMakers: ReadonlySet<string> = new Set(['stub', 'spy', 'createStubInstance']);
