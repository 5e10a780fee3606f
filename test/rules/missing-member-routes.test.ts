import { ruleCases } from '../support/rule-cases';

const files = {
  'src/pump.ts': `export class Pump { start() {} stop() {} level(): { litres: number; steady: boolean } { return { litres: 1, steady: true }; }
      static async connect() { return new Pump(); } }
    export const pump = new Pump(); export const PUMP = Symbol(); export const prime = () => {}; export const drain = () => {};`,
  'src/station.ts': `import { Inject, Injectable } from '@nestjs/common'; import { Pump, PUMP, pump, prime, drain } from './pump';
    @Injectable() export class Station { constructor(private readonly pump: Pump) {} close() { this.pump.stop(); } }
    @Injectable() export class Depot { @Inject() other: unknown; constructor(@Inject(PUMP) private readonly pump: Pump) {} close() { this.pump.stop(); } }
    export class Gauge { private pump!: Pump; read() { return this.pump.level(); } }
    export class Meter { private readonly own = new Pump(); readonly first = this.own.level(); }
    export const shared = () => pump.stop();
    export const connected = async () => (await Pump.connect()).stop();
    export function quietly(given: Pump) { try { given.start(); given.stop(); } catch { return false; } return true; }
    export function loudly(given: Pump) { try { given.stop(); } catch (error) { throw new Error(String(error)); } }
    export async function later(given: Pump) { return Promise.resolve().then(() => given.stop()).catch(() => false); }
    export function when(given: Pump, hot: boolean) { if (hot) given.stop(); }
    export function afterCheck(given: Pump) { if (!given.level()) return; given.stop(); }
    export function sometimes(given: Pump) { if (Math.random()) given.stop(); }
    export function carefully(given: Pump) { if (Math.random() && typeof given.stop === 'function') given.stop(); }
    export const summary = (given: Pump) => { const { litres, steady } = given.level(); return { litres, steady }; };
    export const names = (all: string[]) => { try { return all.map(String); } catch { return []; } };
    export class Shift { private turn = 0; constructor(private pump: Pump) {}
      end() { const mine = ++this.turn; if (mine === this.turn) this.pump.stop(); }
      endLate() { while (Math.random()) this.turn++; if (this.turn < 2) this.pump.stop(); }
      endSecond() { if (this.turn++ === 1) this.pump.stop(); } }
    export const run = (job: { pump: Pump; hot: boolean }) => when(job.pump, job.hot);
    export const service = () => { prime(); if (Math.random()) drain(); };`,
  'src/eager.ts': `import { pump } from './pump'; class Starter { constructor() { pump.stop(); } } export default new Starter();`,
  'src/dial.tsx': `import { createContext, useContext, useEffect } from 'react'; import type { Pump } from './pump';
    export const Pumps = createContext<Pump | null>(null);
    export const Dial = ({ pump }: { pump: Pump }) => <b onClick={() => pump.start()}>{pump.level().litres}</b>;
    export function Lever() { const pump = useContext(Pumps)!; useEffect(() => pump.start()); pump.stop(); return null; }`,
  'tests/pumps.ts': `import { vi } from 'vitest'; export const startOnly = () => ({ start: vi.fn() });`,
};
const header = `import { beforeEach, expect, it, vi } from 'vitest'; import { Test } from '@nestjs/testing';
import { Pump, PUMP } from '../src/pump'; import * as code from '../src/station';`;
const setting = { header, files, compilerOptions: { experimentalDecorators: true } };
const PARTIAL = '/*!*/{ start: vi.fn() }';
const test = (body: string) => `it('x', async () => { ${body} });`;
const REACT = `import { renderToString } from 'react-dom/server'; import { Dial, Lever, Pumps } from '../src/dial';`;

ruleCases('no-missing-member', 'every way to the code', setting, {
  'a field that the test sets': test(`const gauge = new code.Gauge(); (gauge as any).pump = ${PARTIAL}; gauge.read();`),
  'a provider': test(
    `const module = await Test.createTestingModule({ providers: [code.Station, { provide: Pump, useValue: ${PARTIAL} }] }).compile(); module.get(code.Station).close();`,
  ),
  'an override of a token': test(
    `const module = await Test.createTestingModule({ providers: [code.Depot] }).overrideProvider(PUMP).useFactory({ factory: () => (${PARTIAL}) }).compile(); module.get(code.Depot).close();`,
  ),
  'a member of a mocked export': `vi.mock('../src/pump', () => ({ pump: ${PARTIAL} })); ${test('code.shared();')}`,
  'a mocked class, in a field’s initialiser': `vi.mock('../src/pump', () => ({ Pump: /*!*/class { start() {} } })); ${test('new code.Meter();')}`,
  'a stubbed result': test(`vi.spyOn(Pump, 'connect').mockResolvedValue(${PARTIAL} as any); await code.connected();`),
  'code that runs while a module loads': `import '../src/eager'; vi.mock('../src/pump', () => ({ pump: ${PARTIAL} }));`,
  'a prop': {
    ending: 'test.tsx',
    code: `${REACT} ${test(`renderToString(<Dial pump={${PARTIAL} as any} />);`)}`,
    says: ['`level`'],
  },
  'a context': {
    ending: 'test.tsx',
    code: `${REACT} ${test(`renderToString(<Pumps.Provider value={/*!*/{ level() {} } as any}><Lever /></Pumps.Provider>);`)}`,
    says: ['`stop`'],
  },
  'a list of names': test(`code.loudly(/*!*/Object.fromEntries(['start'].map((name) => [name, vi.fn()])) as any);`),
  'a helper’s double, where it is handed over': `import { startOnly } from './pumps'; ${test('code.loudly(/*!*/startOnly() as any);')}`,
});

