import { VITEST } from '../support/headers';
import { compilerOptions } from '../support/project';
import { ruleCases } from '../support/rule-cases';

// Sound code that looks like drift, each beside the drift that it looks like.

ruleCases(
  'no-arity-mismatch',
  "a test's own call behind a cast",
  {
    header: `${VITEST}\nimport { brew, Kettle } from '../src/kettle';`,
    files: {
      'src/kettle.ts': `export const brew = (leaves: string) => leaves.length; export class Kettle { constructor(public litres: number) {} }`,
    },
  },
  {
    'may ask an automatic mock for its result': `vi.mock('../src/kettle'); const fake = brew as any; it('x', () => { fake(); });`,
    "may make a factory's class": `vi.mock('../src/kettle', () => ({ Kettle: vi.fn() })); it('x', () => { new (Kettle as any)(); });`,
    'is checked where the factory keeps the real function': `
      vi.mock('../src/kettle', async (real) => ({ ...(await real<object>()), Kettle: vi.fn() }));
      it('x', () => { (/*!*/brew as any)(); });`,
    'is checked where the mock only watches': `vi.mock('../src/kettle', { spy: true }); it('x', () => { (/*!*/brew as any)(); });`,
  },
);

ruleCases(
  'no-nonexistent-member',
  'a method of a like name',
  {
    header: `${VITEST}\nimport { stock } from '../src/shelf';`,
    files: {
      'src/shelf.ts': `export interface Shelf { jar(label?: string): { grams: number } | undefined; dust(): void }
        export const stock = (shelf: Shelf) => [shelf];`,
    },
  },
  {
    'is offered if it could give the same result': {
      code: `stock({ /*!*/jars: vi.fn().mockReturnValue({ grams: 1 }) } as any);`,
      suggests: ['{ jar: vi.fn()', 'stock({'],
    },
    "is not if a mock's result rules it out": {
      code: `stock({ /*!*/jars: vi.fn().mockReturnValue([]) } as any);`,
      suggests: ['stock({'],
    },
    "is not if a function's does": { code: `stock({ /*!*/jars: () => [] } as any);`, suggests: ['stock({'] },
  },
);

const passing = (fields: string) =>
  `it('x', () => { const stock = { ${fields} }; const shed = { stock: () => stock, list: vi.fn() }; pass(shed as any); });`;

ruleCases(
  'no-return-mismatch',
  'a stray field that is like a real one',
  {
    header: `${VITEST}\nimport { describeAll, describeTools, pass } from '../src/shed';`,
    files: {
      'src/shed.ts': `export interface Stock { spareTools?: string[]; pots?: string[]; seeds?: string[]; canes?: string[]; open: boolean }
        export interface Shed { stock(): Stock; list(stock: Stock): void }
        export const pass = (shed: Shed) => shed.list(shed.stock());
        export const describeTools = (shed: Shed) => shed.stock().spareTools;
        export function describeAll(shed: Shed) { const all = shed.stock(); return [all.spareTools, all.pots, all.seeds, all.canes]; }`,
    },
  },
  {
    'is a misspelling in what is passed on, if its value fits': passing('/*!*/spare_tools: []'),
    'is one if another field does': passing('open: true, /*!*/spare_tools: 1'),
    'is one though nothing does': passing('/*!*/spare_tools: 1'),
    'is renamed to the one gap': {
      code: `it('x', () => { describeTools({ stock: () => ({ /*!*/spareParts: [] }) } as any); });`,
      suggests: ['{ spareTools: [] }', 'describeTools('],
    },
    'is not renamed to one of many': {
      code: `it('x', () => { describeAll({ stock: () => ({ /*!*/spareParts: [] }) } as any); });`,
      suggests: ['describeAll('],
    },
  },
);

const clerks = {
  header: `${VITEST}\nimport { file } from '../src/registry';\nimport { IdleClerk, TestClerk } from '../src/testing/clerks';`,
  files: {
    'src/registry.ts': `export interface Clerk { stamp(form: string): void }
      export const file = (clerk: Clerk) => clerk.stamp('a');`,
    'src/testing/clerks.ts': `export class IdleClerk { stamp(form: string, day: number) { return [form, day]; } stampAll() {} }
      export class TestClerk { stamp(form: string, day: number) { return [form, day]; } stampAll() {} }`,
    'src/interns.ts': `import { TestClerk } from 'office/clerks'; export const namesake = TestClerk;`,
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['tests'] }),
    'src/holidays.ts': `import { IdleClerk } from './testing/clerks'; export const cover = [IdleClerk];`,
  },
};

