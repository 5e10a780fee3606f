import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const files = {
  'src/desk.ts': `import type { Item, Warehouse } from './warehouse';
    declare const schema: { parse(raw: unknown): Item };
    const first = async (w: Warehouse) => (await w.findItem('a'))!;
    export const caption = async (w: Warehouse) => \`\${(await first(w)).label}!\`;
    export const noteOf = async (w: Warehouse) => (await first(w)).note ?? '';
    export const isSold = async (w: Warehouse) => (await first(w)).state === 'sold';
    export async function describeState(w: Warehouse) { switch ((await first(w)).state) { case 'sold': return 1; default: return 0; } }
    export const isThere = async (w: Warehouse) => ((await w.findItem('a')) ? 'yes' : 'no');
    export const parsed = async (w: Warehouse) => schema.parse(await w.findItem('a')).label;
    export const legacy = async (w: Warehouse) => ((await first(w)) as any).heading ?? (await first(w)).label;
    export const skus = async (w: Warehouse) => (await w.listItems()).map(({ sku }) => sku.toUpperCase());
    export const chained = (w: Warehouse) => w.listItems().then((items) => items.length);
    export const half = (w: Warehouse) => w.total() / 2;
    export function checked(w: Warehouse) { const total = w.total(); return typeof total === 'number' ? total / 2 : 0; }
    export const mayBuy = (w: Warehouse) => (w.reserve('a', 1) ? 'yes' : 'no');
    export const relay = (w: Warehouse, item: Item) => w.restock(item);
    export const order = (w: Warehouse) => w.page(1, 'up');
    export const halfWay = (w: Warehouse) => w.shut();
    export const tag = (item: Item, prefix: string) => (prefix ? prefix + item.label : item.label);
    export const shout = (item: Item, prefix: string) => prefix.toUpperCase() + item.label;
    export const run = (send: (words: string[]) => void, more: string[]) => send(['get', ...more]);
    export const notes = (w: Warehouse) => ['a'].forEach(w.close);`,
};
const header = `${VITEST}\nimport * as desk from '../src/desk';
const w = { findItem: vi.fn(), listItems: vi.fn(), total: vi.fn(), reserve: vi.fn(), restock: vi.fn(), page: vi.fn(), close: vi.fn() };`;
const given = (stub: string, use: string) => `it('x', async () => { w.${stub}; await desk.${use}(w as any); });`;
const finds = (item: string, use: string) => given(`findItem.mockResolvedValue(${item})`, use);

const copedWith = {
  'a value that is only tested for truth': finds('true', 'isThere'),
  'a value of which only an optional member is read': finds(`'jam'`, 'noteOf'),
  'a value that a guard turns away': given(`total.mockReturnValue('3')`, 'checked'),
  'a value that a default branch takes': finds(`{ state: 'lost' }`, 'describeState'),
  'a value that is only made into text': finds('{ label: 7 }', 'caption'),
  'data that goes to a schema': finds(`{ title: 'Jam' }`, 'parsed'),
  'a field that the code reads through a cast': finds(`{ heading: 'Jam' }`, 'legacy'),
};

ruleCases(
  'no-return-mismatch',
  'by default',
  { header, files },
  {
    'a field in place of one that the code reads': {
      code: finds(`{ sku: 'a', /*!*/title: 'Jam' }`, 'caption'),
      says: ['`Item` has no field `title`; src/desk.ts:4 reads `label`, which is undefined here.'],
      suggests: [`label: 'Jam'`, `{ sku: 'a' }`],
    },
    'an extra field, where nothing is lacking': finds(`{ label: 'Jam', colour: 'red' }`, 'caption'),
    'an extra field, where only an optional one is lacking': finds(`{ sku: 'a', colour: 'red' }`, 'noteOf'),
    'an extra field of another kind than the lacking one': finds(`{ sku: 'a', weight: 3 }`, 'caption'),
    'a misspelling that nothing reads': {
      code: finds(`{ /*!*/lable: 'Jam' }`, 'isThere'),
      says: ['Did you mean `label`?'],
    },
    'a value that is compared': {
      code: finds(`{ state: /*!*/'gone' }`, 'isSold'),
      says: ['src/desk.ts:6 compares it with `"sold"`'],
    },
    'a value that is computed with': {
      code: given(`total.mockReturnValue(/*!*/'3')`, 'half'),
      says: ['computes with it'],
    },
    'an object for a list': {
      code: given(`listItems.mockResolvedValue(/*!*/{ sku: 'a' })`, 'skus'),
      says: ['reads `map` from it'],
    },
    'a value deep in a list': given(`listItems.mockResolvedValue([{ sku: /*!*/1 }])`, 'skus'),
    'a promise that is always truthy': given(`reserve./*!*/mockResolvedValue(false)`, 'mayBuy'),
    'a plain value whose then is called': given(`listItems.mockReturnValue(/*!*/[])`, 'chained'),
    'a plain value that is awaited': given(`listItems.mockReturnValue([])`, 'skus'),
    'each test by its own calls': `${given(`total.mockReturnValue('3')`, 'checked')}\n${given(`total.mockReturnValue(/*!*/'3')`, 'half')}`,
    'a test that expects the failure': `it('x', async () => { w.listItems.mockResolvedValue(7); await expect(desk.skus(w as any)).rejects.toThrow(); });`,
    'a value that nothing reads': finds('{ label: 7, tags: 1, colour: 2 }', 'isThere'),
    ...copedWith,
  },
);

