import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const header = `${VITEST}\nconst w = { reserve: vi.fn(), restock: vi.fn(), search: vi.fn(), page: vi.fn(), note: vi.fn() }; new Checkout(w as any);`;

ruleCases(
  'no-argument-mismatch',
  'with unread',
  { header, options: { unread: true } },
  {
    'a primitive': {
      code: `expect(w.reserve).not.toHaveBeenCalledWith('a', /*!*/'2');`,
      says: ['`amount` has the type `number`, so no call of `reserve` can match `"2"`.'],
    },
    'a literal and a rest argument': `expect(w.page).toHaveBeenCalledWith(1, /*!*/'left'); expect(w.note).toHaveBeenCalledWith('a', /*!*/2);`,
    'a field': {
      code: `expect(w.restock).toHaveBeenCalledWith({ /*!*/labels: 'Jam' });`,
      suggests: [`{ label: 'Jam' }`, 'With({})'],
    },
    'keys in objectContaining, at any depth': `expect(w.restock).toHaveBeenCalledWith(expect.objectContaining({ price: expect.objectContaining({ /*!*/pence: expect.any(Number) }) }));`,
    Sinon: `import sinon from 'sinon'; const s = sinon.stub(new Warehouse() as any, 'restock');
    s.withArgs(sinon.match({ /*!*/colour: 'red' })); sinon.assert.calledWithMatch(s, { /*!*/weight: 1 }); s.withArgs(sinon.match.any);`,
    matchers: `expect(w.reserve).toHaveBeenCalledWith(expect.anything(), expect.any(String)); expect(w.restock).toHaveBeenCalledWith({ tags: expect.arrayContaining([1]) });`,
    'a matcher for members, where a primitive goes': {
      code: `expect(w.reserve).toHaveBeenCalledWith('a', /*!*/expect.objectContaining({ amount: 2 }));`,
      says: ['no call of `reserve` can match an object'],
    },
    'a matcher for elements, where a primitive goes': `expect(w.reserve).not.toHaveBeenCalledWith(/*!*/expect.arrayContaining(['a']), 2);`,
    'a matcher in a loose comparison': `import sinon from 'sinon'; const s = sinon.stub(new Warehouse() as any, 'reserve');
    sinon.assert.calledWithMatch(s, /*!*/sinon.match({ sku: 'a' }), '2');`,
    'matchers that a primitive may satisfy': `import sinon from 'sinon'; const s = sinon.stub(new Warehouse() as any, 'reserve');
    s.withArgs(sinon.match({ length: 1 })); s.withArgs(sinon.match('a')); s.withArgs(sinon.match({ test: () => true }));
    expect(w.reserve).toHaveBeenCalledWith(expect.objectContaining({}), expect.arrayContaining([]));
    expect(w.reserve).toHaveBeenCalledWith(expect.not.objectContaining({ sku: 'a' }), 2);`,
    'overloads and undefined': `expect(w.search).toHaveBeenCalledWith('a', 1, 2); expect(w.page).toHaveBeenCalledWith(undefined, 'up');
    expect(w.restock).toHaveBeenCalledWith({ sku: 'a', colour: undefined });`,
    'a wrong count is left to the arity rule': `expect(w.reserve).toHaveBeenCalledWith(1, 2, 3);`,
  },
);
