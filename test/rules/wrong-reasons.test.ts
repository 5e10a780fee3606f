import { ruleCases } from '../support/rule-cases';

// Tests that pass for the wrong reason, by the rule that reports each kind.

const files = {
  'src/vault.ts': `export interface Key { cut: string } export interface Box { row: number }
    export interface Vault {
      inTurn<T>(work: () => Promise<T>): Promise<T>;
      onOpen(listener: () => void): void;
      release(amount: number): void;
      note(text: string, detail?: unknown): void;
      fit(key: Key, box: Box): void;
      audit(): Promise<{ ok: boolean }>;
      isSealed(): Promise<boolean>;
      balance(branch: number, account: string): number;
      watch(onMove: (row: number, remark?: string) => void): void;
      halt(): never;
    }
    export const pay = async (vault: Vault, amount: number) => vault.inTurn(async () => { if (amount > 0) vault.release(amount); });
    export const payOnOpen = (vault: Vault) => vault.onOpen(() => vault.release(1));
    export const payBoth = async (vault: Vault, amount: number) => { await pay(vault, amount); if (amount > 9) vault.release(1); };
    export const warn = (vault: Vault, late: boolean, error: unknown) => { if (late) vault.note('late', error); };
    export const stamp = (vault: Vault, late: boolean) => { if (late) vault.note('stamped', { by: 'clerk', twice: true }); };
    export const blank = (vault: Vault, late: boolean) => { if (late) vault.note('blank', null); };
    export const open = (vault: Vault, key: Key, box: Box) => box.row > 0 && vault.fit(key, box);
    export async function close(vault: Vault, due: number) { try { const { ok } = await vault.audit(); if (ok && due > 0) vault.release(due); } catch {} }
    export async function tidy(vault: Vault, due: number) { try { (await vault.audit()).ok; } catch {} if (due > 0) vault.release(due); }
    export function enter(vault: Vault) { const sealed = vault.isSealed(); return !sealed ? 'in' : 'out'; }
    export async function knock(vault: Vault) { return (await vault.isSealed()) ? 'out' : 'in'; }
    export const owed = (vault: Vault) => vault.balance(3, 'a-1');
    export const track = (vault: Vault, log: (row: unknown) => void) => vault.watch((row) => log(row));
    export const owedAt = (vault: Vault, branch: number) => vault.balance(branch, 'a-1');
    export function start(media: { play(): Promise<void> }) { const playing = media.play(); if (playing) playing.catch(() => {}); }
    export const stop = (vault: Vault) => { vault.halt(); };`,
  'src/rates.ts': `export async function rates() { return { daily: [1], weekly: [2] }; } export const rate = (days: number) => days * 2;`,
  'src/facade.ts': "export { rate } from './rates';",
  'src/quote.ts': `import { rate, rates } from './rates';
    export const double = (days: number) => 2 * rate(days);
    export const cheapest = async () => ((await rates()) as any).items[0];
    export const either = async () => { const all: any = await rates(); return all.items ?? all.daily; };
    interface Page { rows: { id: number }[]; total: number }
    export async function rows() { const page: Page = await (await fetch('/rows')).json(); return page.rows ?? []; }
    export async function checkedRows() { const page: Page = await (await fetch('/rows')).json(); return Array.isArray(page) ? page : page.rows; }
    export async function ids() { try { return ((await (await fetch('/ids')).json()) as number[]).map(String); } catch { return []; } }`,
};
const header = `import { beforeEach, expect, it, vi } from 'vitest'; import * as V from '../src/vault'; import * as Q from '../src/quote';`;
const setting = { header, files };
const inTest = (vault: string, body: string) =>
  `it('x', async () => { const vault = ${vault} as any as V.Vault; ${body} });`;
const RATES = "import { rate } from '../src/rates'; vi.mock('../src/rates');";

ruleCases('no-detached-double', 'a test of its own mock', setting, {
  'the result comes straight back': {
    code: `${RATES} it('x', () => { vi.mocked(rate).mockReturnValue(4); const got = rate(2); /*!*/expect(got).toBe(4); expect(rate).toHaveBeenCalledWith(2); });`,
    says: ['calls its own mock of `rate` and runs no production code'],
  },
  'a spy on the subject': `import { Warehouse } from '../src/warehouse'; let w: any; beforeEach(() => { w = new Warehouse(); });
    it('x', async () => { vi.spyOn(w, 'close').mockResolvedValue({ n: 1 }); /*!*/expect((await w.close()).n).toBe(1); });`,
  'a rejection': `it('x', async () => { const f = vi.fn().mockRejectedValue(new Error('no')); await /*!*/expect(f()).rejects.toThrow('no'); });`,
  'production code runs too': `${RATES} it('x', () => { vi.mocked(rate).mockReturnValue(4); expect(rate(2)).toBe(4); Q.double(2); });`,
  'it is reached through production code': `import * as real from '../src/rates'; import { rate } from '../src/facade'; vi.mock('../src/rates');
    it('x', () => { vi.mocked(real.rate).mockReturnValue(4); expect(rate(2)).toBe(4); });`,
  'something else is asserted on too': `${RATES} it('x', () => { vi.mocked(rate).mockReturnValue(4); expect(rate(2)).toBe(4); expect(V.pay).toBeDefined(); });`,
  'a function of the file is between': `const twice = (f: any) => { f(); f(); }; it('x', () => { const f = vi.fn(); twice(f); expect(f).toHaveBeenCalledTimes(2); });`,
  'it only counts its own call': `it('x', () => { const f = vi.fn(); f(); /*!*/expect(f).toHaveBeenCalled(); });`,
  'a library is between': `import { promisify } from 'node:util'; it('x', async () => { const f = vi.fn((done) => done(null, 1)); await promisify(f)(); expect(f).toHaveBeenCalled(); });`,
});