ruleCases(
  'no-return-mismatch',
  'with unread',
  { header, files, options: { unread: true } },
  {
    'what nothing reads': finds('{ label: /*!*/7, /*!*/colour: 2 }', 'isThere'),
    ...copedWith,
  },
);

ruleCases(
  'no-return-mismatch',
  'in a helper',
  {
    files: {
      ...files,
      'tests/user.test.ts': `import { it } from 'vitest'; import { caption } from '../src/desk'; import { labelled } from './case-0.mock'; it('x', () => caption(labelled()));`,
    },
  },
  {
    'by what the tests that use it do': {
      ending: 'mock.ts',
      code: `import type { Warehouse } from '../src/warehouse';
      export const labelled = () => ({ findItem: async () => ({ sku: 'a', /*!*/title: 'Jam' }) }) as unknown as Warehouse;`,
    },
  },
);

ruleCases(
  'no-nonexistent-member',
  'by default',
  { header, files },
  {
    'a method, whatever the code does': `new Checkout({ /*!*/ship: vi.fn() } as any);`,
    'a method that its caller still asks for, half-way through a rename': `desk.halfWay({ /*!*/shut: vi.fn() } as any);`,
    'a field that nothing reads': `new Checkout({ town: 'York', close() {} } as any);`,
    'a helper that the test declares': `interface Rigged extends Gateway { decline(): void } const g: Rigged = { charge: vi.fn(), refund: vi.fn(), decline() {} }; pay(g as any);`,
    'a real method that the test parks': `const real = new Warehouse() as any; real.kept = real.total; real.total = () => real.kept();`,
    'the rename that a sure use points to': {
      code: `pay({ /*!*/bill: vi.fn() } as any);`,
      suggests: ['charge: vi.fn()', '{}'],
    },
    'no rename to a like name that the code does not use': {
      code: `desk.half({ total: () => 1, /*!*/listAllItems: vi.fn() } as any);`,
      suggests: ['{ total: () => 1 }'],
    },
    'no rename for a name that is merely like another': {
      code: `new Checkout({ /*!*/dropItem: vi.fn() } as any);`,
      suggests: ['{}'],
    },
    'a helper that takes any object': `const make = (members: object) => new Checkout(members as any); make({ /*!*/ship: vi.fn() });`,
    'a helper that takes any record': `const make = (members: Record<string, unknown>) => new Checkout(members as any); make({ /*!*/ship: vi.fn() });`,
    'each of 2,000 calls of a helper': `const make = (members: object) => new Checkout(members as any);
    ${'make({ close: vi.fn() });\n'.repeat(1999)} make({ /*!*/ship: vi.fn() });`,
  },
);

ruleCases(
  'no-argument-mismatch',
  'by default',
  { header, files },
  {
    'an assertion that cannot fail': `new Checkout(w as any); expect(w.page).not.toHaveBeenCalledWith(1, /*!*/'left');`,
    'one about a list that the code spreads into': `const send = vi.fn(); desk.run(send, []); expect(send).not.toHaveBeenCalledWith(/*!*/'get');`,
    'one that no call site can meet': `desk.order(w as any); expect(w.page).toHaveBeenCalledWith(1, /*!*/'left');`,
    'one that only a stub elsewhere gives': `new Checkout(w as any); w.total.mockReturnValue('left'); desk.order(w as any); expect(w.page).toHaveBeenCalledWith(1, /*!*/'left');`,
    'one with no call site': `const spy = vi.spyOn(new Warehouse(), 'search'); expect(spy).toHaveBeenCalledWith(7);`,
    'a value from the test': `desk.relay(w as any, { colour: 'red' } as any); expect(w.restock).toHaveBeenCalledWith({ colour: 'red' }); expect(w.restock).not.toHaveBeenCalledWith({ colour: 'blue' });`,
  },
);

