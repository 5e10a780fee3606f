import { ruleCases } from '../support/rule-cases';

const RULE = 'no-bypassed-double';

const files = {
  'src/dock/index.ts':
    "export * from './crane'; export { tally as count } from './tally'; export { radio } from './radio'; export * from './flag';",
  'src/dock/crane.ts': `export function hoist(tons: number) { return tons > 0; }
    export const lower = (tons: number) => tons;
    export class Winch { turn() { return 1; } }
    export function unload(tons: number) { return tons > 9 ? 0 : hoist(tons); }
    export const settle = (tons: number) => lower(tons);`,
  'src/dock/flag.tsx': 'export const Flag = () => <i />;',
  'src/quay.tsx': "import { Flag } from './dock/flag'; export const Quay = () => <p><Flag /></p>;",
  'src/dock/tally.ts': 'export const tally = () => 0;',
  'src/dock/radio.ts': 'export const radio = { call(text: string) { return text; } };',
  'src/berth.ts': `import { hoist, Winch } from './dock/crane'; import * as tallies from './dock/tally'; import { radio } from './dock/radio';
    export const moor = (tons: number) => { if (tons < 50) return hoist(tons); };
    export const total = () => tallies.tally();
    export const hail = (urgent: boolean) => urgent && radio.call('mayday');
    export const wind = () => new Winch().turn();`,
  'src/pilot.ts': "import { hoist } from './dock'; export const guide = (tons: number) => tons < 50 && hoist(tons);",
  'src/buoy.ts': `import { radio } from './dock/radio';
    const { call } = radio; const bound = radio.call.bind(radio);
    export const ping = (fog: boolean) => fog && call('ping'); export const pong = () => bound('pong');
    export const direct = (fog: boolean) => fog && radio.call('ping');
    export const later = (fog: boolean) => fog && queueMicrotask(() => {});
    export const ask = () => fetch('/tide');
    export const relay = (source: { read(): { depth: number } }) => { try { return source.read().depth; } catch { return 0; } };`,
  'src/lamp.ts': `export class Lamp { flash = this.blink.bind(this); blink() { return 1; } night(on: boolean) { return on && this.flash(); } day() { return this.blink(); } }`,
};

const header = `import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
  import * as berth from '../src/berth'; import * as buoy from '../src/buoy';`;
const BARREL = "import { count, hoist, radio, Winch } from '../src/dock';";
const CRANE = "import * as crane from '../src/dock/crane';";
const RADIO = "import { radio } from '../src/dock/radio';";

