import { PLAIN, VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const rule = 'no-private-access';
const header = `${VITEST}\nconst w = new Warehouse();`;

ruleCases(
  rule,
  'defaults',
  { header },
  {
    'each way in': `(w as any)./*!*/bins.clear();
    w[/*!*/'audits'] = 1;
    (w as unknown as { recount(sku: string): number })./*!*/recount('a');
    const { /*!*/bins: stock } = w as any;
    Reflect.set(w, /*!*/'opened', 1);
    expect(w).toHaveProperty(/*!*/'bins.size', 0);
    vi.spyOn(Warehouse.prototype as any, /*!*/'recount');
    // @ts-ignore
    w./*!*/bins;`,
    'a chain of peeks': `(new Checkout(w) as any)./*!*/warehouse./*!*/bins;`,
    'the advice': {
      code: `(w as any)./*!*/recount('a');`,
      says: ['calls `recount`, which is private in `Warehouse`. Observe'],
    },
    'a public getter': {
      code: `expect((w as any)./*!*/opened).toBe(0); const n: number = w[/*!*/'opened']; (w as any)./*!*/opened = 1;`,
      suggests: ['expect(w.openings).toBe(0)', 'const n: number = w.openings;'],
    },
    'a subclass': `class Open extends Warehouse { a() { return this['audits']; } b() { return this[/*!*/'bins']; } }`,
    'public members and doubles': `(w as any).close(); w['city']; const d = { bins: 1 } as unknown as Warehouse; (d as any).bins;`,
  },
);

ruleCases(
  rule,
  'JavaScript',
  { header: PLAIN },
  {
    'needs no cast': { ending: 'test.js', code: `new Warehouse()./*!*/bins.clear();` },
  },
);

const peeks = (a: string, b: string, c: string) =>
  `(w as any).${a}audits; (w as any).${b}opened = 1; (w as any).${c}bins;`;
const MARK = '/*!*/';
ruleCases(rule, 'allowProtected', { header, options: { allowProtected: true } }, { only: peeks('', MARK, MARK) });
ruleCases(rule, 'allowWrites', { header, options: { allowWrites: true } }, { only: peeks(MARK, '', MARK) });
ruleCases(
  rule,
  'allow',
  { header, options: { allow: ['audits', 'Warehouse.bins', 'Site.opened'] } },
  { only: peeks('', MARK, '') },
);

ruleCases(
  rule,
  'only state',
  { header, options: { only: 'state' } },
  {
    'each field once, where it is first read': `(w as any).opened = 1;
    expect(w).toHaveProperty(/*!*/'bins.size', 0);
    expect(w[/*!*/'opened']).toBe(1);
    expect((new Warehouse() as any).opened).toBe(0);
    const { bins } = w as any;`,
    'calls, writes and spies': `(w as any).recount('a'); w['opened'] = 2; vi.spyOn(w as any, 'recount'); w['recount'].name;`,
    'a field on the way to a stub': `const c = new Checkout(w) as any;
    vi.spyOn(c.warehouse, 'close');
    c.warehouse.close = vi.fn();
    c.warehouse.close.mockReturnValue(undefined);`,
  },
);