for (const rule of ['no-arity-mismatch', 'no-nonexistent-member']) {
  ruleCases(rule, "a helper's class with more than its original", clerks, {
    'may owe that to production code which imports it, though the tests do not load that': `it('x', () => { file(new IdleClerk() as any); });`,
    'is reported where only tests do': `it('x', () => { file(/*!*/new TestClerk() as any); });`,
  });
}

const LONG_SHAPE = '{ open(gate: string, wide: boolean): void; close(gate: string, firmly: boolean): void }';

ruleCases(
  'no-nonexistent-member',
  'an original that is long to spell out',
  {
    header: `${VITEST}\nimport { herd, type Farm, type Pen } from '../src/farm';`,
    files: {
      'src/farm.ts': `export interface Farm { name: string; gates: ${LONG_SHAPE} }
        interface Fenced { posts: number }
        export type Pen = Fenced & (${LONG_SHAPE} | { shut(): void });
        export const herd = (farm: Farm) => farm.name;`,
    },
  },
  {
    'is called by its place': {
      code: `herd({ name: 'a', gates: { /*!*/paint: vi.fn() } } as unknown as Farm);`,
      says: ['`Farm.gates` has no member `paint`'],
    },
    'or by its alias': { code: `({ /*!*/paint: vi.fn() }) as unknown as Pen;`, says: ['`Pen` has no member `paint`'] },
  },
);

ruleCases(
  'no-nonexistent-member',
  'input that lacks a field',
  {
    header: `${VITEST}\nimport { send } from '../src/post';`,
    files: {
      'src/post.ts': `export interface Letter { postcode: string; lines: number[] }
        export async function send(letter: Letter) { if (!letter.postcode) throw new Error('refused'); return 1; }`,
    },
  },
  {
    'is wrong on purpose where the test expects a refusal': `it('x', async () => {
      await expect(send({ filler: 'a' } as any)).rejects.toThrow(); });`,
    'has gone stale where it does not': `it('x', async () => { await send({ /*!*/zip: 'a' } as any); });`,
  },
);

ruleCases(
  'no-nonexistent-export',
  'an export of a like name',
  {
    header: VITEST,
    files: {
      'src/scales.ts': `export const readRoundedWeight = () => 1; export class Tare { static tare() {} }`,
      'src/label.ts': `import { readRoundedWeight } from './scales'; export const label = () => readRoundedWeight();`,
    },
  },
  {
    'is not offered with a part put in the middle': {
      code: `vi.mock('../src/scales', () => ({ /*!*/readWeight: vi.fn() }));`,
      suggests: [],
    },
    'is offered all the same if the code under test names it': {
      code: `import { label } from '../src/label';\nvi.mock('../src/scales', () => ({ /*!*/readWeight: vi.fn() }));\nvoid label;`,
      suggests: ['readRoundedWeight: vi.fn()'],
    },
    'is not offered for one of its own members': {
      code: `vi.mock('../src/scales', () => ({ /*!*/tare: vi.fn() }));`,
      suggests: [],
    },
  },
);

ruleCases(
  'no-stubbed-subject',
  'a call of the stubbed method in an assertion',
  {
    header: `${VITEST}\nimport { depot, ship } from '../src/depot';`,
    files: {
      'src/depot.ts': `class Depot { van() { return { load(): void {}, size: 1 }; } }
        export const depot = new Depot(); export const ship = () => depot.van().load();`,
    },
  },
  {
    'only leads to a double that the code has called': `it('x', () => {
      vi.spyOn(depot, 'van').mockReturnValue({ load: vi.fn(), size: 2 }); ship(); expect(depot.van().load).toHaveBeenCalled(); });`,
    'proves the stub if its data is asserted': `it('x', () => {
      vi.spyOn(depot, /*!*/'van').mockReturnValue({ load: vi.fn(), size: 2 }); expect(depot.van().size).toBe(2); });`,
  },
);

ruleCases(
  'no-private-access',
  'a spy on a private field',
  {
    header: `${VITEST}\nimport Siren from '../src/siren';`,
    files: {
      'src/node_modules/journal/index.d.ts': `export class Journal { size: number; add(): void }`,
      'src/siren.ts': `import { Journal } from 'journal'; class Horn { blow() {} }
        export default class Siren { private heard = new Journal(); private seen = new Set(); private horn = new Horn(); }`,
    },
  },
  {
    "is the only way to a library's object that the class makes": `vi.spyOn(new Siren()['heard'], 'add');`,
    "is a peek at the project's own object, in a class that is named": {
      code: `vi.spyOn(new Siren()[/*!*/'horn'], 'blow');`,
      says: ['private in `Siren`'],
    },
    'is a peek at a collection': `vi.spyOn(new Siren()[/*!*/'seen'], 'add');`,
    'does not excuse reading the object': `expect(new Siren()[/*!*/'heard'].size).toBe(0);`,
  },
);

