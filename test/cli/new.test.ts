import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SMALL, type Files } from '../program/scratch-project';
import {
  BAKER,
  BAKERY,
  bakerTest,
  BIN,
  CommandProject,
  IMPORT_PLUGIN,
  inFolder,
  OVEN,
  RENAMED,
} from '../support/command-project';

const DRIFT = 'test/baker.test.ts:2:13 no-nonexistent-member';
const suite = (...bodies: string[]) =>
  `import { Baker } from '../src/baker';\n${bodies.map((body) => `it('${body.length}', () => {\n  ${body}\n});\n`).join('')}`;
const SWEEP = 'new Baker({ heat() {}, sweep: jest.fn() } as any);';
const OLD = { ...BAKERY, 'test/old.test.ts': suite(SWEEP) };
const config = (body: string) => `${IMPORT_PLUGIN} module.exports = ${body};`;
const REMOVING = config(`[plugin.configs.correctness,
  { files: ['test/**'], rules: { 'safe-doubles/no-nonexistent-member': ['error', { removeDeadStubs: true }] } }]`);
const IN_HELPER = {
  'test/ovens.ts': 'export const makeOven = () => ({ heat() {}, sweep: jest.fn() });',
  'test/old.test.ts': `import { makeOven } from './ovens';\n${suite('new Baker(makeOven() as any);')}`,
};

async function newAfter(start: Files, change: Files, removed: string[] = [], args: string[] = []) {
  const project = new CommandProject(start).commit();
  for (const name of removed) fs.rmSync(project.path(name));
  project.write(change);
  return (await project.check(['--new', ...args])).findings;
}

describe('--new', () => {
  it('leaves out the old errors that --changed reports, and points to update', async () => {
    const project = new CommandProject(OLD).commit();
    project.write({ 'src/oven.ts': `${OVEN}\nexport const more = 1;` });
    expect(await project.check(['--new'])).toMatchObject({ status: 0, findings: [] });
    expect((await project.check(['--changed'])).findings).toEqual(['test/old.test.ts:3:26 no-nonexistent-member']);
    project.write(RENAMED);
    expect((await project.commit().check(['--new', 'HEAD^'])).findings).toEqual([
      DRIFT,
      'test/old.test.ts:3:15 no-nonexistent-member',
    ]);
    expect((await project.run(['check', '--new', 'HEAD^'])).stdout).toContain('`safe-doubles update HEAD^`');
  });

  it.for<[string, Files, string[]?]>([
    ['moved down', { 'test/old.test.ts': `\n\n// A remark.\n${suite('void 0;', SWEEP)}` }],
    ['formatted', { 'test/old.test.ts': suite(SWEEP.replaceAll(' ', '\r\n    ').replace('\r\n    as', ' as')) }],
    ['in a renamed file', { 'test/older.test.ts': suite(SWEEP) }, ['test/old.test.ts']],
    ['moved to another file', { 'test/old.test.ts': suite(), 'test/other.test.ts': suite('void 0;', SWEEP) }],
    [
      'about a renamed class',
      { 'src/oven.ts': OVEN.replace('Oven', 'Stove'), 'src/baker.ts': BAKER.replaceAll('Oven', 'Stove') },
    ],
    ['given other advice', { 'src/oven.ts': OVEN.replace('vent', 'sweeps') }],
    ['moved into a helper', IN_HELPER],
    ['moved into a helper, and reported there too', { ...IN_HELPER, 'eslint.config.cjs': REMOVING }],
  ])('knows an old error that is %s', async ([, change, removed]) => {
    expect(await newAfter(OLD, change, removed)).toEqual([]);
  });

  it('knows a lack whose use has moved to a new file, or been renamed', async () => {
    const start = { ...BAKERY, 'test/baker.test.ts': bakerTest('vent') };
    const moved = `import { fire } from './fire';\n${BAKER.replace('this.oven.heat()', 'fire(this.oven)')}`;
    const fire = `import type { Oven } from './oven';\nexport function fire(oven: Oven) { oven.heat(); }`;
    expect((await new CommandProject(start).check()).findings).toEqual([expect.stringContaining('no-missing-member')]);
    expect(await newAfter(start, { 'src/baker.ts': moved, 'src/fire.ts': fire })).toEqual([]);
    expect(await newAfter(start, RENAMED)).toEqual([]);
  });

  it('reports a copy of an old error where the copy is', async () => {
    const copied = `${suite(` ${SWEEP}`, SWEEP)}`;
    expect(await newAfter(OLD, { 'test/old.test.ts': copied })).toEqual([
      'test/old.test.ts:3:27 no-nonexistent-member',
    ]);
    expect(await newAfter(OLD, { 'test/copy.test.ts': suite(SWEEP) })).toEqual([
      'test/copy.test.ts:3:26 no-nonexistent-member',
    ]);
  });

  it('reports a possible use that has become sure', async () => {
    const start = { ...BAKERY, 'src/baker.ts': BAKER.replace('heat();', 'heat(); if (isLarge) this.oven.vent();') };
    const sure = { 'src/baker.ts': BAKER.replace('heat();', 'heat(); this.oven.vent();') };
    expect(await newAfter(start, sure)).toEqual([expect.stringContaining('no-missing-member')]);
  });

  it('reports the one error that exceeds the suppressions, and those that lose theirs', async () => {
    const counts = { 'test/old.test.ts': { 'safe-doubles/no-nonexistent-member': { count: 1 } } };
    const start = { ...OLD, 'eslint-suppressions.json': counts };
    const more = { 'test/old.test.ts': suite(SWEEP, SWEEP.replace('sweep', 'polish')) };
    expect(await newAfter(start, more)).toEqual(['test/old.test.ts:6:26 no-nonexistent-member']);
    expect(await newAfter(start, { 'eslint-suppressions.json': {} })).toEqual([
      'test/old.test.ts:3:26 no-nonexistent-member',
    ]);
  });

  it('counts everything as new where the version before cannot be checked, and says so', async () => {
    const project = new CommandProject({ ...OLD, 'tsconfig.json': { extends: './gone.json' } }).commit();
    project.write(BAKERY);
    const { status, stderr } = await project.run(['check', '--new']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/as they were before.*tsconfig.json is broken/)]);
  });

  it('fixes only what it reports', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'eslint.config.cjs': REMOVING,
      'test/baker.test.ts': bakerTest('sweep: jest.fn(), vent: jest.fn(), heat'),
    }).commit();
    project.write({ 'src/oven.ts': OVEN.replace('vent(): void {}', '') });
    expect(await project.run(['check', '--new', '--fix'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('fixed 1'),
    });
    expect(fs.readFileSync(project.path('test/baker.test.ts'), 'utf8')).toBe(bakerTest('sweep: jest.fn(), heat'));
  });

  it('sees the old source of a workspace package, also behind its ignored build', async () => {
    const project = new CommandProject({
      'package.json': { workspaces: ['*'] },
      '.gitignore': 'dist\nnode_modules',
      ...inFolder('core', {
        'package.json': { name: '@shop/core', main: 'dist/baker.js' },
        'tsconfig.json': { compilerOptions: { ...SMALL, outDir: 'dist', rootDir: 'src' } },
        'src/oven.ts': OVEN,
        'src/baker.ts': BAKER,
        'dist/baker.d.ts': 'export declare class Baker {}',
      }),
      ...inFolder('app', { 'package.json': {}, 'tsconfig.json': BAKERY['tsconfig.json'] }),
      'app/a.test.ts': bakerTest('heat() {}, sweep', '@shop/core').replace('.bake(Date.now() > 1)', ''),
    });
    project.link('node_modules/@shop/core', 'core');
    project.commit().write(inFolder('core', RENAMED));
    expect((await project.check(['--new'], 'app')).findings).toEqual(['app/a.test.ts:2:13 no-nonexistent-member']);
  });

  it('works where the config gives the parser a project', async () => {
    const typed = `[plugin.configs.correctness, { files: ['**/*.ts'], languageOptions: { parserOptions: { projectService: true } } }]`;
    const start = { ...OLD, 'eslint.config.cjs': config(typed) };
    const project = new CommandProject(start).commit();
    project.write(RENAMED);
    const { status, stdout } = spawnSync(process.execPath, [BIN, 'check', '--new'], {
      cwd: project.root,
      encoding: 'utf8',
    });
    expect([status, stdout]).toEqual([1, expect.stringContaining('Checked 2 test files: 2 errors')]);
  });
});