ruleCases('no-detached-double', 'a callback that never runs', setting, {
  'the original must run it for its result': {
    code: inTest(
      '{ inTurn: vi.fn(), release: vi.fn() }',
      'await V.pay(vault, 0); expect(/*!*/vault.release).not.toHaveBeenCalled();',
    ),
    says: ['is in the callback that src/vault.ts:14 gives to `inTurn`'],
  },
  'a double with a result': inTest(
    '{ inTurn: vi.fn().mockResolvedValue(1), release: vi.fn() }',
    'await V.pay(vault, 0); expect(/*!*/vault.release).not.toHaveBeenCalled();',
  ),
  'a plain function': inTest(
    '{ inTurn: async () => {}, release: vi.fn() }',
    'await V.pay(vault, 0); expect(/*!*/vault.release).not.toHaveBeenCalled();',
  ),
  'a double that refuses': inTest(
    '{ inTurn: vi.fn().mockResolvedValue(null), release: vi.fn() }',
    'await V.pay(vault, 5); expect(vault.release).not.toHaveBeenCalled();',
  ),
  'a double that runs it': inTest(
    '{ inTurn: vi.fn((work) => work()), release: vi.fn() }',
    'await V.pay(vault, 0); expect(vault.release).not.toHaveBeenCalled();',
  ),
  'a listener': inTest(
    '{ onOpen: vi.fn(), release: vi.fn() }',
    'V.payOnOpen(vault); expect(vault.release).not.toHaveBeenCalled();',
  ),
  'another call lies outside': inTest(
    '{ inTurn: vi.fn(), release: vi.fn() }',
    'await V.payBoth(vault, 0); expect(vault.release).not.toHaveBeenCalled();',
  ),
  'the test runs it': inTest(
    '{ inTurn: vi.fn(), release: vi.fn() }',
    'await V.pay(vault, 0); await (vault.inTurn as any).mock.calls[0][0](); expect(vault.release).not.toHaveBeenCalled();',
  ),
});

const NOTE = '{ note: vi.fn() }';
ruleCases('no-argument-mismatch', 'a denial that no call can match', setting, {
  'one argument too few': {
    code: inTest(NOTE, "V.warn(vault, false, 1); expect(vault.note).not./*!*/toHaveBeenCalledWith('late');"),
    says: ['has 2 arguments, not 1, so no call can match'],
  },
  'a key too few': inTest(
    NOTE,
    "V.stamp(vault, false); expect(vault.note).not./*!*/toHaveBeenCalledWith('stamped', { by: 'clerk' });",
  ),
  'anything for null': {
    code: inTest(
      NOTE,
      "V.blank(vault, false); expect(vault.note).not./*!*/toHaveBeenCalledWith('blank', expect.anything());",
    ),
    suggests: ["toHaveBeenCalledWith('blank', null)"],
  },
  'swapped objects': {
    code: `const key: V.Key = { cut: 'a' }; const box: V.Box = { row: 0 }; ${inTest('{ fit: vi.fn() }', 'V.open(vault, key, box); expect(vault.fit).not./*!*/toHaveBeenCalledWith(box, key);')}`,
    suggests: ['toHaveBeenCalledWith(key, box)'],
  },
  'it could match': inTest(
    NOTE,
    "V.warn(vault, false, 1); expect(vault.note).not.toHaveBeenCalledWith('late', expect.anything());",
  ),
  'a text that the code no longer has': inTest(
    NOTE,
    "V.warn(vault, false, 1); expect(vault.note).not.toHaveBeenCalledWith('tardy');",
  ),
  'the call is made, in its other form': inTest(
    NOTE,
    "V.warn(vault, true, 1); expect(vault.note).not.toHaveBeenCalledWith('late');",
  ),
  'Sinon compares leading arguments': `import sinon from 'sinon'; ${inTest('{ note: sinon.stub() }', "V.warn(vault, false, 1); sinon.assert.neverCalledWith(vault.note as any, 'late');")}`,
});