const lockers = {
  'src/lockers.ts': `export interface Lockers { list(): Promise<{ id: string }[]>; free(): { id: string } | undefined; log(): void }
    export async function ids(lockers: Lockers) { lockers.log(); return (await lockers.list()).map(({ id }) => id); }
    export async function idsOrNone(lockers: Lockers) { try { return await ids(lockers); } catch { return []; } }
    export const nextId = (lockers: Lockers) => lockers.free()?.id;`,
  'tests/bare-lockers.ts': `import { vi } from 'vitest'; export const bareLockers = () => ({ list: vi.fn(), log: vi.fn() });`,
};
const lockersHeader = `${VITEST}
import { ids, idsOrNone, nextId } from '../src/lockers';
import { bareLockers } from './bare-lockers';`;

ruleCases(
  'no-return-mismatch',
  'a mock with no result, by default',
  { header: lockersHeader, files: lockers },
  {
    'is reported where that fails the test': {
      code: `it('x', async () => { await ids({ list: /*!*/vi.fn(), log: vi.fn() } as any); });`,
      says: ['`list` is given no result, so it gives `undefined`, which src/lockers.ts:2 reads from.'],
    },
    "is reported at the test's call if a helper makes it": `it('x', async () => { await /*!*/ids(bareLockers() as any); });`,
    'is left alone once it is stubbed': `it('x', async () => {
      const lockers = bareLockers(); lockers.list.mockResolvedValue([]); await ids(lockers as any); });`,
    'is left alone where the test expects the failure': `it('x', async () => { await expect(ids(bareLockers() as any)).rejects.toThrow(); });`,
    'is left to an option where the code hides the failure': `it('x', async () => { await idsOrNone({ list: vi.fn(), log: vi.fn() } as any); });`,
  },
);

ruleCases(
  'no-return-mismatch',
  'a wrong value that is read with ?.',
  { header: lockersHeader, files: lockers },
  {
    'serves for an absent one if it is falsy': `it('x', () => { nextId({ free: vi.fn(() => false) } as any); });`,
    'does not if it is truthy': `it('x', () => { nextId({ free: vi.fn(() => /*!*/'a1') } as any); });`,
  },
);

ruleCases(
  'no-return-mismatch',
  'a module mock that is not lifted',
  {
    header: `import { it, jest } from '@jest/globals';`,
    files: {
      ...lockers,
      'src/report.ts': `import { ids, type Lockers } from './lockers'; export const report = (lockers: Lockers) => ids(lockers);`,
    },
  },
  {
    'may hold for an import below it': `jest.doMock('../src/lockers', () => ({ ids: async () => [] }));
      import { report } from '../src/report';
      it('x', async () => { await report({ list: jest.fn(), log: jest.fn() } as any); });`,
    'does not hold for one above it': `import { report } from '../src/report';
      jest.doMock('../src/lockers', () => ({ ids: async () => [] }));
      it('x', async () => { await report({ list: /*!*/jest.fn(), log: jest.fn() } as any); });`,
  },
);

ruleCases(
  'no-nonexistent-member',
  'a method that the code uses and the double lacks',
  {
    header: `${VITEST}\nimport { cordOf, ring, ringIfAble } from '../src/bell';`,
    files: {
      'src/bell.ts': `export interface Bell { chime(): void; mute(): void }
        export const ring = (bell: Bell) => bell.chime();
        export const cordOf = ({ chime }: Bell) => ({ pull: chime });
        export const ringIfAble = (bell: Bell) => { if (typeof bell.chime === 'function') bell.chime(); };`,
    },
  },
  {
    'is offered for a stray one': {
      code: `it('x', () => { ring({ /*!*/toll: vi.fn(), mute: vi.fn() } as any); });`,
      says: ['Did you mean `chime`?'],
    },
    'is not if the code only passes it on': {
      code: `it('x', () => { cordOf({ /*!*/toll: vi.fn(), mute: vi.fn() } as any); });`,
      suggests: ['cordOf({ mute: vi.fn() } as any)'],
    },
    'is not if the code first asks for it': {
      code: `it('x', () => { ringIfAble({ /*!*/toll: vi.fn(), mute: vi.fn() } as any); });`,
      suggests: ['ringIfAble({ mute: vi.fn() } as any)'],
    },
  },
);

const radio = (
  body: string,
  mark = '',
) => `const makeRadio = (options: Record<string, unknown>) => ({ ${body}, ...options });
  it('x', () => { tune(makeRadio({ ${mark}stop: vi.fn() }) as any); });`;

