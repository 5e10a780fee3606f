import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Files } from '../program/scratch-project';
import { BAKER, BAKERY, bakerTest, CommandProject, OVEN, RENAMED } from '../support/command-project';

const read = (project: CommandProject, name: string) => fs.readFileSync(project.path(name), 'utf8');

function changed(files: Files, change: Files = RENAMED) {
  const project = new CommandProject({ ...BAKERY, ...files }).commit();
  project.write(change);
  return project;
}

/** What `update` makes of a test, given as `«old¦new»` like the production files beside it. */
async function follow(files: Record<string, string>) {
  const side = (pick: string) =>
    Object.fromEntries(
      Object.entries(files)
        .map((entry) => entry.map((text) => text.replace(/«([^¦]*)¦([^»]*)»/g, pick)))
        .filter(([name]) => name),
    );
  const project = new CommandProject({ 'package.json': {}, 'tsconfig.json': BAKERY['tsconfig.json']!, ...side('$1') });
  project.commit();
  const isProduction = (name: string) => !name.includes('test');
  for (const name of Object.keys(side('$1')).filter(isProduction)) fs.rmSync(project.path(name));
  project.write(Object.fromEntries(Object.entries(side('$2')).filter(([name]) => isProduction(name))));
  const { stdout, stderr } = await project.run(['update']);
  expect(stderr).toBe('');
  for (const [name, text] of Object.entries(side('$2'))) expect(read(project, name)).toBe(text);
  return stdout;
}