ruleCases('no-missing-member', 'what is sure', setting, {
  'a use behind a count that the object keeps': test(`new code.Shift(${PARTIAL} as any).end();`),
  'not where a loop may have counted on': test(`new code.Shift({ start: vi.fn() } as any).endLate();`),
  'not by the count after a postfix': test(`new code.Shift({ start: vi.fn() } as any).endSecond();`),
  'in a literal that is cast straight to the type, whose suggestion must still overlap it': {
    code: test(`const spy = vi.fn(); code.loudly(/*!*/{} as Pump); expect(spy).not.toBe(0);`),
    suggests: ['{ stop: vi.fn() as any } as Pump'],
  },
  'in a clone of a fixture': test(`code.run(structuredClone({ pump: /*!*/{} as Pump, hot: true }));`),
  'in a copy by way of JSON': test(`code.run(JSON.parse(JSON.stringify({ pump: /*!*/{} as Pump, hot: true })));`),
  'not in a copy that the test goes on to mend': test(
    `const job = structuredClone({ pump: {} as Pump, hot: true }); job.pump.stop = vi.fn(); code.run(job);`,
  ),
  'a failure that a catch hides': {
    code: test(`code.quietly(${PARTIAL} as any);`),
    says: ['inside a `try`, so the failure is swallowed.'],
  },
  'one that a promise’s catch hides': { code: test(`await code.later(${PARTIAL} as any);`), says: ['inside a `try`'] },
  'one that is thrown on': { code: test(`code.loudly(${PARTIAL} as any);`), says: ['which src/station.ts:9 calls.'] },
  'a branch that the arguments choose': test(
    `code.when({ start() {} } as any, false); code.when(${PARTIAL} as any, true);`,
  ),
  'a branch that a stub chooses': test(
    `code.afterCheck({ level: vi.fn() } as any); code.afterCheck(/*!*/{ level: vi.fn(() => ({})) } as any);`,
  ),
  'not after a stub has thrown': test(`code.quietly({ start: vi.fn(() => { throw new Error(); }) } as any);`),
  'not where the test expects a failure': test(`expect(() => code.loudly({ start() {} } as any)).toThrow();`),
  'not for data that is broken inside a try': test('code.names({} as any);'),
  'not for a member that a hook adds': `let pump: any; beforeEach(() => { pump = { start() {} }; }); beforeEach(() => { pump.stop = vi.fn(); }); ${test('code.loudly(pump);')}`,
  'not for one that an earlier test adds': `const pump: any = { start() {} }; ${test('pump.stop = vi.fn();')} ${test('code.loudly(pump);')}`,
  'not in a skipped test': `it.skip('x', () => { code.loudly({ start() {} } as any); });`,
  'not where the old name is the one mistake': test(`code.loudly({ halt: vi.fn() } as any);`),
  'not a possible use': test(`code.sometimes({ start() {} } as any);`),
});

ruleCases(
  'no-missing-member',
  "with when: 'used'",
  { ...setting, options: { when: 'used' } },
  {
    'a possible use': { code: test(`code.sometimes(${PARTIAL} as any);`), says: ['may call'] },
    'a field that a stubbed result lacks': {
      code: test(`code.summary({ level: () => (/*!*/{ litres: 1 }) } as any);`),
      says: ['`steady`'],
    },
    'not one that the code asks for first': test(`code.carefully({ start() {} } as any);`),
  },
);

ruleCases('no-missing-export', 'on the way from a test', setting, {
  'a sure use': {
    code: `vi.mock(/*!*/'../src/pump', () => ({ Pump: class {}, PUMP: 1 })); ${test('code.service();')}`,
    says: ['lacks `prime`'],
  },
  'not a possible one': `vi.mock('../src/pump', () => ({ Pump: class {}, PUMP: 1, prime() {} })); ${test('code.service();')}`,
});

const loader = (body: string) => ({
  'src/loader.ts': body,
  'src/cache.ts': 'export const cache = 1;',
  'src/middle.ts': "export { cache } from './cache';",
});
const MOCKS_CACHE = "import { vi } from 'vitest'; import '../src/loader';";
const cache = (mark: string) => `vi.mock(${mark}'../src/cache', () => ({ cache: 2 }));`;

ruleCases(
  'no-unloaded-mock',
  'imports',
  { header: MOCKS_CACHE, files: loader("import './middle'; import type { Item } from './warehouse';") },
  {
    'a module that is imported further on': cache(''),
    'one that only a mocked module imports': `${cache('/*!*/')} vi.mock('../src/middle', () => ({ cache: 3 }));`,
    'unless that mock loads its original': `${cache('')} vi.mock('../src/middle');`,
    'one that is imported only for a type': `vi.mock(/*!*/'../src/warehouse');`,
    'one that is named by import()': `vi.mock(import(/*!*/'../src/checkout'));`,
    'one that the test loads later': `vi.mock('../src/checkout'); await import('../src/checkout');`,
  },
);
ruleCases(
  'no-unloaded-mock',
  'an import that cannot be followed',
  { header: MOCKS_CACHE, files: loader('export const load = (name: string) => import(`./${name}`);') },
  {
    'may load anything': cache(''),
  },
);

ruleCases(
  'no-return-mismatch',
  'with throwForRejection',
  { ...setting, options: { throwForRejection: true } },
  {
    'an implementation that throws': `vi.spyOn(Pump, 'connect').mockImplementation(() => { /*!*/throw new Error(); });`,
    'a stub that throws': `import sinon from 'sinon'; sinon.stub(Pump, 'connect')./*!*/throws();`,
    'one that rejects, or whose original may throw': `vi.spyOn(Pump, 'connect').mockImplementation(async () => { throw new Error(); });
    vi.spyOn(new Pump(), 'stop').mockImplementation(() => { throw new Error(); });`,
  },
);
