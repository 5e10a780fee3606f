import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';
const files = {
  'src/more.ts': `import { EventEmitter } from 'node:events'; import type { Warehouse, Item } from './warehouse';
export abstract class Repo<T> { abstract find(id: number): Promise<T>; save(x: T): void {} }
export class Svc { constructor(deps: { repo: Repo<Item>; warehouse: Warehouse }) {} static make(w: Warehouse) { return w; } use(...ws: Warehouse[]) {} set house(w: Warehouse) {} cb = (a: number) => a; w?: Warehouse }
export class Bus extends EventEmitter { publish(x: string) {} #secret = 1; private static inst?: Bus; }
export type Logger = { info(m: string): void; child(): Logger };
export function withLog(l: Logger | undefined) {}
export function all(ws: Warehouse[], m?: Map<string, Warehouse>, r?: Record<string, Warehouse>) {}
export function lazy(f: () => Warehouse) {}
export function nested(f: () => { all: { w: Warehouse }[] }) {}
export function gen<T extends Warehouse>(w: T) {}
export function over(w: Warehouse): void; export function over(l: Logger, n: number): void; export function over(...a: any[]) {}
export const api = { get(u: string): Promise<{ data: Item }> { return null as any; }, nested: { ping(): void {} } };
export function ctor(C: new () => Warehouse) {}
export default class Mailer { send(to: string) {} }
export function useThing() { return { count: 1, inc() {} }; }
export function fetcher(f: typeof fetch) {}
`,
};
const header =
  VITEST +
  `\nimport Mailer, { Repo, Svc, Bus, withLog, all, lazy, gen, over, api, ctor, useThing, fetcher, type Logger } from '../src/more';`;