ruleCases(
  'no-arity-mismatch',
  'callers that add arguments',
  { header, files },
  {
    'a function that is passed by reference': `desk.notes(w as any); expect(w.close).toHaveBeenCalledWith('a', 0, ['a']);`,
    'one that is only called': `desk.half(w as any); expect(w.total).not.toHaveBeenCalledWith(/*!*/1);`,
  },
);

ruleCases(
  'require-interface-test',
  'by default',
  { header: VITEST },
  {
    'canned answers': `const id = 'a'; pay({ charge: async () => id, refund() { throw new Error(); } } as any);`,
    'forwarding to a mock': `const charge = vi.fn(); pay({ charge: (cents: number) => charge(cents) } as any);`,
    state: `const seen: number[] = []; pay(/*!*/{ async charge(cents: number) { seen.push(cents); return 'a'; } } as any);`,
    logic: `pay(/*!*/{ charge: async (cents: number) => (cents > 9 ? 'big' : 'small') } as any);`,
    'a class, even with canned answers': `class /*!*/Till { async charge() { return 'a'; } } pay(new Till() as any);`,
  },
);

const stopwatch = `export class Stopwatch {
  now() { return Date.now(); }
  laps() { return 3; }
  reset() {}
  elapsed() { return this.now() - 5; }
  report() { return { text: \`\${this.laps()} laps\` }; }
  isDone() { return this.laps() > 0 ? 'done' : 'running'; }
  restart() { this.reset(); }
}`;
const timing = (body: string) => `it('x', () => { const s = new Stopwatch(); ${body} });`;

ruleCases(
  'no-stubbed-subject',
  'by default',
  { header: `${VITEST}\nimport { Stopwatch } from '../src/stopwatch';`, files: { 'src/stopwatch.ts': stopwatch } },
  {
    'a value that shows in the result': timing(
      `vi.spyOn(s, /*!*/'laps').mockReturnValue(2); expect(s.report()).toEqual({ text: '2 laps' });`,
    ),
    'a value that only picks a branch': timing(
      `vi.spyOn(s, 'laps').mockReturnValue(2); expect(s.isDone()).toBe('done');`,
    ),
    delegation: timing(
      `const reset = vi.spyOn(s, 'reset').mockReturnValue(); s.restart(); expect(reset).toHaveBeenCalled();`,
    ),
    'a clock': timing(`vi.spyOn(s, 'now').mockReturnValue(7); expect(s.elapsed()).toBe(2);`),
    'a method with tests of its own': `${timing(`vi.spyOn(s, 'laps').mockReturnValue(2); expect(s.report().text).toBe('2 laps');`)}
    ${timing('expect(s.laps()).toBe(3);')}`,
  },
);

ruleCases(
  'no-return-mismatch',
  'a mock that is told nothing',
  { header: `${VITEST}\nimport * as desk from '../src/desk';`, files, options: { nullish: true } },
  {
    'whose result the code reads from': {
      code: `it('x', () => desk.skus({ listItems: /*!*/vi.fn() } as any));`,
      says: ['so it gives `undefined`, which src/desk.ts:11 reads from.'],
    },
    'until the test stubs it': `const listItems = vi.fn(); it('x', () => { listItems.mockResolvedValue([]); return desk.skus({ listItems } as any); });`,
    'whose result the code only tests': `it('x', () => desk.isThere({ findItem: vi.fn() } as any));`,
    'in a test of that failure': `it('x', () => expect(desk.skus({ listItems: vi.fn() } as any)).rejects.toThrow());`,
  },
);

ruleCases(
  'no-arity-mismatch',
  'a call that leaves an argument out',
  { header, files },
  {
    'which the function checks first': `(desk as any).tag({ label: 'Jam' });`,
    'which it relies on': `(desk as any)./*!*/shout({ label: 'Jam' });`,
  },
);
