import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Files } from '../program/scratch-project';
import { BAKER, BAKERY, bakerTest, CommandProject, IMPORT_PLUGIN, OVEN, RENAMED } from '../support/command-project';

const DRIFT = ['test/baker.test.ts:2:13 no-nonexistent-member'];
const WITHOUT_OVEN = Object.fromEntries(Object.entries(BAKERY).filter(([name]) => name !== 'src/oven.ts'));

describe('a change reaches a test', () => {
  it('by the names that it takes from a barrel', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'src/index.ts': `export * from './baker';\nexport { ring as chime } from './till';\n`,
      'test/baker.test.ts': bakerTest('heat', '../src'),
      'test/chime.test.ts': `import { chime } from '../src';\nchime();`,
      'src/parts.ts': `import { Baker } from './baker';\nimport { ring } from './till';\nexport { Baker, ring };`,
      'test/ring.test.ts': `import { ring } from '../src/parts';\nring();`,
      'test/whole.test.ts': `import * as all from '../src';\nall.chime();`,
    }).commit();
    project.write(RENAMED);
    expect((await project.check(['--new'])).checked).toEqual(['test/baker.test.ts', 'test/whole.test.ts']);
    project.commit().write({ 'src/bell.ts': 'export const bell = 1;' });
    fs.appendFileSync(project.path('src/index.ts'), `export * from './bell';\n`);
    expect((await project.check(['--changed'])).checked).toEqual(['test/whole.test.ts']);
  });

  it('through a subclass that it does not import, also when a hook names the file', async () => {
    const grill = (member: string) => `import { Oven } from './oven';\nexport class Grill extends Oven {\n${member}\n}`;
    const project = new CommandProject({
      ...BAKERY,
      'src/grill.ts': grill('sear() {}'),
      'test/baker.test.ts': bakerTest('sear() {}, heat'),
    });
    project.commit().write({ 'src/grill.ts': grill('') });
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
    expect((await project.check(['--changed', 'src/grill.ts'])).findings).toEqual(DRIFT);
  });

  it.for([
    ['a file', 'src/oven.ts', 'oven.ts'],
    ['a folder', 'src/parts', ''],
  ])('through a link to %s, when that is edited or the link is turned', async ([, link = '', below]) => {
    const baker = link === 'src/parts' ? BAKER.replace('./oven', './parts/oven') : BAKER;
    const project = new CommandProject({
      ...WITHOUT_OVEN,
      'src/baker.ts': baker,
      '.a/oven.ts': OVEN,
      '.b/oven.ts': RENAMED['src/oven.ts'],
    });
    fs.symlinkSync(`../.a/${below}`, project.path(link));
    project.commit().write({ '.a/oven.ts': RENAMED['src/oven.ts'] });
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
    project.git('checkout', '.');
    fs.rmSync(project.path(link));
    fs.symlinkSync(`../.b/${below}`, project.path(link));
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
  });

  it('through a submodule that is edited, moved, staged or committed', async () => {
    const parts = new CommandProject({ 'oven.ts': OVEN }).commit();
    const project = new CommandProject({
      ...WITHOUT_OVEN,
      'src/baker.ts': BAKER.replace('./oven', '../parts/oven'),
      'test/old.test.ts': bakerTest('vent() {}, sweep').replace('.bake(Date.now() > 1)', ''),
    }).commit();
    project.git('-c', 'protocol.file.allow=always', 'submodule', 'add', parts.root, 'parts');
    project.commit().write({ 'parts/oven.ts': RENAMED['src/oven.ts'] });
    const found = async (...args: string[]) => (await project.check(['--new', ...args])).findings;
    expect(await found()).toEqual(DRIFT);
    project.git('-C', 'parts', 'commit', '--all', '--message=Rename');
    expect([await found(), await found('--staged')]).toEqual([DRIFT, []]);
    project.git('add', 'parts');
    expect(await found('--staged')).toEqual(DRIFT);
    project.commit();
    expect(await found('HEAD^')).toEqual(DRIFT);
  });

  const rule = (level: string) => ({
    'safe-doubles/no-nonexistent-member': level,
    'safe-doubles/no-nonexistent-module': 'error',
  });
  const eslintConfig = (rules: string) =>
    `${IMPORT_PLUGIN} module.exports = [{ ...plugin.configs.correctness, rules: ${rules} }];`;
  it.for<[string, Files, (level: string) => Files]>([
    ['ESLint’s config', {}, (level) => ({ 'eslint.config.cjs': eslintConfig(JSON.stringify(rule(level))) })],
    [
      'a file that it imports',
      { 'eslint.config.cjs': eslintConfig(`require('./lint/rules.json')`) },
      (level) => ({ 'lint/rules.json': rule(level) }),
    ],
    [
      'a file that oxlint’s extends',
      { '.oxlintrc.json': { extends: ['./base.json'] } },
      (level) => ({ 'base.json': { rules: rule(level) } }),
    ],
  ])('through a rule that is switched on in %s', async ([, files, settingsWith]) => {
    const project = new CommandProject({
      ...BAKERY,
      ...RENAMED,
      'test/till.test.ts': `jest.mock('./gone');`,
      ...files,
      ...settingsWith('off'),
    });
    project.commit().write(settingsWith('error'));
    expect((await project.check(['--new'])).findings).toEqual(DRIFT);
  });
});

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
