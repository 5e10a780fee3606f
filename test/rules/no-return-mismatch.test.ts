import { PLAIN, VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const rule = 'no-return-mismatch';
const header = `${VITEST}
const w = { findItem: vi.fn(), listItems: vi.fn(), total: vi.fn(), close: vi.fn(), carrier: vi.fn(), option: vi.fn() }; new Checkout(w as any);`;

const loose = (mark: string) => ({
  'a plain value for a promise': `w.listItems.mockReturnValue(${mark}[]);`,
  'a result for void': `w.close.mockReturnValue(${mark}true);`,
  "an enum's own string": `w.carrier.mockReturnValue(${mark}'post');`,
  null: `w.total.mockReturnValue(${mark}null as any);`,
});

ruleCases(
  rule,
  'with unread',
  { header, options: { unread: true } },
  {
    'an unknown field': {
      code: `w.findItem.mockResolvedValue({ sku: 'a', /*!*/labelText: 'Jam' });`,
      says: ['`Item` has no field `labelText`. Did you mean `label`?'],
      suggests: [`{ sku: 'a', label: 'Jam' }`, `{ sku: 'a' }`],
    },
    'deep in arrays and fixtures': `const jam = { price: { /*!*/pence: 1 }, tags: [/*!*/1] }; w.listItems.mockResolvedValueOnce([{ ...jam, sku: 'a' }]);`,
    'primitives and literals': {
      code: `w.total.mockReturnValue(/*!*/'3'); w.findItem.mockResolvedValue({ state: /*!*/'lost', price: /*!*/3 }); w.carrier.mockReturnValue(/*!*/'drone');`,
      says: ['`total()` has the type `number`, so it can never be `"3"`.', '`state`', '`price`', '`Carrier`'],
    },
    'an object for a list, and the reverse': `w.listItems.mockResolvedValue(/*!*/{ sku: 'a' }); w.findItem.mockResolvedValue(/*!*/[]);`,
    'a promise for a plain value': {
      code: `w.total./*!*/mockResolvedValueOnce(3); w.total.mockImplementation(/*!*/async () => 3); w.total.mockReturnValue(/*!*/Promise.resolve(3));`,
      suggests: ['w.total.mockReturnValueOnce(3)'],
    },
    'each return of an implementation': `w.total.mockImplementation(() => { if (Math.random()) return 1; return /*!*/false; });`,
    'a data member': `new Checkout({ city: /*!*/7, limits: { /*!*/perDay: 1 }, close() {} } as any);`,
    'a getter spy': `vi.spyOn(new Warehouse(), 'openings', 'get').mockReturnValue(/*!*/'1' as any);`,
    'a typed real value': `const when = new Date(); w.total.mockReturnValue(/*!*/when);`,
    'an overridden field of a spread': `const base = { sku: 1 }; w.findItem.mockResolvedValue({ ...base, sku: 'a' });`,
    'a promise inside an async function': `w.findItem.mockImplementation(async () => Promise.resolve({ sku: 'a' }));`,
    'partial, empty, generic and rejected': `w.findItem.mockResolvedValue({ sku: 'a' }); w.findItem.mockResolvedValue({}); w.findItem.mockResolvedValue(undefined);
    w.option.mockReturnValue({ colour: 1 }); w.findItem.mockRejectedValue(new Error()); w.close.mockResolvedValue(undefined);`,
    'whatever a string or a title says': `w.findItem.mockResolvedValue(/*!*/'mock item');
    it('should skip an invalid state', () => { w.findItem.mockResolvedValue({ state: /*!*/'invalid' }); });`,
    ...loose(''),
  },
);

const all = { plainForPromise: true, resultForVoid: true, enumLiteral: true, nullish: true };
ruleCases(
  rule,
  'strict options',
  { header, options: all },
  {
    ...loose('/*!*/'),
    'suggests resolving': { code: `w.listItems.mockReturnValue(/*!*/[]);`, suggests: ['mockResolvedValue([])'] },
    'an accidental result': `const seen: number[] = []; w.close.mockImplementation(() => seen.push(1));`,
  },
);

const files = {
  'src/members.ts': `import { integer, pgTable, text } from 'drizzle-orm/pg-core';
    export const members = pgTable('members', { id: integer().primaryKey(), displayName: text().notNull() });
    export async function findMember(id: number): Promise<typeof members.$inferSelect | undefined> { return undefined; }
    export const PAGE_SIZE = 20;
    export const greet = (person: { fullName: string }) => person.fullName;`,
  'tests/items.ts': `import type { Item } from '../src/warehouse';
    export const jam = { sku: 'a', title: 'Jam' };`,
  'src/feed.ts': `import type { Observable } from 'rxjs'; import type { Item } from './warehouse'; export declare function watch(): Observable<Item>;`,
};

ruleCases(
  rule,
  'frameworks and libraries',
  { header: PLAIN, files, options: { unread: true } },
  {
    'a Drizzle row whose column was renamed': {
      code: `import { findMember } from '../src/members'; (findMember as jest.Mock).mockResolvedValue({ id: /*!*/'1', /*!*/fullName: 'A' });`,
      says: ['`id`', '`fullName`'],
    },
    "a helper's fixture": {
      code: `import { jam } from './items'; jest.spyOn(new Warehouse(), 'findItem').mockResolvedValue(/*!*/jam);`,
      says: ['tests/items.ts:2'],
    },
    'a mocked constant': `vi.mock('../src/members', () => ({ PAGE_SIZE: 2 })); vi.doMock('../src/members', () => ({ PAGE_SIZE: /*!*/'2' }));`,
    'an observable': `import { of } from 'rxjs'; import { watch } from '../src/feed'; (watch as jasmine.Spy).and.returnValue(of({ /*!*/name: 'Jam' }));`,
    Sinon: `import sinon from 'sinon'; const w = new Warehouse() as any;
    sinon.stub(w, 'total').onFirstCall().returns(/*!*/'1'); sinon.stub(w, 'city').value(/*!*/1); sinon.stub(w, 'city').value('York');
    sinon.stub(w, 'total')./*!*/resolves(1);`,
    Jasmine: `new Checkout(jasmine.createSpyObj('W', { total: /*!*/'1' }, { city: /*!*/1 })); spyOn<any>(new Warehouse(), 'total').and.returnValues(1, /*!*/'2');`,
    'a global': `(globalThis as any).structuredClone = jest.fn(); jest.spyOn(Date, 'now').mockReturnValue(/*!*/'noon' as any);`,
    'the runtime helper': {
      ending: 'test.js',
      code: `import { fake, stub } from 'eslint-plugin-safe-doubles/runtime'; const w = fake(Warehouse, { total: /*!*/'1' });
      stub(w).findItem('a').resolves({ /*!*/name: 'Jam' }); stub(w).openings().returns(/*!*/'1');`,
    },
  },
);

const journal = {
  header: `import { it, vi } from 'vitest'; import * as code from '../src/journal'; const journal = new code.Journal();`,
  files: {
    'src/journal.ts': `export class Journal {
        async page(): Promise<{ entries: string[] }> { return { entries: [] }; }
        async index(): Promise<{ keys(): Iterable<number> }> { return new Map(); }
        async open(): Promise<string> { return 'a'; }
        async find(): Promise<string | undefined> { return 'a'; }
      }
      export async function count(journal: Journal) { const { entries } = await journal.page(); return entries.length; }
      export async function list(journal: Journal) { return [...(await journal.index()).keys()]; }
      export async function link(journal: Journal) { const name = await journal.open(); return \`/\${name}\`; }
      export async function touch(journal: Journal) { await journal.open(); const ends = await Promise.allSettled([journal.open()]); }
      export async function title(journal: Journal) { const name = await journal.open(); return name ? name : 'none'; }
      export async function search(journal: Journal) { const name = await journal.find(); return \`/\${name}\`; }`,
  },
};
const stubbing = (name: string, behaviour: string, caller: string) =>
  `it('x', async () => { vi.spyOn(journal as any, '${name}').${behaviour}; await code.${caller}(journal); });`;

ruleCases(rule, "fields named like an array's methods", journal, {
  'data that the code reads': {
    code: stubbing('page', `mockResolvedValue(/*!*/['a'])`, 'count'),
    says: ['reads `entries` from it'],
  },
  'a method that the array has too': stubbing('index', `mockResolvedValue(['a'])`, 'list'),
});

ruleCases(
  rule,
  'stubs that resolve to nothing',
  { ...journal, options: { nullish: true } },
  {
    'a value that the code uses': {
      code: stubbing('open', '/*!*/mockResolvedValue()', 'link'),
      says: ['resolves to nothing, which src/journal.ts:9 uses'],
    },
    'one that it only waits for': stubbing('open', 'mockResolvedValue()', 'touch'),
    'one that it checks': stubbing('open', 'mockResolvedValue()', 'title'),
    'one that may be absent': stubbing('find', 'mockResolvedValue()', 'search'),
    'one that the test replaces': stubbing('open', `mockResolvedValue().mockResolvedValue('b')`, 'link'),
    'a rejection': stubbing('open', 'mockRejectedValue()', 'link'),
  },
);
