import { each, type ApiCall, type Framework } from './vocabulary';

export const chaiAssert: Record<string, ApiCall> = {
  'assert.equal': { does: 'assert-equal', check: { is: 'equal', coerces: true } },
  'assert.notEqual': { does: 'assert', check: { is: 'equal', never: true, coerces: true } },
  ...each('assert.strictEqual assert.deepEqual assert.deepStrictEqual', { does: 'assert-equal' }),
  ...each('assert.notStrictEqual assert.notDeepEqual', { does: 'assert', check: { is: 'equal', never: true } }),
  ...each('assert assert.ok assert.isOk assert.isTrue assert.isNotFalse', { does: 'assert', check: { is: 'truthy' } }),
  ...each('assert.notOk assert.isNotOk assert.isFalse assert.isNotTrue', {
    does: 'assert',
    check: { is: 'truthy', never: true },
  }),
  ...each('assert.include assert.deepInclude', { does: 'assert', check: { is: 'contains' } }),
  ...each('assert.notInclude assert.notDeepInclude', { does: 'assert', check: { is: 'contains', never: true } }),
  'assert.lengthOf': { does: 'assert', check: { is: 'length' } },
  'assert.isEmpty': { does: 'assert', check: { is: 'empty' } },
  'assert.*': { does: 'assert' },
};

export const chai: Framework = {
  name: 'library',
  modules: { chai: '' },
  aliases: { default: '' },
  failureChecks: each('throw throws rejected rejectedWith isRejected', 'fails'),
  calls: { expect: { does: 'expect' }, ...chaiAssert },
  checks: {
    ...each('equal equals eq eql eqls', { is: 'equal' }),
    ...each('include includes contain contains', { is: 'contains' }),
    members: { is: 'members' },
    ...each('length lengthOf', { is: 'length' }),
    empty: { is: 'empty' },
    property: { is: 'property' },
    ...each('true ok', { is: 'truthy' }),
    false: { is: 'truthy', never: true },
  },
};

/** The property through which any value starts an assertion. */
export const SHOULD = 'should';