const STALE = '{ /*!*/ship: vi.fn() }';
ruleCases(
  'no-nonexistent-member',
  'other spellings',
  { options: { unread: true }, header, files },
  {
    'a generic dependency in a bag': `new Svc({ repo: ${STALE} as any, warehouse: ${STALE} as never });`,
    'rest parameters, setters and fields': `declare const s: Svc; s.use(${STALE} as any, ${STALE} as any); s.house = ${STALE} as any; s.w = ${STALE} as any;`,
    'a list': `all([${STALE}] as any); all([${STALE} as any]);`,
    'a record': `all([], undefined, { a: ${STALE} as any });`,
    "a callback's result": `lazy(() => (${STALE}) as any);`,
    'a bounded type parameter': `gen(${STALE} as any);`,
    overloads: `over(${STALE} as any); over({ info: vi.fn() } as any, 1);`,
    "a method's result": `withLog({ info: vi.fn(), child: () => (${STALE}) } as any);`,
    'a double that returns itself': `const l: any = { info: vi.fn(), child: () => l, /*!*/warn: vi.fn() }; withLog(l);`,
    'a chainable double': `withLog({ child: vi.fn().mockReturnThis(), /*!*/warn: vi.fn() } as any);`,
    'an exported object': `vi.spyOn(api as any, /*!*/'post'); vi.spyOn(api.nested as any, /*!*/'pong'); (api as any)./*!*/put = vi.fn();`,
    'a class as an argument': `class F { /*!*/ship() {} } ctor(F as any);`,
    'statics, hash-private and inherited internals': `(Bus as any)./*!*/instance = undefined; (Bus as any).inst = undefined; (new Bus() as any)./*!*/secret; (new Bus() as any)._events;`,
    'a default export and a hook': `vi.mock('../src/more', () => ({ default: vi.fn(function () { return ${STALE}; }), useThing: () => ({ /*!*/dec: vi.fn() }) }));`,
    "a mocked class's implementation": `vi.mocked(Mailer).mockImplementation(function () { return ${STALE} as any; });`,
    "a mocked class's prototype": `(Mailer.prototype as any)./*!*/post.mockReturnValue(1); vi.mocked(Mailer.prototype as any)./*!*/mail.mockClear();`,
    'a conditional': `new Checkout((Math.random() ? ${STALE} : ${STALE}) as any);`,
    'a tuple of arguments': `const args = [${STALE}] as any as [Warehouse]; new Checkout(...args);`,
    'Object.assign of literals': `new Checkout(Object.assign({}, ${STALE}, { close: vi.fn() }) as any);`,
    'Object.assign on an emitter': `import { EventEmitter } from 'node:events'; new Checkout(Object.assign(new EventEmitter(), ${STALE}) as any);`,
    'members assigned to an emitter': `import { EventEmitter } from 'node:events'; const e: any = new EventEmitter(); e./*!*/ship = vi.fn(); e.close = vi.fn(); new Checkout(e);`,
    'Object.create': `const w = Object.create(Warehouse.prototype); w./*!*/ship = vi.fn();`,
    'a getter': `new Checkout({ get /*!*/town() { return 'x'; }, close() {} } as any);`,
    'computed and quoted keys': `const k = 'ship'; new Checkout({ /*!*/[k]: vi.fn(), /*!*/'pack': vi.fn(), [Symbol.dispose]: vi.fn() } as any);`,
    'a template literal': 'vi.spyOn(new Warehouse() as any, /*!*/`ship`);',
    'a default value': `function f(w: Warehouse = ${STALE} as any) {}`,
    'a table of lists': `it.each([[${STALE}]])('x', (w) => { new Checkout(w as any); });`,
    'a table of objects': `it.each([{ w: ${STALE} }])('x', ({ w }) => { new Checkout(w as any); });`,
    'a loop': `for (const w of [${STALE}]) new Checkout(w as any);`,
    "a test rig's field": `class Rig { w = ${STALE}; run() { return new Checkout(this.w as any); } }`,
    'a shared context': `const ctx: any = {}; beforeEach(() => { ctx.w = ${STALE}; }); it('x', () => { new Checkout(ctx.w); });`,
    'a fixture': `const t = it.extend({ w: async ({}, use) => { await use(${STALE} as any as Warehouse); } });`,
    'a suppressed argument': `// @ts-expect-error partial\nnew Checkout(${STALE});`,
    'a suppressed declaration': `// @ts-expect-error partial\nconst w: Warehouse = ${STALE};`,
    'an immediately invoked function': `new Checkout((() => (${STALE}))() as any);`,
    'an async factory': `async function mk() { return ${STALE}; } it('x', async () => { new Checkout((await mk()) as any); });`,
    'a static factory': `class F { static make() { return new F(); } /*!*/ship() {} } new Checkout(F.make() as any);`,
    "a double's own base class": `class A { /*!*/ship() {} } class F extends A { close() {} } new Checkout(new F() as any);`,
    'a stale override': `class Q extends Warehouse { /*!*/ship = vi.fn(); helper() {} } new Q().helper();`,
    'dynamic imports': `it('x', async () => { const { Warehouse: W } = await import('../src/warehouse'); vi.spyOn(new W() as any, /*!*/'ship'); const m = await vi.importActual<any>('../src/warehouse'); vi.spyOn(m.Warehouse.prototype, /*!*/'pack'); });`,
    'an unknown global': `vi.stubGlobal('anything', { x: vi.fn() });`,
    'optional chains': `declare const w: Warehouse | undefined; (w as any)?./*!*/ship?.(); vi.spyOn(w! as any, /*!*/'pack');`,
    delete: `delete (new Warehouse() as any)./*!*/shelf;`,
    'a deep mock': `const w = vi.mocked(new Warehouse(), true) as any; w./*!*/ship.mockReturnValue(1);`,
    'statics merged into a mock': `vi.mock('../src/warehouse', () => ({ Warehouse: Object.assign(vi.fn(), { /*!*/open: vi.fn(), connect: vi.fn() }) }));`,
    'statics of a class': `vi.mock('../src/warehouse', () => ({ Warehouse: class { static /*!*/open = vi.fn(); } }));`,
    'statics assigned to a mock': `vi.mock('../src/warehouse', () => { const W: any = vi.fn(); W./*!*/open = vi.fn(); return { Warehouse: W }; });`,
    'members set in a constructor': `class F { constructor() { (this as any)./*!*/ship = vi.fn(); } } new Checkout(new F() as any);`,
    'keys that cannot be listed': `new Checkout(Object.fromEntries(process.argv.map((k) => [k, vi.fn()])) as any);`,
    'keys from a list': `new Checkout(Object.fromEntries([/*!*/'ship', 'close'].map((k) => [k, vi.fn()])) as any);`,
    'a proxy': `new Checkout(new Proxy({ x: vi.fn() }, {}) as any);`,
    'a spread real object': `const w = { ...new Warehouse(), /*!*/ship: vi.fn() }; new Checkout(w as any);`,
    'a spread that is handed nowhere': `const w = { ...api, extra: vi.fn() }; keep(w);`,
    'a list of names': `for (const name of [/*!*/'ship', 'close']) vi.spyOn(new Warehouse() as any, name);`,
    "an original's library base": `function takes(b: Bus) {} takes({ on: vi.fn(), publish: vi.fn(), /*!*/fire: vi.fn() } as any);`,
    'a destructured mock that the test calls': `const w = { reset: vi.fn(), close: vi.fn() }; new Checkout(w as any); const { reset } = w; reset();`,
    "a platform type's method": `fetcher(vi.fn().mockResolvedValue({ ok: true, json: async () => ({}), /*!*/jason: vi.fn() }));`,
    'a super call': `class C extends Checkout { constructor() { super(${STALE} as any); } }`,
    'an inherited constructor': `class C extends Checkout {} new C(${STALE} as any);`,
  },
);
ruleCases(
  'no-return-mismatch',
  'other spellings',
  { options: { unread: true }, header, files },
  {
    'a generic repository': `const repo = { find: vi.fn() }; new Svc({ repo } as any); repo.find.mockResolvedValue({ /*!*/title: 'x' });`,
    'a response body': `vi.spyOn(api, 'get').mockResolvedValue({ data: { /*!*/title: 'x' } } as any);`,
    "a hook's result": `(useThing as Mock).mockReturnValue({ /*!*/total: 1 }); vi.mocked(useThing).mockReturnValue({ count: /*!*/'1' } as any);`,
    "a builder's overrides": `const item = (o = {}) => ({ sku: 'a', ...o }); vi.spyOn(new Warehouse(), 'findItem').mockResolvedValue(item({ /*!*/title: 'x' }) as any);`,
    'a mapped list': `vi.spyOn(new Warehouse(), 'listItems').mockResolvedValue([1, 2].map((n) => ({ /*!*/title: 'x' })) as any);`,
    "a method's result": `const m = useThing as unknown as Mock; m.mockReturnValue(/*!*/3);`,
    'a promise executor': `vi.spyOn(new Warehouse() as any, 'findItem').mockImplementation(() => new Promise((resolve) => resolve({ /*!*/title: 'x' })));`,
    'as const': `const f = { state: /*!*/'lost' } as const; vi.spyOn(new Warehouse() as any, 'findItem').mockResolvedValue(f);`,
    'a cast fixture': `const f = { /*!*/title: 'x' } as unknown as Item; vi.spyOn(new Warehouse(), 'findItem').mockResolvedValue(f);`,
    'a fixture that is also expected': `const f = { sku: 'a', /*!*/title: 'x' }; vi.spyOn(new Warehouse() as any, 'findItem').mockResolvedValue(f); expect(1).toEqual(f);`,
    'a rejection for a plain value': `vi.spyOn(new Warehouse() as any, 'total')./*!*/mockRejectedValue(new Error());`,
    'a replaced property': `import { jest } from '@jest/globals'; jest.replaceProperty(new Warehouse() as any, 'city', /*!*/3);`,
    'data assigned later': `const w: any = { close: vi.fn() }; w.city = /*!*/3; new Checkout(w);`,
    'a class': `class F { city = /*!*/3; total() { return /*!*/'3'; } /*!*/async summary() { return ''; } } new Checkout(new F() as any);`,
    'an echoed argument': `vi.spyOn(new Warehouse() as any, 'total').mockImplementation((x: any) => x);`,
    'results for void methods': `new Checkout({ close: async () => {}, lock: () => true } as any);`,
  },
);
ruleCases(
  'no-arity-mismatch',
  'other spellings',
  { header, files },
  {
    'a recorded call': `const s = vi.spyOn(new Warehouse() as any, 'close'); expect(s.mock.calls[0]).toEqual([/*!*/1]);`,
    'an arrow field': `declare const s: Svc; vi.spyOn(s as any, 'cb').mockImplementation((a: any, /*!*/b: any) => a);`,
    'a destructured mock': `const w = { close: vi.fn() }; new Checkout(w as any); const { close } = w; expect(close).toHaveBeenCalledWith(/*!*/1);`,
    'an annotated mock': `const f: Warehouse['close'] = vi.fn(); expect(f).toHaveBeenCalledWith(/*!*/1);`,
    'a type argument': `const f = vi.fn<Warehouse['close']>(); expect(f).toHaveBeenCalledWith(/*!*/1);`,
    'a recorded call in node:test': `import assert from 'node:assert'; import { mock } from 'node:test'; const f = mock.method(new Warehouse(), 'close'); assert.deepStrictEqual(f.mock.calls[0].arguments, [/*!*/1]);`,
    'an assigned mock': `const w = new Warehouse(); const f = vi.fn(); w.close = f; expect(f).toHaveBeenCalledWith(/*!*/1);`,
    'a forwarding wrapper': `const f = vi.fn(); vi.mock('../src/checkout', () => ({ pay: (...a: unknown[]) => f(...a) })); expect(f).toHaveBeenCalledWith({}, /*!*/1);`,
    'a soft assertion': `expect.soft(pay, 'why').toHaveBeenCalledWith({}, /*!*/1);`,
  },
);
ruleCases(
  'no-nonexistent-member',
  'indirect calls',
  { options: { unread: true }, header, files },
  {
    'a double that borrows a method': `(Warehouse.prototype as any).recount.call({ bins: new Map(), /*!*/ship: vi.fn() }, 'a');`,
    'a double that a callback names': `const w: any = ${STALE}; lazy(() => w);`,
    'a double deep in a callback’s result': `import { nested } from '../src/more'; nested(() => ({ all: [{ w: ${STALE} as any }] }));`,
    'an argument of call': `(pay as any).call(null, ${STALE});`,
    'an argument of apply': `(pay as any).apply(null, [${STALE}]);`,
    'an argument of a bound function': `const bound = (pay as any).bind(null); bound(${STALE});`,
  },
);
ruleCases(
  'no-arity-mismatch',
  'indirect calls',
  { header, files },
  {
    call: `const w = new Warehouse(); (w as any).recount.call(w, 'a'); (w as any).recount.call(w, 'a', /*!*/1);`,
    apply: `const w = new Warehouse(); (w as any).recount.apply(w, ['a']); (w as any).recount.apply(w, ['a', /*!*/1]);`,
    bind: `const w = new Warehouse(); const recount = (w as any).recount.bind(w); recount('a'); recount('a', /*!*/1);`,
    'bind with arguments': `const w = new Warehouse(); const reserve = (w as any).reserve.bind(w, 'a'); reserve(1);`,
    'a mock that is named by its variable': {
      code: `const close = vi.fn() as Warehouse['close']; expect(close).toHaveBeenCalledWith(/*!*/1);`,
      says: ['`close()` takes no arguments'],
    },
  },
);
ruleCases(
  'no-return-mismatch',
  'a singleton whose members the factory lists',
  {
    options: { unread: true },
    files: { 'src/main.ts': `import { Warehouse } from './warehouse'; export default new Warehouse();` },
  },
  { 'a result': `jest.mock('../src/main', () => ({ total: jest.fn(() => /*!*/'1'), summary: () => '1' }));` },
);
ruleCases(
  'no-return-mismatch',
  'placeholders and fixtures',
  {
    options: { unread: true },
    header,
    files: { ...files, 'tests/fixtures.ts': 'export const broken = { sku: 1, label: 2, tags: 3 };' },
  },
  {
    'a spy as the result in createSpyObj': `new Checkout(jasmine.createSpyObj('w', {
      total: /*!*/jasmine.createSpy(), summary: /*!*/jasmine.createSpy().and.returnValue('') }));`,
    'a helper’s fixture, once': `import { broken } from './fixtures';
      vi.spyOn(new Warehouse() as any, 'findItem').mockResolvedValue(/*!*/broken);`,
  },
);
