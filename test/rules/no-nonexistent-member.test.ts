import { PLAIN, VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const rule = 'no-nonexistent-member';

ruleCases(
  rule,
  'real objects',
  { header: VITEST },
  {
    'a spy behind a cast': {
      code: `vi.spyOn(new Warehouse() as any, /*!*/'findItems');`,
      says: ['`Warehouse` has no member `findItems`. Did you mean `findItem`?'],
      suggests: [`'findItem')`],
    },
    'a name held in a constant': `const name = 'ship'; vi.spyOn(new Warehouse() as any, /*!*/name);`,
    'a prototype and a static': `vi.spyOn(Warehouse.prototype as any, /*!*/'ship'); vi.spyOn(Warehouse as any, /*!*/'close');`,
    'an alias filled in a hook': `let w: any; beforeEach(() => { w = new Warehouse(); }); it('x', () => { w./*!*/ship = vi.fn(); });`,
    reflection: `const w = new Warehouse();
    Reflect.set(w, /*!*/'ship', vi.fn());
    Object.defineProperties(w, { /*!*/pack: { value: vi.fn() } });
    Object.assign(w, { /*!*/wrap: vi.fn(), close: vi.fn() });`,
    'a private field that is gone': {
      code: `const w = new Warehouse();
      expect((w as any)./*!*/bin.size).toBe(0);
      expect(w[/*!*/'shelves']).toBe(0);
      const { /*!*/racks } = w as any;
      // @ts-expect-error private
      w./*!*/crates = [];`,
    },
    'a view type': `(new Warehouse() as unknown as { shelves: number })./*!*/shelves = 1;`,
    'a view interface': `interface Inside { shelves: number } (new Warehouse() as unknown as Inside)./*!*/shelves = 1;`,
    'a private collaborator': `(new Checkout(new Warehouse()) as any).warehouse./*!*/ship.mockReturnValue(1);`,
    'a class in the test file itself': `class Till { ring() {} } vi.spyOn(new Till() as any, /*!*/'chime');`,
    'a module namespace': `import * as checkout from '../src/checkout'; vi.spyOn(checkout as any, /*!*/'payAll');`,
    'a library module': `import fs from 'node:fs'; vi.spyOn(fs as any, /*!*/'readFileSink');`,
    'inherited, private and universal members': `const w = new Warehouse() as any;
    vi.spyOn(w, 'lock'); vi.spyOn(w, 'recount'); vi.spyOn(w, 'valueOf'); w.bins.clear();`,
    "an implementer's member through its interface": `declare const g: Gateway; vi.spyOn(g as any, 'rotateKeys');`,
    'a downcast': `import { Site } from '../src/warehouse'; declare const s: Site; (s as Warehouse).close();`,
    'adding to globals and errors': `(globalThis as any).beacon = vi.fn(); (new Error() as any).code = 1; (process as any).hook = vi.fn();`,
    "a mocked class's own state": `(Warehouse as any).mockClear(); expect((Warehouse as any).mock.calls).toEqual([]);`,
    'asserting absence': `expect(new Warehouse()).not.toHaveProperty('ship');`,
    'a computed name': `declare const name: string; vi.spyOn(new Warehouse() as any, name);`,
    'a look-alike': `{ const vi = { spyOn(a: object, b: string) {} }; vi.spyOn(new Warehouse(), 'ship'); }`,
    "a descriptor's this": `Object.defineProperty(new Checkout(new Warehouse()), 'warehouse', { get() { return this; } });`,
  },
);

ruleCases(
  rule,
  'doubles',
  { header: VITEST, options: { unread: true } },
  {
    'a cast literal': {
      code: `const w = {\n  /*!*/findItems: vi.fn(), // for the list\n  close: vi.fn(),\n};\nnew Checkout(w as any);`,
      suggests: ['  findItem: vi.fn(), // for', '{\n  // for the list\n  close'],
    },
    'a rename follows the uses': {
      code: `const w = { /*!*/reserveAll: vi.fn() }; new Checkout(w as any); expect(w.reserveAll).toHaveBeenCalled();`,
      suggests: ['{ reserve: vi.fn() }; new Checkout(w as any); expect(w.reserve)'],
    },
    'a shorthand': {
      code: `const closeAll = vi.fn(); new Checkout({ /*!*/closeAll } as any);`,
      suggests: ['{ close: closeAll }'],
    },
    'an angle-bracket cast': `const w = <Warehouse><unknown>{ /*!*/ship: vi.fn() };`,
    'wrapper types': `const a = { /*!*/ship: vi.fn() } as unknown as Mocked<Warehouse>;
    type Double = Partial<Warehouse> & { extra?: 1 };
    const b = { /*!*/pack: vi.fn() } as Double;`,
    'a spread': `const base = { /*!*/ship: vi.fn() }; new Checkout({ ...base, close: vi.fn() } as any);`,
    nesting: `const options = { warehouse: { /*!*/ship: vi.fn() } }; open(options as any);`,
    'destructuring a factory result': `const setUp = () => ({ w: { /*!*/ship: vi.fn() }, other: 1 });
    const { w } = setUp(); new Checkout(w as any);`,
    'a destructuring assignment': `let w: any; const setUp = async () => ({ w: { /*!*/ship: vi.fn() } });
    beforeEach(async () => { ({ w } = await setUp()); }); it('x', () => { new Checkout(w); });`,
    "a factory's overrides": `const make = (more = {}) => ({ close: vi.fn(), ...more }) as unknown as Warehouse;
    make({ /*!*/ship: vi.fn() });`,
    "a helper's parameter": `function build(w: any) { return new Checkout(w); } build({ /*!*/ship: vi.fn() });`,
    'a generic cast helper': `const as = <T>(part: unknown): T => part as T; new Checkout(as<Warehouse>({ /*!*/ship: vi.fn() }));`,
    'a member added later': `const w = {} as Warehouse; (w as any)./*!*/ship = vi.fn(); (w as any).ship.mockReturnValue(1);`,
    'a class': `class Fake { /*!*/ship() {} close() {} } new Checkout(new Fake() as any);`,
    'a stubbed static result': `vi.spyOn(Warehouse, 'connect').mockReturnValue({ /*!*/ship: vi.fn() } as any);`,
    'a double put in a private field': `(new Checkout(new Warehouse()) as any).warehouse = { /*!*/ship: vi.fn() };`,
    'data alone, for a class': `new Checkout({ /*!*/town: 'York' } as any);`,
    'a variable reused by two tests': `let d: any;
    it('a', () => { d = { /*!*/charge: vi.fn() }; new Checkout(d); });
    it('b', () => { d = { charge: vi.fn() }; pay(d); });`,
    providers: `keep([{ provide: Warehouse, useValue: { /*!*/ship: vi.fn() } }]);
    keep({ provide: Warehouse, useClass: class { /*!*/pack() {} } });
    keep({ provide: Warehouse, useFactory: vi.fn(() => ({ /*!*/wrap: vi.fn() })) });
    declare const bed: any;
    bed.overrideProvider(Warehouse).useValue({ /*!*/seal: vi.fn() });
    bed.overrideProvider(Warehouse, { useValue: { /*!*/weigh: vi.fn() } });`,
    tokens: `import { GATEWAY } from '../src/tokens'; keep({ provide: GATEWAY, useValue: { /*!*/settle: vi.fn() } });
    keep({ provide: 'GATEWAY', useValue: { anything: vi.fn() } });`,
    'mock-extended': `import { mock } from 'vitest-mock-extended';
    mock<Warehouse>({ /*!*/ship: vi.fn() } as any); (mock<Warehouse>() as any)./*!*/pack.mockReturnValue(1);`,
    'inside a module factory': `vi.mock('../src/warehouse', () => {
    const Warehouse = vi.fn(function (this: any) { this./*!*/ship = vi.fn(); this.close = vi.fn(); });
    Warehouse.prototype./*!*/pack = vi.fn();
    return { Warehouse };
  });`,
    bookkeeping: `const w = { seen: [] as string[], _id: 1, flush: vi.fn(), reset() {}, close() { this.seen.push('x'); } };
    new Checkout(w as any); w.reset(); w.flush();`,
    'stubbing is no bookkeeping': `const w = { /*!*/ship: vi.fn() }; new Checkout(w as any);
    w.ship.mockReturnValue(1); vi.mocked(w.ship).mockClear(); expect(w.ship.mock.calls).toEqual([]);`,
    'a handle on an inner mock': `const onClose = vi.fn(); const w = { close: onClose, onClose }; new Checkout(w as any); w.onClose.mockClear();`,
    'two roles': `const d = { close: vi.fn(), charge: vi.fn(), /*!*/ship: vi.fn() }; new Checkout(d as any, d as any);`,
    'an untyped second destination': `const d = { close: vi.fn(), ship: vi.fn() }; new Checkout(d as any); keep(d);`,
    'a Pick parameter': `shut({ close: vi.fn(), lock: vi.fn(), /*!*/ship: vi.fn() } as any);`,
    'a real base': `import { EventEmitter } from 'node:events'; class Fake extends EventEmitter { close() {} } new Checkout(new Fake() as any);`,
    'data cast to its type': `const item = { sku: 'a', /*!*/colour: 'red' } as unknown as Item;`,
    'input with a look-alike field': `new Warehouse().restock({ /*!*/labels: 'Jam' } as any);`,
    'plain input data': `new Warehouse().restock({ sku: 'a', colour: 'red' } as any);`,
  },
);

const helpers = {
  'tests/doubles.ts': `import { vi } from 'vitest';
    export { vi as mocker };
    export const loose = () => ({
      ship: vi.fn(),
    });
    export const both = () => ({ close: vi.fn(), charge: vi.fn() });
    export const cast = () => ({ ship: vi.fn() }) as unknown as import('../src/warehouse').Warehouse;`,
  'tests/all.ts': `export * from 'vitest';`,
  'tests/gateway.test.ts': `import { pay } from '../src/checkout'; import { both } from './doubles'; pay(both() as any);`,
};

ruleCases(
  rule,
  'helper files',
  { header: PLAIN, files: helpers },
  {
    'a link made in the test': {
      code: `import { loose } from './doubles'; new Checkout(/*!*/loose() as any);`,
      says: ['It is written in tests/doubles.ts:4.'],
    },
    'a link made in the helper is reported there': `import { cast } from './doubles'; new Checkout(cast());`,
    'a role in another test file': `import { both } from './doubles'; new Checkout(both() as any);`,
    're-exports of the framework': `import { mocker } from './doubles'; import { vi } from './all';
    mocker.spyOn(new Warehouse() as any, /*!*/'ship'); vi.spyOn(new Warehouse() as any, /*!*/'pack');`,
  },
);

ruleCases(
  rule,
  'frameworks',
  { header: PLAIN, options: { unread: true } },
  {
    'a Vitest namespace': `import * as v from 'vitest'; const { spyOn } = v.vitest; spyOn(new Warehouse() as any, /*!*/'ship');`,
    'untyped Jest globals': `let w: jest.Mocked<Warehouse>; w = { /*!*/ship: jest.fn() } as any;`,
    '@jest/globals': `import { jest as j } from '@jest/globals'; j.replaceProperty(new Warehouse() as any, /*!*/'town', 'York');`,
    Sinon: `import * as sinon from 'sinon'; let box: sinon.SinonSandbox; beforeEach(() => { box = sinon.createSandbox(); });
    it('x', () => {
      box.stub(new Warehouse() as any, /*!*/'ship');
      box.replace(new Warehouse() as any, /*!*/'pack', sinon.fake());
      const m = box.mock(new Warehouse()); m.expects(/*!*/'wrap');
      box.createStubInstance(Warehouse, { /*!*/seal: 1, total: 2 } as any);
    });`,
    'a sandbox in a bag of options': `import type { SinonSandbox } from 'sinon';
      export function stubAll(options: { box: SinonSandbox; w: Warehouse }) { const { box, w } = options; box.stub(w as any, /*!*/'ship'); }`,
    'node:test': `import test from 'node:test'; test('x', async (t) => { await t.test('y', ({ mock }) => { mock.getter(new Warehouse() as any, /*!*/'town'); }); });`,
    Jasmine: {
      code: `new Checkout(jasmine.createSpyObj('W', ['close', /*!*/'ship']));
      new Checkout(jasmine.createSpyObj({ /*!*/pack: 1 }, [/*!*/'town']));
      new Checkout(jasmine.createSpyObj('W', ['']));
      new Checkout(jasmine.createSpyObj('W', ['-']));
      spyOnProperty(new Warehouse() as any, /*!*/'area');`,
    },
    Bun: `import { spyOn, mock } from 'bun:test'; spyOn(new Warehouse() as any, /*!*/'ship'); new Checkout({ /*!*/pack: mock() } as any);`,
    'JavaScript with require': {
      ending: 'test.js',
      code: `const sinon = require('sinon'); sinon.stub(new Warehouse(), /*!*/'ship'); new Checkout({ /*!*/pack() {} });`,
    },
    "Mocha's context": {
      ending: 'test.js',
      code: `beforeEach(function () { this.w = { /*!*/ship: sinon.stub() }; }); it('x', function () { new Checkout(this.w); });`,
    },
    JSX: {
      ending: 'test.tsx',
      code: `import { Panel } from '../src/panel'; <Panel warehouse={{ /*!*/ship: vi.fn() } as any} />;`,
    },
    'the runtime helper': {
      ending: 'test.js',
      code: `import { assertReceived, fake, fakeClass, spy, stub } from 'eslint-plugin-safe-doubles/runtime';
      const w = fake(Warehouse, { total: 1, /*!*/ship: 2 }, { fields: { /*!*/town: 'York' } });
      stub(w)./*!*/pack('a').returns(1);
      assertReceived(w)./*!*/wrap();
      stub(w).openings().returns(1);
      fakeClass(Warehouse, { /*!*/close: 1 });
      spy(new Warehouse(), 'close', /*!*/'seal');`,
    },
  },
);