describe('update', () => {
  it('says what it did, and leaves nothing for check', async () => {
    const project = changed({});
    expect(await project.run(['update'])).toEqual({
      status: 0,
      stdout: 'test/baker.test.ts\n  `heat` is now `warm`\n\nUpdated 1 file, with no places left to do.',
      stderr: '',
    });
    expect(read(project, 'test/baker.test.ts')).toBe(bakerTest('warm'));
    expect((await project.check()).findings).toEqual([]);
  });

  it('follows a committed change from a ref, which goes through no shell', async () => {
    const project = new CommandProject(BAKERY).commit();
    project.git('tag', '$(exit);x');
    project.write(RENAMED);
    project.commit();
    expect((await project.run(['update'])).stdout).toMatch(/^Nothing has changed since HEAD/);
    expect((await project.run(['update', '$(exit);x'], 'src')).status).toBe(0);
    expect(read(project, 'test/baker.test.ts')).toBe(bakerTest('warm'));
  });

  it('prints a patch that git applies, and writes nothing, with --dry-run', async () => {
    const text = (name: string) => `\uFEFF${bakerTest(name).replaceAll('\n', '\r\n').trimEnd()}`;
    const project = changed({ 'test/é $a.test.ts': text('heat') });
    const { stdout, stderr } = await project.run(['update', '--dry-run']);
    expect([read(project, 'test/é $a.test.ts'), stderr]).toEqual([
      text('heat'),
      expect.stringContaining('Would update 2'),
    ]);
    project.write({ 'edits.patch': `${stdout}\n` });
    project.git('apply', 'edits.patch');
    expect([read(project, 'test/é $a.test.ts'), read(project, 'test/baker.test.ts')]).toEqual([
      text('warm'),
      bakerTest('warm'),
    ]);
  });

  it('keeps each file’s encoding, line ends and mode', async () => {
    const text = (name: string) => `// Café\n${bakerTest(name)}`;
    const forms: Record<string, (text: string) => Buffer> = {
      mark: (each) => Buffer.from(`\uFEFF${each}`),
      crlf: (each) => Buffer.from(each.replaceAll('\n', '\r\n')),
      little: (each) => Buffer.from(`\uFEFF${each}`, 'utf16le'),
      big: (each) => Buffer.from(`\uFEFF${each}`, 'utf16le').swap16(),
      legacy: (each) => Buffer.from(each, 'latin1'),
    };
    const project = new CommandProject(BAKERY);
    const pathOf = (form: string) => project.path(`test/${form}.test.ts`);
    for (const [form, encode] of Object.entries(forms))
      fs.writeFileSync(pathOf(form), encode(text('heat')), { mode: 0o750 });
    const { mode } = fs.statSync(pathOf('mark'));
    project.commit().write(RENAMED);
    expect((await project.run(['update'])).status).toBe(0);
    for (const [form, encode] of Object.entries(forms))
      expect([fs.readFileSync(pathOf(form)), fs.statSync(pathOf(form)).mode]).toEqual([encode(text('warm')), mode]);
  });

  it('names the files that it cannot write or parse, and goes on', async () => {
    const broken = `${bakerTest('heat')}it('is unfinished', () => {`;
    const project = changed({ 'test/a.test.ts': bakerTest('heat'), 'test/b.test.ts': broken });
    fs.chmodSync(project.path('test/a.test.ts'), 0o444);
    const { status, stdout, stderr } = await project.run(['update']);
    expect([status, stderr]).toEqual([2, 'Cannot write test/a.test.ts: it is read-only.']);
    expect(stdout).toMatch(/test\/b\.test\.ts:2 +The file does not parse/);
    const texts = ['a', 'b', 'baker'].map((name) => read(project, `test/${name}.test.ts`));
    expect(texts).toEqual([bakerTest('heat'), broken, bakerTest('warm')]);
    expect(fs.readdirSync(project.path('test'))).toHaveLength(4);
  });

  it.for([
    [['nowhere'], /git knows no commit `nowhere`/],
    [['HEAD', 'src'], /Name one ref at most/],
    [['--fix'], /Unknown option '--fix'\. See `safe-doubles update --help`/],
  ] as const)('refuses %s', async ([args, message]) => {
    const { status, stderr } = await changed({}).run(['update', ...args]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('reaches a helper that imports no production code and is not named like a test', async () => {
    const helper = (name: string) => `import { vi } from 'vitest';\nexport const oven = { ${name}: vi.fn() };`;
    const test = `import { Baker } from '../src/baker';\nimport { oven } from '../src/props';\nnew Baker(oven as any);`;
    const project = changed({ 'src/props.ts': helper('heat'), 'test/a.test.ts': test });
    await project.run(['update']);
    expect(read(project, 'src/props.ts')).toBe(helper('warm'));
  });

  it('touches nothing while production code does not parse', async () => {
    const project = changed({}, { 'src/oven.ts': 'export class Oven { vent(): void { /* heat(): void {} }' });
    const { status, stderr } = await project.run(['update']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^src\/oven\.ts does not parse/)]);
    expect(read(project, 'test/baker.test.ts')).toBe(bakerTest('heat'));
  });

  it('keeps the mock of a deleted file that may have been moved and rewritten', async () => {
    const stdout = await follow({
      '«post.ts¦»': 'export const frank = (text: string) => text.trim();',
      '«¦mail/post.ts»': 'export class Office { open(): void {} }',
      'a.test.ts': `jest.mock('./post', () => ({ frank: jest.fn() }));`,
    });
    expect(stdout).toContain('does not show whether it became `./mail/post`');
  });

  it('finishes what an editor’s rename began', async () => {
    const test = (typed: string, cast: string) => `import { Baker } from '../src/baker';
      import type { Oven } from '../src/oven';
      const oven = { ${cast}: jest.fn() } as unknown as Oven;
      new Baker(oven);
      expect(oven.${typed}).not.toHaveBeenCalled();`;
    const project = changed(
      { 'test/a.test.ts': test('heat', 'heat') },
      { ...RENAMED, 'test/a.test.ts': test('warm', 'heat') },
    );
    await project.run(['update']);
    expect(read(project, 'test/a.test.ts')).toBe(test('warm', 'warm'));
  });

  it('escapes the names and paths that it writes', () =>
    follow({
      'oven.ts': `export class Oven { «heat¦"it's hot"»(to: number) { return to + 1; } }`,
      "«till¦o'clock».ts": 'export function ring(): void {}',
      'a.test.ts': `import { Oven } from './oven';
        jest.mock('./«till¦o\\'clock»');
        const oven = { «heat¦'it\\'s hot'»: jest.fn() } as unknown as Oven;
        jest.spyOn(oven, '«heat¦it\\'s hot»');
        (oven as any)«.heat¦['it\\'s hot']»();`,
    }));

  it('tells two renames apart by their callers, whatever their order', () =>
    follow({
      'oven.ts': 'export interface Oven { «heat(): void; vent(): void¦air(): void; warm(): void» }',
      'baker.ts': BAKER.replace('this.oven.heat();', 'this.oven.«heat¦warm»(); if (isLarge) this.oven.«vent¦air»();'),
      'a.test.ts': `import { Baker } from './baker';
        new Baker(jasmine.createSpyObj('Oven', ['«heat¦warm»', '«vent¦air»']));
        new Baker({ «heat¦warm»: sinon.stub(), «vent¦air»() {} } as any);`,
    }));

  it('follows a field whose type got a name with it', () =>
    follow({
      'oven.ts': 'export interface Dial { to: number }\nexport interface Oven { «knob: { to: number }¦dial: Dial» }',
      'baker.ts': BAKER.replace('this.oven.heat();', 'return this.oven.«knob¦dial».to;'),
      'a.test.ts': `import { Baker } from './baker';\nnew Baker({ «knob¦dial»: { to: 1 } } as any);`,
    }));

  it('does not guess between two names', async () => {
    const stdout = await follow({
      'oven.ts': 'export interface Oven { open(): void; «heat(): void¦warm(): void; cool(): void» }',
      'a.test.ts': `import type { Oven } from './oven';\nconst oven = { heat: jest.fn() } as unknown as Oven;`,
    });
    expect(stdout).toMatch(/a\.test\.ts:2 .*does not show whether it became `warm` or `cool`/);
  });

  it('follows CommonJS, and Sinon’s forms', () =>
    follow({
      'post.js': `function «frank¦stamp»(letter) { return letter.trim(); }
        «¦async »function weigh() { return 1; }
        «function seal() { throw new Error('Sealed.'); }¦»
        module.exports = { «frank, weigh, seal¦stamp, weigh» };`,
      'a.test.js': `const sinon = require('sinon');
        const post = require('./post');
        sinon.stub(post, '«frank¦stamp»').returns('x');
        sinon.stub(post, 'weigh').«returns¦resolves»(2);«\n        sinon.stub(post, 'seal');¦»
        sinon.assert.notCalled(post.«frank¦stamp»);`,
    }));

  it('adds a new call to a list of names, and leaves an old lack alone', () =>
    follow({
      'oven.ts': OVEN.replace('{ heat', '{ open(): void {} heat'),
      'baker.ts': BAKER.replace(
        'this.oven.heat();',
        'this.oven.heat(); if (isLarge) this.oven.open(); «¦this.oven.vent();»',
      ),
      'a.test.ts': `import { Baker } from './baker';
        it('bakes', () => new Baker(jasmine.createSpyObj("Oven", ["heat"«¦, "vent"»])).bake(Date.now() > 1));`,
    }));

  it('fills an empty double with the runner’s mocks, and drops a factory whose module is now only a type', () =>
    follow({
      'oven.ts': `${OVEN}«\nexport function light(): void {}¦»`,
      'baker.ts': `«import { light } from './oven';¦»${BAKER.replace('this.oven.heat();', '«light()¦this.oven.vent()»;')}`,
      'a.test.ts': `import { Baker } from './baker';
        «jest.mock('./oven', () => ({ light: jest.fn() }));
        ¦»jest.useFakeTimers();
        it('bakes', () => new Baker({«¦ vent: jest.fn() »} as any).bake(true));`,
    }));

  it('takes a stub’s comments along to the mock that its new module already has', () =>
    follow({
      'post.ts': '«export const frank = (text: string) => text.trim();¦»export const weigh = () => 1;',
      'desk.ts': '«¦export const frank = (text: string) => text.trim();»export const ring = () => 2;',
      'a.test.ts': `import { «frank, ¦»weigh } from './post';
        import { ring«¦, frank» } from './desk';
        jest.mock('./post', () => ({«
          /** Plain. */
          frank: jest.fn(/* Nothing. */), // Quick.¦»
          weigh: jest.fn(),
        }));
        jest.mock('./desk', () => ({
          ring: jest.fn(),«¦
          /** Plain. */
          frank: jest.fn(/* Nothing. */), // Quick.»
        }));`,
    }));

  it('follows an untyped double by what the code asks of it, and a double’s own parameters', () =>
    follow({
      'oven.js': 'export class Oven { «heat¦warm»(to) { return to + 1; } }',
      'baker.js': 'export const bake = (oven) => oven.«heat¦warm»(1);',
      'till.ts': `export interface Bill { «sum¦total»: number }
        export const ring = ({ «¦total: »sum }: Bill) => sum;`,
      'a.test.js': `import { bake } from './baker';
        jest.mock('./till', () => ({ ring: ({ «¦total: »sum }) => sum }));
        it('bakes', () => {
          const [oven, hob] = [{ «heat¦warm»: jest.fn() }, { heat: jest.fn() }];
          bake(oven);
          expect(oven.«heat¦warm».mock.calls).not.toEqual(hob.heat.mock.calls);
        });`,
    }));

  it('keeps an alias in a path, and follows the paths of a test that moved with its subject', async () => {
    const tsconfig = { compilerOptions: { lib: ['es5'], types: [], paths: { '@/*': ['./src/*'] } } };
    const test = (alias: string, path: string) => `jest.mock('@/${alias}');\njest.mock('${path}/till');\n`;
    const project = changed({ 'tsconfig.json': tsconfig, 'src/a.test.ts': test('oven', '.') }, {});
    fs.mkdirSync(project.path('src/kitchen'));
    for (const name of ['oven.ts', 'a.test.ts']) project.git('mv', `src/${name}`, 'src/kitchen');
    await project.run(['update']);
    expect(read(project, 'src/kitchen/a.test.ts')).toBe(test('kitchen/oven', '..'));
  });

  it('lists a result that no longer fits, and an expected field that is gone', async () => {
    const stdout = await follow({
      'oven.ts': 'export interface Oven { read(): «string¦string[]»; log(entry: { at: number«; by: string¦» }): void }',
      'baker.ts': BAKER.replace(
        'this.oven.heat();',
        `this.oven.log({ at: 1«, by: 'me'¦» }); this.oven.read().«trim¦join»();`,
      ),
      'a.test.ts': `import { Baker } from './baker';
        it('bakes', () => {
          const oven = { read: jest.fn(() => 'hot'), log: jest.fn() };
          new Baker(oven as any).bake(true);
          expect(oven.log).toHaveBeenCalledWith({ at: 1, by: 'me' });
        });`,
    });
    expect(stdout).toMatch(/a\.test\.ts:3 .*\n +a\.test\.ts:5 .*an expected value is never changed/);
  });
});
