import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const inTest = (body: string) => `it('x', () => { const w = new Warehouse(); ${body} });`;

ruleCases(
  'no-stubbed-subject',
  'defaults',
  { header: VITEST },
  {
    'a stub that the asserted method reaches': {
      code: inTest(`vi.spyOn(w, /*!*/'total').mockReturnValue(2); expect(w.summary()).toBe('2 items');`),
      says: ['replaces `total` on `w` and then asserts on its `summary`'],
    },
    'an assignment and a result in a variable': inTest(
      `(w as any)./*!*/recount = () => 9; const ok = w.reserve('a', 1); expect(ok).toBe(true);`,
    ),
    'a hook': `describe('s', () => { let w: Warehouse;
    beforeEach(() => { w = new Warehouse(); spyOn(w, /*!*/'total'); }); it('x', () => { expect(w.summary()).toBe(''); }); });`,
    'a prototype': inTest(
      `vi.spyOn(Warehouse.prototype, /*!*/'total').mockReturnValue(2); expect(w.summary()).toBe('');`,
    ),
    'asserting on the stub': {
      code: inTest(`vi.spyOn(w, /*!*/'total').mockReturnValue(2); expect(w.total()).toBe(2);`),
      says: ['tests only the stub'],
    },
    'only observing': inTest(
      `const spy = vi.spyOn(w, 'total'); spyOn(w, 'total').and.callThrough(); w.summary(); expect(spy).toHaveBeenCalled();`,
    ),
    'a collaborator': inTest(
      `vi.spyOn(w, 'reserve').mockReturnValue(true); expect(new Checkout(w).buy('a')).toBe(true);`,
    ),
    'a method that is not reached': inTest(`vi.spyOn(w, 'close').mockReturnValue(); expect(w.summary()).toBe('');`),
    "a hook's spy that another test stubs": `describe('s', () => { let w: Warehouse; let spy: any;
    beforeEach(() => { w = new Warehouse(); spy = vi.spyOn(w, 'total'); });
    it('a', () => { spy.mockReturnValue(2); }); it('b', () => { expect(w.summary()).toBe(''); }); });`,
    'another test': `const w = new Warehouse(); it('a', () => { vi.spyOn(w, 'total').mockReturnValue(2); }); it('b', () => { expect(w.summary()).toBe(''); });`,
  },
);

ruleCases(
  'no-stubbed-subject',
  'when itself',
  { header: VITEST, options: { when: 'itself' } },
  {
    'the stub’s own call': inTest(`vi.spyOn(w, /*!*/'total').mockReturnValue(2); expect(w.total()).toBe(2);`),
    'another method': inTest(`vi.spyOn(w, 'total').mockReturnValue(2); expect(w.summary()).toBe('2 items');`),
  },
);