describe('what only a diff makes an error', () => {
  const store = `export interface Loaf { name: string; weight: number }
    export class Store { find(): Loaf { return { name: '', weight: 1 }; } fetch(): Loaf { return this.find(); } }`;
  const shop = (code: string) =>
    `import type { Store } from './store';\nexport function label(store: Store, isLong: boolean) {\n  return ${code};\n}`;
  const test = (double: string) => `import { label } from '../src/shop';
    import type { Store } from '../src/store';
    it('labels', () => {
      const store = ${double};
      expect(label(store as unknown as Store, Date.now() > 1)).toBeDefined();
    });`;
  const start = {
    ...BAKERY,
    'src/store.ts': store,
    'src/shop.ts': shop('store.find().name'),
    'test/shop.test.ts': test(`{ find: jest.fn().mockReturnValue({ name: 'rye' }) }`),
  };
  const mayFetch = { 'src/shop.ts': shop('isLong ? store.fetch().name : store.find().name') };

  it('is a field that the code now reads', async () => {
    const change = { 'src/shop.ts': shop('[store.find().name, store.find().weight]') };
    expect(await newAfter(start, change)).toEqual([expect.stringMatching(/shop.test.ts:4:\d+ no-missing-member/)]);
    expect(await newAfter({ ...start, ...change }, { 'src/store.ts': `${store}\n` })).toEqual([]);
  });

  it('is a stub that the code now goes past, unless the config turns that rule off', async () => {
    const spied = `import { label } from '../src/shop';
      import { Store } from '../src/store';
      it('labels', () => {
        const store = new Store();
        jest.spyOn(store, 'fetch').mockReturnValue({ name: 'rye', weight: 1 });
        expect(label(store, true)).toBeDefined();
      });`;
    const before = { ...start, 'src/shop.ts': shop('store.fetch().name'), 'test/shop.test.ts': spied };
    const change = { 'src/shop.ts': start['src/shop.ts'] };
    expect(await newAfter(before, change)).toEqual([expect.stringMatching(/shop.test.ts:5:\d+ no-unreached-stub/)]);
    expect(await newAfter({ ...before, ...change }, { 'src/shop.ts': shop('store.find().weight') })).toEqual([]);
    const off = config(`[plugin.configs.recommended, { rules: { 'safe-doubles/no-unreached-stub': 'off' } }]`);
    expect(await newAfter({ ...before, 'eslint.config.cjs': off }, change)).toEqual([]);
  });

  it('is not a partial double in a new test, nor one under a comment', async () => {
    const added = { ...mayFetch, 'test/more.test.ts': start['test/shop.test.ts'] };
    expect(await newAfter(start, added)).toEqual([expect.stringMatching(/^test\/shop.test.ts.* no-missing-member/)]);
    const disabled = `/* eslint-disable safe-doubles/no-missing-member */${start['test/shop.test.ts']}`;
    expect(await newAfter({ ...start, 'test/shop.test.ts': disabled }, mayFetch)).toEqual([]);
  });

  it('is a member that the change takes from a double, though the code may use it', async () => {
    const whole = test(`{ find: () => ({ name: '' }), fetch: () => ({ name: '' }) }`);
    const change = { 'test/shop.test.ts': test(`{ find: () => ({ name: '' }) }`) };
    expect(await newAfter({ ...start, ...mayFetch, 'test/shop.test.ts': whole }, change)).toEqual([
      expect.stringContaining('no-missing-member'),
    ]);
  });

  it('is only a warning for a field that was removed, and that nothing reads', async () => {
    const project = new CommandProject({
      ...start,
      'test/shop.test.ts': test(`{ find: jest.fn().mockReturnValue({ name: 'rye', weight: 2 }) }`),
    });
    project.commit().write({ 'src/store.ts': store.replace('; weight: number', '').replace(', weight: 1', '') });
    expect(await project.check(['--new'])).toMatchObject({
      status: 0,
      findings: [expect.stringContaining('no-return-mismatch')],
    });
    expect((await project.check(['--new', '--quiet'])).findings).toEqual([]);
  });
});

