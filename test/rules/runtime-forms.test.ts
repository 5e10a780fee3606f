import { ruleCases } from '../support/rule-cases';

const setting = {
  header: `import { anyArgs, assertReceived, defineFake, fake, mock, refuteReceived, stub } from 'eslint-plugin-safe-doubles/runtime';
import { Client, type Db } from '../src/db';
const db = fake<Db>('db', {}, { deep: true, strict: 'arguments' });`,
  files: {
    'src/db.ts': `export interface Table { find(id: number): Promise<string>; count(): number }
      export interface Db { parcel: Table; depots: { north: Table }; close(): void }
      export class Client { parcel!: Table; close(): void {} }`,
  },
};

ruleCases('no-nonexistent-member', 'the forms of the runtime helper', setting, {
  'options are not members': `defineFake(Client, {}, { deep: true, strict: 'arguments' }); stub(db).close();
    assertReceived(db, { message: 'it closes' }).close(); stub(db.parcel).find(1).rejects(RangeError).resolves('a');`,
  'a stub on a nested client': `stub(db.parcel)./*!*/fetch(anyArgs).resolves('a');`,
  'an assertion two levels down': `assertReceived(db.depots.north)./*!*/fetch(1); refuteReceived(db.depots.north).find(2);`,
  'a nested client of a class': `const client = fake(Client, {}, { deep: true }); stub(client.parcel)./*!*/fetch(1); stub(client.parcel).find(1);`,
  'a sequence': `stub(db.parcel)./*!*/fetch(1).rejects(RangeError).resolves('a');`,
  'with a reason': `mock(db, { message: 'a' })./*!*/shut(); refuteReceived(db, { message: 'b' })./*!*/open();`,
});

ruleCases('no-arity-mismatch', 'the forms of the runtime helper', setting, {
  'a nested client': `assertReceived(db.parcel).count(/*!*/1); stub(db.depots.north).find(1, /*!*/2); stub(db.parcel).find(anyArgs);`,
  'with a reason': `refuteReceived(db, { message: 'it stays open' }).close(/*!*/1);`,
  'each step of a sequence': `stub(db.parcel).count().calls((/*!*/a) => 1).returns(2).throws(RangeError).calls((/*!*/b) => 3).calls(() => 4);`,
  'a step after a rejection': `stub(db.parcel).find(1).rejects(RangeError).resolves('a').calls(async (id, /*!*/more) => 'b');`,
});

const withRunner = {
  header: `import { expect, it, vi } from 'vitest';
import { assertReceived, fake, spy, stub } from 'eslint-plugin-safe-doubles/runtime';
import { Shelf, show, total, isFull, type Shop, type Table } from '../src/shop';`,
  files: {
    'src/shop.ts': `export interface Table { find(id: number): Promise<string>; count(): number }
      export interface Shop { table(): Table }
      export class Shelf { count(): number { return 0; } width(): number { return 1; } }
      export const show = async (table: Table) => (await table.find(1)).trim();
      export const total = (shop: Shop) => shop.table().count();
      export const isFull = (shelf: Shelf) => shelf.count() > 9;`,
  },
};
const inTest = (cases: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(cases).map(([name, code]) => [name, `it('a', async () => { ${code} });`]));

const RUNNER_METHODS = "the runner's methods on the helper's doubles";

ruleCases(
  'no-return-mismatch',
  RUNNER_METHODS,
  withRunner,
  inTest({
    'right values': `const table = fake<Table>('table'); vi.mocked(table.find).mockResolvedValueOnce('a').mockResolvedValue('b'); await show(table);`,
    'a wrong value': `const table = fake<Table>('table'); vi.mocked(table.find).mockResolvedValue(/*!*/5 as never); await show(table);`,
    'a mock function among the fields': `await show(fake<Table>('table', {}, { fields: { find: vi.fn().mockResolvedValue(/*!*/5) } }));`,
  }),
);

ruleCases(
  'no-arity-mismatch',
  RUNNER_METHODS,
  withRunner,
  inTest({
    'an implementation': `const shelf = fake(Shelf); vi.mocked(shelf.count).mockImplementation(((/*!*/a: number) => a) as never); isFull(shelf);`,
    'a bare function is no original': `const accepts = spy(() => true); [1].filter(accepts); assertReceived(accepts)(1, 0, [1]);`,
  }),
);

ruleCases(
  'no-nonexistent-member',
  RUNNER_METHODS,
  withRunner,
  inTest({
    'the methods are not members': `const shelf = fake(Shelf); vi.mocked(shelf.count).mockClear(); expect(vi.mocked(shelf.count).mock.calls).toEqual([]);`,
    'on a spied object, once': `const shelf = spy(new Shelf()); vi.mocked((shelf as any)./*!*/height).mockReturnValue(1);`,
  }),
);

ruleCases(
  'no-missing-member',
  RUNNER_METHODS,
  withRunner,
  inTest({
    'a partial result': `const shop = fake<Shop>('shop'); vi.mocked(shop.table).mockReturnValue(/*!*/{ find: vi.fn() } as unknown as Table); total(shop);`,
    'a partial result of a field': `total(fake<Shop>('shop', {}, { fields: { table: () => (/*!*/{ find: vi.fn() }) as unknown as Table } }));`,
    'a fake has every member': `const shop = fake<Shop>('shop'); vi.mocked(shop.table).mockReturnValue(fake<Table>('table', {}, { fields: { find: vi.fn() } })); total(shop);`,
  }),
);

ruleCases(
  'no-stubbed-subject',
  RUNNER_METHODS,
  withRunner,
  inTest({
    'a spied subject': `const shelf = spy(new Shelf()); vi.mocked(shelf./*!*/count).mockReturnValue(1); expect(shelf.count()).toBe(1);`,
    'a spied collaborator': `const shelf = spy(new Shelf()); vi.mocked(shelf.count).mockReturnValue(10); expect(isFull(shelf)).toBe(true);`,
  }),
);

ruleCases(
  'no-unreached-stub',
  'the forms of the runtime helper',
  withRunner,
  inTest({
    'a stub that is called': `const shelf = new Shelf(); stub(shelf).count().returns(10); expect(isFull(shelf)).toBe(true);`,
    'a stub that is not': `const shelf = new Shelf(); stub(shelf)./*!*/width().returns(10); expect(isFull(shelf)).toBe(false);`,
  }),
);
