import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';
const files = {
  'src/more.ts': `import type { Warehouse } from './warehouse'; import type { Gateway } from './checkout';
export class Cache { private static inst?: Cache; private constructor(private readonly g?: Gateway) {} static get() { return new Cache(); } protected hook() {} private get hidden() { return 1; } run = () => this.step(); step() { return 1; } static a() { return Cache.b(); } static b() { return 1; } get label() { return this.step(); } }
export class Box<T> { private v?: T; get value() { return this.v; } }
export abstract class Shape { abstract area(): number; private id = 1; }
export function draw(s: Shape) { return s.area(); }
export interface Store<T> { get(k: string): T } export function keepIn(s: Store<number>) { return s.get('a'); }
export class Shop { private w: Warehouse; constructor(deps: { warehouse: Warehouse }) { this.w = deps.warehouse; } async sell() { try { await this.w.findItem('a'); this.done(); } catch { return false; } } private done() { this.w.close(); } each(xs: string[]) { for (const x of xs) this.w.reserve(x, 1); } cond(x: boolean) { if (x) this.w.lock(); } valid(x: string) { if (!x) throw new Error(); this.w.lock(); } city() { return this.w.limits.perOrder; } }
export const arrowPay = async (g: Gateway) => { const id = await g.charge(1); g.refund(id); };
export type Clock = { now(): number }; export function tick(c: Clock) { return c.now(); }
export const util = { a() { return util.b(); }, b() { return 1; } };
import { pay } from './checkout'; export function viaOther(g: Gateway) { return pay(g); }
`,
  'src/old.js': `export class Old {\n/** @private */\nx = 1; /** @protected */ y() {} _z = 1 }`,
};
const header =
  VITEST +
  `\nimport { Cache, Box, Shape, draw, keepIn, Shop, arrowPay, tick, util, viaOther, type Store } from '../src/more';`;