ruleCases('no-argument-mismatch', 'what a stub takes and passes', setting, {
  'it compares a number with a text': {
    code: inTest("{ balance: (/*!*/account: any) => (account === 'a-1' ? 5 : 0) }", 'V.owed(vault);'),
    says: ['passes `number` as `account`'],
  },
  'it calls a method of a text on a number': inTest(
    "{ balance: vi.fn((/*!*/account) => account.startsWith('a') ? 5 : 0) }",
    'V.owed(vault);',
  ),
  'it is declared for the next argument': inTest(
    "{ balance: (/*!*/account: string) => ['a-1'].indexOf(account) }",
    'V.owed(vault);',
  ),
  'it takes a number apart': {
    code: inTest('{ balance: (/*!*/{ account }: any) => account }', 'V.owed(vault);'),
    says: ['passes `number` as `{ … }`'],
  },
  'the test forces in what it expects': inTest(
    "{ balance: (branch: any) => (branch === '3' ? 5 : 0) }",
    "V.owedAt(vault, '3' as any);",
  ),
  'it gives a function a member': inTest(
    '{ watch: (onMove: any) => { onMove.cancel = vi.fn(); onMove.cancel(); } }',
    'V.track(vault, vi.fn());',
  ),
  'it checks first': inTest(
    "{ balance: (first: any) => (typeof first === 'string' && first === 'a-1' ? 5 : 0) }",
    'V.owed(vault);',
  ),
  'it takes the right one': inTest(
    "{ balance: (_: any, account: any) => (account === 'a-1' ? 5 : 0) }",
    'V.owed(vault);',
  ),
  'it calls back in the old order': {
    code: inTest("{ watch: (onMove: any) => onMove(/*!*/'moved') }", 'V.track(vault, vi.fn());'),
    says: ['gets `number` as `row`, never `"moved"`'],
  },
  'it calls back rightly': inTest("{ watch: (onMove: any) => onMove(1, 'moved') }", 'V.track(vault, vi.fn());'),
});

const fetching = (response: string, call: string) =>
  `it('x', async () => { vi.stubGlobal('fetch', vi.fn().mockResolvedValue(${response})); await Q.${call}(); });`;
const ratesGive = (result: string, call: string) =>
  `vi.mock('../src/rates', () => ({ rates: async () => ${result} })); it('x', async () => { await Q.${call}(); });`;

ruleCases('no-return-mismatch', 'a double that hides a bug', setting, {
  'a promise that is not awaited': {
    code: inTest('{ isSealed: () => /*!*/false }', 'V.enter(vault);'),
    says: ['uses the result without awaiting it'],
  },
  'code that asks whether there is a promise': `it('x', () => { V.start({ play: () => undefined } as any); });`,
  'a promise that is': inTest('{ isSealed: () => false }', 'await V.knock(vault);'),
  'a bare mock that cuts off the denied call': {
    code: inTest(
      '{ audit: /*!*/vi.fn(), release: vi.fn() }',
      'await V.close(vault, 0); expect(vault.release).not.toHaveBeenCalled();',
    ),
    says: ['never gets to the call that line 2 is about'],
  },
  'the call comes after the catch': inTest(
    '{ audit: vi.fn(), release: vi.fn() }',
    'await V.tidy(vault, 0); expect(vault.release).not.toHaveBeenCalled();',
  ),
  'a shape that only the stub has': {
    code: ratesGive('/*!*/({ items: [1] })', 'cheapest'),
    says: ['is never a value with `items`'],
  },
  'code that takes either shape': ratesGive('({ items: [1] })', 'either'),
  'a body without its wrapper': {
    code: fetching('{ json: async () => /*!*/[{ id: 1 }] }', 'rows'),
    says: ['reads this body as `Page`'],
  },
  'a body with a wrapper too many': fetching(
    'new Response(JSON.stringify(/*!*/{ data: { rows: [{ id: 1 }] } }))',
    'rows',
  ),
  'a list in a wrapper': fetching('Response.json(/*!*/{ ids: [1] })', 'ids'),
  'a body that is broken on purpose': fetching("{ json: async () => ({ error: 'down' }) }", 'rows'),
  'code that checks the body': fetching('{ json: async () => [{ id: 1 }] }', 'checkedRows'),
  'a function that never returns': inTest('{ halt: vi.fn() }', 'V.stop(vault);'),
});

ruleCases(
  'no-return-mismatch',
  'with `nullish`',
  { ...setting, options: { nullish: true } },
  {
    'a function that never returns': {
      code: inTest('{ halt: /*!*/vi.fn() }', 'V.stop(vault);'),
      says: ['never returns, but this mock does'],
    },
  },
);

ruleCases('no-missing-export', 'a spread that copies nothing', setting, {
  'the loader': {
    code: "vi.mock('../src/rates', (original) => ({ .../*!*/original, rates: vi.fn() }));",
    suggests: ['async (original) => ({ ...(await original<object>()), rates'],
  },
  'its promise': {
    code: "vi.mock('../src/rates', async () => { const actual = /*!*/vi.importActual<object>('../src/rates'); return { ...actual }; });",
    suggests: ["(await vi.importActual<object>('../src/rates'))"],
  },
  'what it loads': "vi.mock('../src/rates', async (original) => ({ ...(await original<object>()) }));",
  'Jest loads at once':
    "import { jest } from '@jest/globals'; jest.mock('../src/rates', () => ({ ...jest.requireActual<object>('../src/rates') }));",
});