ruleCases(
  'no-nonexistent-member',
  "a mock in a factory's overrides",
  {
    header: `${VITEST}\nimport { tune } from '../src/radio';`,
    files: {
      'src/radio.ts': `export interface Radio { listen(): () => void } export const tune = (radio: Radio) => radio.listen();`,
    },
  },
  {
    'is an option if the factory falls back from it': radio('listen: vi.fn().mockReturnValue(options.stop ?? vi.fn())'),
    'is one if the double gives it as a result': radio('listen: () => options.stop'),
    'is a stray member if it is only spread': radio('listen: vi.fn()', '/*!*/'),
  },
);

ruleCases(
  'no-arity-mismatch',
  'a signature that is not the whole truth',
  {
    header: `${VITEST}\nimport { clientOf, Ferry, Raft, sails } from '../src/fleet';`,
    files: {
      'src/fleet.ts': `type Client<T extends { streams: boolean }> = { ask: T['streams'] extends true ? (a: 1, b: 2) => void : (a: 1) => void };
        export declare function clientOf<T extends { streams: boolean }>(service: T): Client<T> & { end(): void };
        type Boat = { serves(port: string): boolean };
        type Vessel = { serves(port: string): boolean };
        export class Ferry implements Boat { serves() { return true; } }
        export class Raft { serves() { return true; } }
        export const sails = (vessel: Vessel) => vessel.serves('Hull');`,
      'src/port.ts': `export function serves(port: string) { return port; }`,
      'src/harbour.ts': `import * as port from './port'; port.serves('Hull');`,
    },
  },
  {
    'is one branch of a conditional type': `it('x', () => {
      const service = { streams: true }; const client = clientOf(service) as any; client.ask(1, 2); client.end(/*!*/1); });`,
    'belongs to a class that implements a wider one': `it('x', () => {
      const serves = vi.spyOn(Ferry.prototype, 'serves') as any; sails(new Ferry()); expect(serves).toHaveBeenCalledWith('Hull'); });`,
    'holds for a class that claims no wider one': `it('x', () => {
      const serves = vi.spyOn(Raft.prototype, 'serves') as any; expect(serves).toHaveBeenCalledWith(/*!*/'Hull'); });`,
  },
);

const desk = {
  header: `${VITEST}\nimport * as desk from '../src/desk';`,
  files: {
    'src/desk.ts': `export interface Prefs { get(key: string, otherwise?: string): string; set(): void }
      const FONT = 'serif';
      export function note(prefs?: Prefs) { try { prefs?.get('a'); } catch {} }
      export function noteSurely(prefs: Prefs) { try { prefs.get('a'); } catch {} }
      export function font(prefs: Prefs) { let name; try { name = prefs.get('font', FONT); } catch { name = FONT; } return name; }
      export function fontOrNone(prefs: Prefs) { let name; try { name = prefs.get('font', FONT); } catch { name = ''; } return name; }
      export function home(prefs: Prefs, usual: string) {
        let own = ''; try { own = prefs.get('home'); } catch { return usual; }
        if (!own) return usual;
        return own; }
      export function title(prefs: Prefs, usual: string) { try { return prefs.get('title'); } catch { return usual; } }`,
  },
};
const withoutGet = (call: string, mark: string) =>
  `it('x', () => { desk.${call}(${mark}{ set: vi.fn() } as any${/home|title/.test(call) ? ", 'a'" : ''}); });`;

ruleCases('no-missing-member', 'a swallowed failure', desk, {
  'is no error path where the collaborator is optional': withoutGet('note', ''),
  'is one where it is not': withoutGet('noteSurely', '/*!*/'),
  "is none where the catch takes the lookup's own default": withoutGet('font', ''),
  'is one where it takes another value': withoutGet('fontOrNone', '/*!*/'),
  'is none where the catch returns as for an empty answer': withoutGet('home', ''),
  'is one where only the catch returns that': withoutGet('title', '/*!*/'),
});

ruleCases(
  'no-missing-member',
  "a swallowed failure, with when: 'used'",
  { ...desk, options: { when: 'used' } },
  { 'is reported though the code has a default': withoutGet('font', '/*!*/') },
);

ruleCases(
  'no-nonexistent-member',
  'a member that the double already has',
  {
    header: `${VITEST}\nimport { act, Move, tell, type Clerk } from '../src/moves';`,
    files: {
      'src/moves.ts': `export class Move { kind: string | null = 'move'; }
        export const act = (move: Move) => move.kind;
        export interface Clerk { mood(): string; greet(): void }
        export const tell = (clerk: Clerk) => clerk.greet();`,
    },
  },
  {
    'by inheritance makes no stray field its stand-in': `class Idle extends Move { reason!: string; constructor() { super(); this.kind = null; } }
      it('x', () => { act(new Idle()); });`,
    'as a method is no name for data': {
      code: `it('x', () => { const clerk: any = { mood: vi.fn(), greet: vi.fn() }; clerk./*!*/mood$ = [1]; tell(clerk); });`,
      suggests: [],
    },
  },
);
