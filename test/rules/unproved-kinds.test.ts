import { describe, expect, it } from 'vitest';
import { BAKER, BAKERY, bakerTest, CommandProject } from '../support/command-project';
import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const files = {
  'node_modules/harbour/package.json': '{ "name": "harbour", "types": "index.d.ts" }',
  'node_modules/harbour/index.d.ts': `export interface Crane { lift(): void }
    export declare class Lock { private level: number; open(): void }`,
  'src/quay.ts': `import type { Crane } from 'harbour';
    export interface Winch { wind(): void }
    export const unload = (crane: Crane) => { crane.lift(); crane.swing(); };
    export const haul = (winch: Winch) => { winch.wind(); winch.swing(); };`,
  'src/pilots.ts': `export abstract class Pilot {
      protected abstract course(from: string, tide?: number): string;
      sail() { return this.course('quay', 2); }
    }
    export class RiverPilot extends Pilot { protected course(from: string) { return from; } }
    export class Rower { course(from: string) { return from; } }`,
  'src/charts.ts': `export interface Chart { marks: { buoy?: string } }
    export interface Atlas { open(): Chart }
    export const buoyOf = (atlas: Atlas) => atlas.open().marks?.buoy;
    export const sureBuoyOf = (atlas: Atlas) => atlas.open().marks.buoy;
    export interface Trip { id: number; weather: { wind?: number } }
    export interface Log { trips(): Trip[] }
    export interface Archive { store(rows: object): void }
    export const file = (log: Log, archive: Archive) =>
      archive.store({ rows: log.trips().map((trip) => ({ id: trip.id, then: trip.weather })) });
    export const winds = (log: Log) => log.trips().map((trip) => trip.weather.wind);
    export const skies = (log: Log) => log.trips().map((trip) => trip.weather);
    export interface Almanac { years(): { firstSpringTide: string; lastNeapTide: string; highestWater: number }[] }
    export const count = (almanac: Almanac) => almanac.years().length;`,
  'src/lamp.ts': 'export class Lamp { static all(): Lamp[] { return []; } shine() {} }',
  'src/tower.ts': "import { Lamp } from './lamp'; export const build = () => new Lamp();",
  'src/ferry.ts': `export class Engine { start() {} }
    export class Ferry {
      private static readonly FARES = { adult: 2 };
      private docking?: Promise<void>;
      private riders = 0;
      constructor(private engine: Engine) {}
    }`,
};
const setting = (imports: string, options?: object) => ({ header: `${VITEST}\n${imports}`, files, options });

ruleCases(
  'no-nonexistent-member',
  'a use that the compiler refuses',
  setting("import { haul, unload } from '../src/quay';"),
  {
    'of a package’s type, whose typings may be incomplete': `unload({ lift: vi.fn(), swing: vi.fn() } as any);`,
    'is needed for that': `unload({ lift: vi.fn(), swing: vi.fn(), /*!*/fold: vi.fn() } as any);`,
    'of the project’s own type, half-way through a rename': `haul({ wind: vi.fn(), /*!*/swing: vi.fn() } as any);`,
  },
);

ruleCases('no-arity-mismatch', 'what arrives', setting("import { RiverPilot, Rower } from '../src/pilots';"), {
  'a parameter that a base class passes': `class Shown extends RiverPilot { override course(from: string, tide?: number) { return from + tide; } }
    new Shown().sail();`,
  'one that only an unrelated class passes': `vi.spyOn(new Rower() as any, 'course').mockImplementation((from, /*!*/tide) => from + tide);`,
  'a denial of a call that cannot be': {
    code: `const spy = vi.spyOn(new Rower(), 'course'); expect(spy as any).not./*!*/toHaveBeenCalledWith();`,
    says: ['can never match. The test denies it, so the assertion cannot fail.'],
  },
});