ruleCases(
  RULE,
  'a barrel that the code imports past',
  { header, files },
  {
    'a denial, though this test takes another branch': {
      code: `${BARREL} vi.mock('../src/dock', () => ({ hoist: vi.fn() }));
    it('x', () => { berth.moor(90); expect(/*!*/hoist).not.toHaveBeenCalled(); });`,
      says: [
        'src/berth.ts:1 imports `hoist` from `./dock/crane`, past the mock of `../src/dock`, so this assertion cannot fail',
      ],
      suggests: ["vi.mock('../src/dock/crane', () =>"],
    },
    'a renamed export, given a result in a hook': `${BARREL} vi.mock('../src/dock/index', () => ({ count: vi.fn() }));
    beforeEach(() => { vi.mocked(count)./*!*/mockReturnValue(7); }); it('x', () => { berth.total(); });`,
    'an automatic mock under a name of the test’s': `${BARREL} vi.mock('../src/dock'); const lifted = vi.mocked(hoist);
    it('x', () => { berth.moor(90); expect(/*!*/lifted).not.toHaveBeenCalled(); });`,
    'a component': {
      ending: 'test.tsx',
      code: `import { renderToString } from 'react-dom/server'; import { Quay } from '../src/quay';
    vi.mock('../src/dock', () => ({ /*!*/Flag: () => null })); it('x', () => { renderToString(<Quay />); });`,
    },
    'a result in the factory': `vi.mock('../src/dock', () => ({ /*!*/hoist: () => false })); it('x', () => { berth.moor(1); });`,
    'a class in the factory': `vi.mock('../src/dock', () => ({ /*!*/Winch: class { turn() { return 2; } } })); it('x', () => { berth.wind(); });`,
    'a member of an exported object': `${BARREL} vi.mock('../src/dock', () => ({ radio: { call: vi.fn() } }));
    it('x', () => { berth.hail(false); expect(/*!*/radio.call).toHaveBeenCalledTimes(0); });`,
    'a hoisted mock': `const mocks = vi.hoisted(() => ({ hoist: vi.fn() })); vi.mock('../src/dock', () => ({ hoist: mocks.hoist }));
    it('x', () => { berth.moor(90); expect(/*!*/mocks.hoist).not.toHaveBeenCalled(); });`,
    'a result and an assertion are one mistake': `${BARREL} vi.mock('../src/dock', () => ({ hoist: vi.fn() }));
    it('x', () => { vi.mocked(hoist).mockReturnValue(true); berth.moor(1); expect(/*!*/hoist).toHaveBeenCalled(); });`,
    'a spy on it': {
      code: `import * as dock from '../src/dock'; it('x', () => { const spy = vi.spyOn(dock, 'hoist'); berth.moor(90); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
      says: ['as imported from `./dock/crane`, where this spy is not'],
    },
    'other code gets the mock': `${BARREL} import { guide } from '../src/pilot'; vi.mock('../src/dock', () => ({ hoist: vi.fn(() => true) }));
    it('x', () => { berth.moor(90); guide(90); expect(hoist).not.toHaveBeenCalled(); }); it('y', () => { berth.moor(1); });`,
    'the leaf is mocked': `${BARREL} vi.mock('../src/dock/crane'); it('x', () => { berth.moor(90); expect(hoist).not.toHaveBeenCalled(); });`,
    'a bare mock that only isolates': `vi.mock('../src/dock', () => ({ hoist: vi.fn() })); it('x', () => { berth.moor(1); });`,
    'a denial that stands guard': `${BARREL} vi.mock('../src/dock', () => ({ hoist: vi.fn() })); it('x', () => { berth.total(); expect(hoist).not.toHaveBeenCalled(); });`,
  },
);

ruleCases(
  RULE,
  'a call that does not go through the double',
  { header, files },
  {
    'a spy on a function that its module calls': {
      code: `${CRANE} it('x', () => { const spy = vi.spyOn(crane, 'hoist'); crane.unload(20); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
      says: ['calls `hoist` inside its own module'],
    },
    'a result for it': `${CRANE} it('x', () => { vi.spyOn(crane, 'lower')./*!*/mockReturnValue(3); crane.settle(1); });`,
    'a partial mock of the module under test': `import { hoist, unload } from '../src/dock/crane';
    vi.mock('../src/dock/crane', async (original) => ({ ...(await original<object>()), hoist: vi.fn() }));
    it('x', () => { unload(20); expect(/*!*/hoist).not.toHaveBeenCalled(); });`,
    'another module gets the spy': `${CRANE} it('x', () => { const spy = vi.spyOn(crane, 'hoist'); berth.moor(90); crane.unload(20); expect(spy).not.toHaveBeenCalled(); });`,
    'a result that another test takes': `${CRANE} beforeEach(() => { vi.spyOn(crane, 'hoist').mockReturnValue(true); });
    it('x', () => { crane.unload(1); }); it('y', () => { berth.moor(1); });`,
    'a method that was taken off its object': {
      code: `${RADIO} it('x', () => { const spy = vi.spyOn(radio, 'call'); buoy.ping(false); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
      says: ['calls a copy of `call` that was taken before the spy was set'],
    },
    'a method that was bound': `${RADIO} it('x', () => { vi.spyOn(radio, 'call')./*!*/mockReturnValue('static'); buoy.pong(); });`,
    'a method that a constructor has bound': `import { Lamp } from '../src/lamp';
    it('x', () => { const lamp = new Lamp(); const spy = vi.spyOn(lamp, 'blink'); lamp.night(false); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
    'a spy that the constructor binds': `import { Lamp } from '../src/lamp';
    it('y', () => { const spy = vi.spyOn(Lamp.prototype, 'blink'); new Lamp().night(false); expect(spy).not.toHaveBeenCalled(); });`,
    'another instance': `import { Lamp } from '../src/lamp';
    it('x', () => { const spy = vi.spyOn(new Lamp(), 'blink'); new Lamp().day(); expect(spy).not.toHaveBeenCalled(); });`,
    'a call through the object': `${RADIO} it('x', () => { const spy = vi.spyOn(radio, 'call'); buoy.direct(false); expect(spy).not.toHaveBeenCalled(); });`,
    Sinon: `import sinon from 'sinon'; ${RADIO} it('x', () => { const stub = sinon.stub(radio, 'call'); buoy.ping(false); sinon.assert.notCalled(/*!*/stub); });`,
  },
);

ruleCases(
  RULE,
  'a module that is loaded after the spy',
  { header: `import { expect, it, vi } from 'vitest'; ${RADIO}`, files },
  {
    'takes the spy': `it('x', async () => { const spy = vi.spyOn(radio, 'call'); (await import('../src/buoy')).ping(false); expect(spy).not.toHaveBeenCalled(); });`,
  },
);

ruleCases(
  RULE,
  'a mock that comes too late',
  { header, files },
  {
    'in a test': {
      code: `it('x', () => { vi.doMock(/*!*/'../src/dock/crane', () => ({ hoist: () => false })); berth.moor(1); });`,
      says: ['has taken the real `hoist` before `../src/dock/crane` is mocked'],
    },
    'in a hook, with a denial': `const hoist = vi.fn(); beforeEach(() => { vi.doMock('../src/dock/crane', () => ({ hoist })); });
    it('x', () => { berth.moor(90); expect(/*!*/hoist).not.toHaveBeenCalled(); });`,
    'the code is loaded again': `it('x', async () => { vi.resetModules(); vi.doMock('../src/dock/crane', () => ({ hoist: () => false }));
    berth.moor(1); (await import('../src/berth')).moor(1); });`,
  },
);

ruleCases(
  RULE,
  'CommonJS under Jest',
  {
    header: "const store = require('../src/store.cjs'); const shop = require('../src/shop.cjs');",
    files: {
      'src/store.cjs':
        'function keep() {} function keepAll(all) { for (const each of all) keep(each); } module.exports = { keep, keepAll };',
      'src/shop.cjs':
        "const store = require('./store.cjs'); const { keep } = require('./store.cjs'); exports.sell = (on) => on && keep(); exports.buy = (on) => on && store.keep();",
    },
  },
  Object.fromEntries(
    Object.entries({
      'a loop that has no turn in this test':
        "const spy = jest.spyOn(store, 'keep'); store.keepAll([]); expect(/*!*/spy).not.toHaveBeenCalled();",
      'a name that was taken at load':
        "jest.spyOn(store, 'keep'); shop.sell(false); expect(/*!*/store.keep).not.toHaveBeenCalled();",
      'a call through the module':
        "jest.spyOn(store, 'keep'); shop.buy(false); expect(store.keep).not.toHaveBeenCalled();",
      'a mock inside a test':
        "jest.mock(/*!*/'../src/store.cjs', () => ({ keep: jest.fn().mockReturnValue(1) })); shop.buy(true);",
    }).map(([name, body]) => [name, { ending: 'test.cjs', code: `test('x', () => { ${body} });` }]),
  ),
);

const BUN = "import { expect, mock, test } from 'bun:test'; import { moor } from '../src/berth';";
ruleCases(
  RULE,
  'under Bun',
  { header: BUN, files },
  {
    'an import that is used later is patched': `const hoist = mock(() => true); mock.module('../src/dock/crane', () => ({ hoist }));
    test('x', () => { moor(90); expect(hoist).not.toHaveBeenCalled(); });`,
  },
);

const SOURCE = 'const source = { read: vi.fn()./*!*/mockReturnValue({ depth: 9 }) };';
const unmarked = (code: string) => code.replaceAll('/*!*/', '');

ruleCases(
  RULE,
  'what a hook takes away',
  { header, files },
  {
    'a spy, from the second test on': {
      code: `${RADIO} const spy = vi.spyOn(radio, 'call'); afterEach(() => { vi.restoreAllMocks(); });
    it('x', () => { buoy.direct(false); expect(spy).not.toHaveBeenCalled(); });
    it('y', () => { buoy.direct(false); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
      says: ['`restoreAllMocks` at tests/case-0.test.ts:3 has taken the double of `spy` away before this test'],
    },
    'a spy with a result, so that the real one runs': `${RADIO} beforeAll(() => { /*!*/vi.spyOn(radio, 'call').mockReturnValue('static'); });
    beforeEach(() => { vi.restoreAllMocks(); }); it('x', () => { buoy.direct(true); });`,
    'a global': `/*!*/vi.stubGlobal('fetch', async () => ({})); afterEach(() => { vi.unstubAllGlobals(); });
    it('x', () => { buoy.ask(); }); it('y', () => { buoy.ask(); });`,
    'a result, before every test': `${SOURCE} beforeEach(() => { vi.resetAllMocks(); }); it('x', () => { buoy.relay(source); });`,
    'a result, after the first': `${SOURCE} afterEach(() => { vi.resetAllMocks(); }); it('x', () => { buoy.relay(source); }); it('y', () => { buoy.relay(source); });`,
    'a result that is given again': `${unmarked(SOURCE)} beforeEach(() => { vi.resetAllMocks(); source.read.mockReturnValue({ depth: 1 }); }); it('x', () => { buoy.relay(source); });`,
    'a spy that is set again': `${RADIO} let spy = vi.spyOn(radio, 'call'); beforeEach(() => { vi.restoreAllMocks(); spy = vi.spyOn(radio, 'call'); });
    it('x', () => { buoy.direct(false); expect(spy).not.toHaveBeenCalled(); });`,
    'a spy that a later suite sets again': `${RADIO} let spy = vi.spyOn(radio, 'call'); describe('a', () => { afterEach(() => { vi.restoreAllMocks(); }); it('x', () => {}); });
    describe('b', () => { beforeAll(() => { spy = vi.spyOn(radio, 'call'); }); it('y', () => { buoy.direct(false); expect(spy).not.toHaveBeenCalled(); }); });`,
    'tests that run side by side': `${RADIO} const spy = vi.spyOn(radio, 'call'); afterEach(() => { vi.restoreAllMocks(); });
    it.concurrent('x', () => {}); it.concurrent('y', () => { buoy.direct(false); expect(spy).not.toHaveBeenCalled(); });`,
    'a suite that wants the real thing': `${RADIO} vi.spyOn(radio, 'call').mockReturnValue('static');
    describe('real', () => { beforeEach(() => { vi.restoreAllMocks(); }); it('x', () => { buoy.direct(true); }); });`,
    'clearing keeps results': `${unmarked(SOURCE)} beforeEach(() => { vi.clearAllMocks(); }); it('x', () => { buoy.relay(source); });`,
    'an earlier test that is skipped': `${RADIO} const spy = vi.spyOn(radio, 'call'); afterEach(() => { vi.restoreAllMocks(); });
    it.skip('x', () => {}); it('y', () => { buoy.direct(false); expect(spy).not.toHaveBeenCalled(); });`,
  },
);

ruleCases(
  RULE,
  'what the options take away',
  {
    header,
    files: { ...files, 'vitest.config.ts': 'export default { test: { restoreMocks: true, unstubGlobals: true } };' },
  },
  {
    'a spy': `${RADIO} const spy = vi.spyOn(radio, 'call'); it('x', () => { buoy.direct(false); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
    'a global': `const later = vi.fn(); beforeAll(() => { vi.stubGlobal('queueMicrotask', later); });
    it('x', () => { buoy.later(false); expect(/*!*/later).not.toHaveBeenCalled(); });`,
    'a global that is stubbed again': `const later = vi.fn(); vi.stubGlobal('queueMicrotask', later); beforeEach(() => { vi.stubGlobal('queueMicrotask', later); });
    it('x', () => { buoy.later(false); expect(later).not.toHaveBeenCalled(); });`,
    'restoring leaves a plain mock alone, from Vitest 4 on': `${unmarked(SOURCE)} it('x', () => { buoy.relay(source); });`,
  },
);

ruleCases(
  RULE,
  'what a setup file takes away',
  {
    header,
    files: {
      ...files,
      'vitest.config.ts': "export default { test: { setupFiles: ['./prepare.ts'] } };",
      'prepare.ts': "import { beforeEach, vi } from 'vitest'; beforeEach(() => { vi.restoreAllMocks(); });",
    },
  },
  {
    'a spy': `${RADIO} const spy = vi.spyOn(radio, 'call'); it('x', () => { buoy.direct(false); expect(/*!*/spy).not.toHaveBeenCalled(); });`,
  },
);

for (const [runner, version, option, wipesFirst, wipesTold] of [
  ['vitest', 3, 'restoreMocks', false, true],
  ['vitest', 3, 'mockReset', false, true],
  ['vitest', 5, 'mockReset', false, true],
  ['vitest', 5, 'restoreMocks', false, false],
  ['jest', 29, 'resetMocks', true, true],
  ['jest', 29, 'restoreMocks', false, false],
  ['jest', 30, 'resetMocks', true, true],
  ['jest', 30, 'restoreMocks', false, false],
] as const) {
  const api = runner === 'jest' ? 'jest' : 'vi';
  const config =
    runner === 'jest' ? `export default { ${option}: true };` : `export default { test: { ${option}: true } };`;
  const mark = (isWiped: boolean) => (isWiped ? '/*!*/' : '');
  const test = "it('x', () => { relay({ read }); });";
  ruleCases(
    RULE,
    `${option} in ${runner} ${version}`,
    {
      header: `import { it, ${api} } from '${runner === 'jest' ? '@jest/globals' : runner}'; import { relay } from '../src/buoy';`,
      files: {
        ...files,
        [`${runner}.config.mjs`]: config,
        'package.json': JSON.stringify({ devDependencies: { [runner]: `^${version}.0.0` } }),
      },
    },
    {
      'what a mock is made with': `const read = ${mark(wipesFirst)}${api}.fn(() => ({ depth: 9 })); ${test}`,
      'what it is told later': `const read = ${api}.fn<() => any>().${mark(wipesTold)}mockReturnValue({ depth: 9 }); ${test}`,
    },
  );
}
