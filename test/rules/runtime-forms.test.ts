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