ruleCases(
  'no-return-mismatch',
  'dependence',
  setting("import { buoyOf, count, file, sureBuoyOf, winds } from '../src/charts';"),
  {
    'a blank value whose member the code can do without': `buoyOf({ open: vi.fn().mockReturnValue('') } as any);`,
    'the same where it cannot': `sureBuoyOf({ open: vi.fn().mockReturnValue(/*!*/'') } as any);`,
    'a gap that is only mapped into another’s hands': `file({ trips: () => [{ id: 1, crew: {} }] } as any, { store: vi.fn() });`,
    'a gap that a callback reads through': `winds({ trips: () => [{ id: 1, /*!*/crew: {} }] } as any);`,
    'a long type that is a list': {
      code: `count({ years: vi.fn().mockReturnValue(/*!*/{ highestWater: 1 }) } as any);`,
      says: ['…[]`'],
    },
  },
);

const LAMP = "import { Lamp } from '../src/lamp'; import { build } from '../src/tower'; vi.mock('../src/lamp');";
ruleCases('no-arrow-constructor', 'where `new` is', setting(LAMP), {
  'in a module that runs': `vi.mocked(Lamp)./*!*/mockReturnValue({} as Lamp); build();`,
  'only in one that is replaced': `vi.mock('../src/tower', () => ({ build: vi.fn() })); vi.mocked(Lamp).mockReturnValue({} as Lamp);`,
  'in the test too': `vi.mock('../src/tower', () => ({ build: vi.fn() })); vi.mocked(Lamp)./*!*/mockReturnValue({} as Lamp); new Lamp();`,
});

const FERRY =
  "import { Lock } from 'harbour'; import { Engine, Ferry } from '../src/ferry'; const ferry = new Ferry(new Engine());";
ruleCases('no-private-access', 'what is no state', setting(FERRY, { only: 'state' }), {
  'a library’s field': `expect((new Lock() as any).level).toBe(1);`,
  'a constant': `const fares = (Ferry as any).FARES;`,
  'a collaborator': `const engine = (ferry as any).engine;`,
  'what the test has put there': `(ferry as any).docking = Promise.reject(); (ferry as any).docking.catch(() => {});`,
  'any of those that is asserted on': `expect((ferry as any)./*!*/engine).toBeDefined();`,
  'what the object keeps': `const riders = (ferry as any)./*!*/riders;`,
});

const FIXTURES = {
  ...files,
  'tests/logs.ts': `${'// Far down the file.\n'.repeat(40)}
    import { skies, type Log } from '../src/charts';
    export const windless = () => ({ trips: () => [{ id: 1 }] }) as unknown as Log;
    export const survey = () => skies(windless());`,
};
ruleCases(
  'no-missing-member',
  'data that another file makes and links',
  {
    header:
      "import { expect } from 'vitest'; import { skies } from '../src/charts'; import { survey, windless } from './logs';",
    files: FIXTURES,
    options: { when: 'used' },
  },
  {
    'is left to that file': `const found = survey(); expect(found).toEqual([]);`,
    'unless this one hands it over': `skies(/*!*/windless());`,
  },
);

describe('an old stray member, under --new', () => {
  const stale = { ...BAKERY, 'test/baker.test.ts': bakerTest('heat').replace('{ heat', '{ stoke: jest.fn(), heat') };
  const venting = BAKER.replace('this.oven.heat();', 'this.oven.heat(); this.oven.vent();');

  it('does not hide a member that the code has come to need', async () => {
    const project = new CommandProject(stale).commit();
    project.write({ 'src/baker.ts': venting });
    const { status, stdout } = await project.run(['check', '--new']);
    expect(status).toBe(1);
    expect(stdout).toContain('vent');
  });

  it('stays old where the code needed that member before', async () => {
    const project = new CommandProject({ ...stale, 'src/baker.ts': venting }).commit();
    project.write({ 'src/baker.ts': `// Bread.\n${venting}` });
    expect(await project.check(['--new'])).toMatchObject({ checked: ['test/baker.test.ts'], findings: [] });
  });
});