ruleCases(
  'no-private-access',
  'other spellings',
  { header, files },
  {
    'a static': `(Cache as any)./*!*/inst = undefined; Cache[/*!*/'inst'];`,
    'a getter': `vi.spyOn(Cache.get() as any, /*!*/'hidden', 'get');`,
    'a generic class': `(new Box<string>() as any)./*!*/v;`,
    'a variable filled in a hook': `let c: Cache; beforeEach(() => { c = Cache.get(); }); it('x', () => { (c as any)./*!*/hook(); });`,
    'a helper that peeks': `const peek = (o: any) => o./*!*/g; peek(Cache.get());`,
    'a helper that casts': `const priv = (o: unknown) => o as any; priv(Cache.get())./*!*/g;`,
    reflection: `Object.assign(Cache.get(), { /*!*/g: 1 }); Object.defineProperty(Cache.get(), /*!*/'g', { value: 1 });`,
    JSDoc: `import { Old } from '../src/old.js'; (new Old() as any)./*!*/x; new Old()._z;`,
    'a record view': `(Cache.get() as unknown as Record<string, unknown>)[/*!*/'g'];`,
    'a key in a constant': `const k = 'g'; (Cache.get() as any)[/*!*/k];`,
    'nested destructuring': `const { /*!*/warehouse: { /*!*/bins } } = new Checkout(new Warehouse()) as any;`,
    'a destructuring assignment': `let g; ({ /*!*/g } = Cache.get() as any);`,
    toMatchObject: `expect(Cache.get()).toMatchObject({ /*!*/g: 1 });`,
    'a parameter': `function f(c: Cache) { return (c as any)./*!*/g; }`,
    "a subclass's base": `class T extends Shape { area() { return 1; } } (new T() as any)./*!*/id;`,
    'an arrow function': `const read = ({ /*!*/g }: any) => g; read(Cache.get());`,
  },
);
ruleCases(
  'require-interface-test',
  'other spellings',
  { options: { canned: true }, header, files },
  {
    'an abstract class': `class /*!*/Sq { area() { return 1; } } draw(new Sq() as any);`,
    'a generic role': { code: `class /*!*/Mem { get(k: string) { return 1; } } keepIn(new Mem());` },
    'a type alias': `tick(/*!*/{ now: () => 1 } as any);`,
    'a class in place': `pay(new (/*!*/class { refund() {} })() as any);`,
    'a class in a variable': `const /*!*/F = class { refund() {} }; pay(new F() as any);`,
    useClass: `class /*!*/F { close() {} } keep({ provide: Warehouse, useClass: F });`,
    'a return type': `class F { async charge() { return ''; } refund() {} } function mk(): Gateway { return new F(); } pay(mk());`,
    satisfies: `class F { async charge() { return ''; } refund() {} } pay(new F() satisfies Gateway);`,
    'a partial annotation': `const g: Partial<Gateway> = { refund() {} }; pay(g as Gateway);`,
    'hand-written beside mocks': `pay(/*!*/{ refund() {}, charge: vi.fn() } as any);`,
    'a tied base': `class A implements Gateway { async charge() { return ''; } refund() {} } class B extends A {} pay(new B());`,
    'a loop of tests': `class F { async charge() { return ''; } refund() {} } pay(new F()); for (const g of [new F(), new CardGateway()]) it('x', () => { g.refund(); });`,
    'a suite of instances': `class F { async charge() { return ''; } refund() {} } function suite(name: string, g: Gateway) { describe(name, () => { it('x', () => { g.refund('a'); }); }); } suite('f', new F()); suite('r', new CardGateway());`,
    'a suite of classes': `class F { async charge() { return ''; } refund() {} } pay(new F()); const suite = (C: any) => { it('x', () => { new C(); }); }; suite(F); suite(CardGateway);`,
    'a suite shared with something else': `class /*!*/F { async charge() { return ''; } refund() {} } pay(new F()); const suite = (m: any) => { it('x', () => { m(); }); }; suite(() => new F()); suite(() => new Warehouse());`,
    "a suite of a literal's factory": `const mk = () => ({ refund() {} }) as any; pay(mk()); const suite = (m: any) => { it('x', () => { m(); }); }; suite(mk); suite(() => new CardGateway());`,
    'a helper that is no suite': `class /*!*/F { async charge() { return ''; } refund() {} } function check(g: Gateway) { return pay(g); } it('x', () => { check(new F()); check(new CardGateway()); });`,
    'options with a callback': `open({ warehouse: new Warehouse(), onReady: () => {} } as any);`,
  },
);
const inTest = (b) => `it('x', async () => { ${b} });`;
ruleCases(
  'no-stubbed-subject',
  'other spellings',
  { options: { when: 'reached' }, header, files },
  {
    'an arrow function': inTest(
      `const c = Cache.get(); vi.spyOn(c, /*!*/'step').mockReturnValue(1); expect(c.run()).toBe(1);`,
    ),
    'a getter': inTest(`const c = Cache.get(); vi.spyOn(c, /*!*/'step').mockReturnValue(1); expect(c.label).toBe(1);`),
    'a static': inTest(`vi.spyOn(Cache, /*!*/'b').mockReturnValue(1); expect(Cache.a()).toBe(1);`),
    'an exported object': inTest(`vi.spyOn(util, /*!*/'b').mockReturnValue(1); expect(util.a()).toBe(1);`),
    'Sinon and node:test': `import sinon from 'sinon'; import assert from 'node:assert'; import { test } from 'node:test'; test('x', (t) => { const w = new Warehouse(); sinon.stub(w, /*!*/'total').returns(1); assert.equal(w.summary(), ''); const v = new Warehouse(); t.mock.method(v, /*!*/'total', () => 1); assert.ok(v.summary()); const u = new Warehouse(); t.mock.method(u, 'total'); sinon.spy(u, 'total'); assert.ok(u.summary()); });`,
    'the runtime helper':
      `import { stub } from 'eslint-plugin-safe-doubles/runtime';` +
      inTest(`const w = new Warehouse(); stub(w)./*!*/total().returns(1); expect(w.summary()).toBe('');`),
    'an asserted effect': inTest(
      `const w = new Warehouse(); const s = vi.spyOn(w, /*!*/'total').mockReturnValue(1); w.summary(); expect(s).toHaveBeenCalled();`,
    ),
    'an accessor spy': inTest(`const c = new Box<number>(); vi.spyOn(c, 'value', 'get').mockReturnValue(1); keep(c);`),
    'a restored stub': inTest(
      `const w = new Warehouse(); const s = vi.spyOn(w, 'total').mockReturnValue(1); s.mockRestore(); expect(w.summary()).toBe('');`,
    ),
    'a stub that calls the original': inTest(
      `const w = new Warehouse(); const orig = w.total.bind(w); vi.spyOn(w, 'total').mockImplementation(() => orig()); expect(w.summary()).toBe('');`,
    ),
    'a fake':
      `import { fake, stub } from 'eslint-plugin-safe-doubles/runtime';` +
      inTest(`const w = fake(Warehouse); stub(w).total().returns(1); expect(w.total()).toBe(1);`),
    'a stub instance':
      `import sinon from 'sinon';` +
      inTest(`const w = sinon.createStubInstance(Warehouse); w.total.returns(1); expect(w.total()).toBe(1);`),
  },
);
ruleCases(
  'no-missing-member',
  'other spellings',
  { header, files },
  {
    'a bag of dependencies': inTest(`await new Shop({ warehouse: /*!*/{ findItem: vi.fn() } as any }).sell();`),
    'set-up in a hook': `describe('d', () => { let s: Shop; let w: any; beforeEach(() => { w = /*!*/{ findItem: vi.fn() }; s = new Shop({ warehouse: w }); }); it('x', () => s.sell()); });`,
    'an arrow function': `arrowPay(/*!*/{ charge: vi.fn() } as any);`,
    'a conditional use': inTest(`new Shop({ warehouse: { close: vi.fn() } as any }).cond(false);`),
    'after a guard that throws': inTest(`new Shop({ warehouse: /*!*/{ close: vi.fn() } as any }).valid('a');`),
    'a member that is read through': inTest(`new Shop({ warehouse: /*!*/{ close: vi.fn() } as any }).city();`),
    'an empty object': `pay(/*!*/{} as any);`,
    "another file's function": `viaOther(/*!*/{ refund: vi.fn() } as any);`,
    JavaScript: { ending: 'test.js', code: `pay(/*!*/{ refund: vi.fn() });` },
  },
);
ruleCases(
  'no-detached-double',
  'other spellings',
  { header, files },
  {
    'a cast literal': `const w = { close: vi.fn() } as unknown as Warehouse; expect(/*!*/w.close).not.toHaveBeenCalled();`,
    'a factory': `const mk = () => ({ close: vi.fn() }); const w = mk(); expect(/*!*/w.close).not.toHaveBeenCalled();`,
    'a factory whose result is handed over': `const mk = () => ({ close: vi.fn() }); new Checkout(mk() as any); const w = mk(); new Checkout(w as any); expect(w.close).not.toHaveBeenCalled();`,
    'vi.mocked': `const w = { close: vi.fn() }; expect(/*!*/vi.mocked(w.close)).not.toHaveBeenCalled();`,
    'mock-extended': `import { mock } from 'vitest-mock-extended'; const w = mock<Warehouse>(); expect(/*!*/w.close).not.toHaveBeenCalled();`,
    'a stub instance': `import sinon from 'sinon'; const w = sinon.createStubInstance(Warehouse); sinon.assert.notCalled(/*!*/w.close);`,
    'the runtime helper': `import { fake, refuteReceived } from 'eslint-plugin-safe-doubles/runtime'; const w = fake(Warehouse); refuteReceived(/*!*/w).close();`,
    'the runtime helper, handed over': `import { fake, fakeClass, refuteReceived, spy } from 'eslint-plugin-safe-doubles/runtime'; const w = fake(Warehouse); new Checkout(w); refuteReceived(w).close(); fakeClass(Warehouse); refuteReceived(Warehouse).connect();`,
    destructuring: `const { close } = { close: vi.fn() }; expect(/*!*/close).not.toHaveBeenCalled();`,
  },
);