describe('--staged', () => {
  const stateOf = (project: CommandProject) => {
    const names = fs.readdirSync(project.root, { recursive: true, encoding: 'utf8' }).sort();
    return names.map((name) => `${name} ${fs.statSync(project.path(name)).ctimeMs}`);
  };

  it.for(['--new', '--changed'])('with %s judges the index, and writes nothing', async (flag) => {
    const project = new CommandProject(BAKERY).commit();
    project.write(RENAMED);
    expect(await project.run(['check', flag, '--staged'])).toMatchObject({ status: 0, stdout: 'Nothing has changed.' });
    project.git('add', 'src');
    project.write({ 'test/baker.test.ts': `\n\n${bakerTest('warm')}`, 'test/untracked.test.ts': bakerTest('sweep') });
    fs.utimesSync(project.path('src/till.ts'), 1, 1);
    const state = stateOf(project);
    expect(await project.check([flag, '--staged'])).toEqual({
      status: 1,
      checked: ['test/baker.test.ts'],
      findings: [DRIFT],
    });
    expect(stateOf(project)).toEqual(state);
  });

  it('sees a staged file that the work tree has lost, and not an unstaged mend of the config', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'eslint.config.cjs': config('[plugin.configs.correctness]'),
    }).commit();
    project.write({ 'test/more/a.test.ts': bakerTest('sweep() {}, heat', '../../src/baker') });
    project.git('add', '--all');
    fs.rmSync(project.path('test/more'), { recursive: true });
    project.write({ 'eslint.config.cjs': config(`[{ ignores: ['**/more'] }, plugin.configs.correctness]`) });
    expect((await project.check(['--staged', '--new'])).findings).toEqual([
      'test/more/a.test.ts:2:13 no-nonexistent-member',
    ]);
  });

  it('stops `git commit --all` from a hook', () => {
    const project = new CommandProject(inFolder('web', BAKERY)).commit();
    const hook = `#!/bin/sh\ncd web && exec "${process.execPath}" "${BIN}" check --new --staged\n`;
    fs.mkdirSync(project.path('.git/hooks'), { recursive: true });
    fs.writeFileSync(project.path('.git/hooks/pre-commit'), hook, { mode: 0o755 });
    project.write(inFolder('web', RENAMED));
    expect(() => project.git('-c', 'core.hooksPath=.git/hooks', 'commit', '--all', '--message=Rename')).toThrow(
      'has no member `heat`',
    );
  });

  it.for([
    [['--staged'], /needs --new or --changed/],
    [['--new', '--changed'], /not both/],
    [['--new', '--staged', '--fix'], /Leave one of them out/],
    [['--new=$(touch made)'], /git knows no commit/],
  ] as const)('refuses %j', async ([args, message]) => {
    const { status, stderr } = await new CommandProject(BAKERY).commit().run(['check', ...args]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
