import fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BAKER, BAKERY, bakerTest, CommandProject, OVEN } from '../support/command-project';

/** Each file's texts. The first of each makes a project with no errors, and undefined is no file. */
const TEXTS: Record<string, (string | undefined)[]> = {
  'src/oven.ts': [OVEN, OVEN.replace('vent', 'air'), OVEN.replace('heat()', 'heat(degrees?: number)')],
  'src/range.ts': [`import { Oven } from './oven';\nexport class Range extends Oven {}`, 'export class Range {}'],
  'src/grill.ts': [
    `import { Range } from './range';\nexport class Grill extends Range {\n  sear() {}\n}`,
    `import { Range } from './range';\nexport class Grill extends Range {\n}`,
    undefined,
  ],
  'src/tuner.ts': [
    `import { tune } from './tune';\nimport { Oven } from './oven';\ntune(new Oven());`,
    `import { tune } from './tune';\nimport { Oven } from './oven';\ntune({});`,
  ],
  'src/tune.ts': [
    'export function tune(thing: any) {\n  thing.hum = () => {};\n}',
    'export function tune(thing: any) {\n}',
  ],
  'src/baker.ts': [BAKER, BAKER.replace('heat();', 'heat(); this.oven.vent();')],
  'src/till.ts': ['export function ring() {}\nexport function open() {}', 'export function open() {}', undefined],
  'src/till/index.ts': [undefined, 'export function open() {}'],
  'src/bell.ts': ['export const bell = 1;', `import { open } from './till';\nexport const bell = open();`],
  'src/other-baker.ts': ['export class Baker { constructor(oven: { toast(): void }) {} bake(is: boolean) {} }'],
  'src/index.ts': [
    `export * from './baker';\nexport * from './bell';`,
    `export * from './baker';\nexport * from './bell';\nexport { Baker } from './other-baker';`,
    `export * from './other-baker';`,
  ],
  'src/globals.d.ts': [`interface Clock { tick(): void }`, 'interface Clock { tock(): void }'],
  'src/more.ts': [
    `export {};\ndeclare module './oven' {\n  interface Oven { glow(): void }\n}`,
    'export {};',
    undefined,
  ],
  'src/kitchen.d.ts': [`import type { Oven } from './oven';\ndeclare global {\n  const theOven: Oven;\n}`],
  'test/kitchen.test.ts': [`jest.spyOn(theOven, 'vent');`],
  'test/makers.ts': ['export const make = () => ({ heat: jest.fn(), toast: jest.fn() });'],
  'test/toast.test.ts': [
    `import { Baker } from '../src/other-baker';\nimport { make } from './makers';\nnew Baker(make() as any);`,
    `import { make } from './makers';\nmake();`,
    undefined,
  ],
  'test/made.test.ts': [
    `import { Baker } from '../src/baker';\nimport { make } from './makers';\nnew Baker(make() as any);`,
  ],
  'test/barrel.test.ts': [`${bakerTest('heat', '../src')}jest.mock('../src/till', () => ({ ring: jest.fn() }));`],
  'test/sear.test.ts': [bakerTest('heat() {}, sear')],
  'test/hum.test.ts': [bakerTest('heat() {}, hum')],
  'test/glow.test.ts': [
    bakerTest('heat() {}, glow'),
    `// eslint-disable-next-line\n${bakerTest('heat() {}, fade').replace('\n', '')}`,
    bakerTest('heat() {}, fade'),
  ],
  'test/clock.test.ts': ['export const clock = { tick: jest.fn() } as unknown as Clock;'],
};

it('whatever a full check newly reports after random edits, --new reports', async () => {
  const project = new CommandProject(BAKERY);
  const names = Object.keys(TEXTS);
  const setTo = (choice: Record<string, number>): void => {
    for (const name of names) {
      const text = TEXTS[name]?.[choice[name] ?? 0];
      if (text === undefined) fs.rmSync(project.path(name), { force: true });
      else project.write({ [name]: text });
    }
  };
  const singles = names.flatMap((name) => (TEXTS[name] ?? []).slice(1).map((_, index) => [name, index + 1] as const));
  const edit = fc.constantFrom(...singles);
  let [runs, caught] = [0, 0];
  const holds = async (old: (readonly [string, number])[], edits: (readonly [string, number])[]): Promise<void> => {
    setTo(Object.fromEntries(old));
    project.write({ 'count.txt': String((runs += 1)) });
    const before = (await project.commit().check()).findings;
    setTo(Object.fromEntries([...old, ...edits]));
    const caused = (await project.check()).findings.filter((each) => !before.includes(each));
    caught += caused.length;
    expect((await project.check(['--new'])).findings).toEqual(expect.arrayContaining(caused));
  };
  // Each edit is made once alone, so that no other's selection hides a miss.
  const examples = singles.map((each): Parameters<typeof holds> => [[], [each]]);
  const numRuns = examples.length + 8;
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 2 }), fc.array(edit, { minLength: 1, maxLength: 2 }), holds),
    { seed: 20, examples, numRuns, endOnFailure: true },
  );
  expect(caught).toBeGreaterThan(numRuns / 2);
});
