import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { SMALL } from '../program/scratch-project';
import { BAKERY, bakerTest, CommandProject, inFolder, RENAMED } from '../support/command-project';

const DRIFT = {
  status: 1,
  checked: ['test/baker.test.ts'],
  findings: ['test/baker.test.ts:2:13 no-nonexistent-member'],
};
const NOTHING = { status: 0, checked: [], findings: [] };

describe('--changed', () => {
  it('checks nothing until a test is affected', async () => {
    const project = new CommandProject(BAKERY).commit();
    expect(await project.run(['check', '--changed'])).toMatchObject({ status: 0, stdout: 'Nothing has changed.' });
    project.write({ 'notes.md': '' });
    expect(await project.check(['--changed'])).toEqual(NOTHING);
    project.write(RENAMED);
    expect(await project.check(['--changed'])).toEqual(DRIFT);
  });

  it('takes untracked files, also before the first commit', async () => {
    const project = new CommandProject({ ...BAKERY, ...RENAMED });
    project.git('init');
    expect((await project.check(['--changed'])).findings).toEqual(DRIFT.findings);
    project.commit().write({ 'test/new é.test.ts': bakerTest('warm') });
    expect((await project.check(['--changed'])).checked).toEqual(['test/new é.test.ts']);
  });

  it.for([
    ['deleted', ['rm', 'src/till.ts']],
    ['renamed', ['mv', 'src/till.ts', 'src/register.ts']],
  ] as const)('finds the mocks of a %s file, by path and by alias', async ([, command]) => {
    const project = new CommandProject({
      ...BAKERY,
      'tsconfig.json': { compilerOptions: { ...SMALL, paths: { '@/*': ['./src/*'] } } },
      'test/alias.test.ts': `jest.mock('@/till.js');`,
    }).commit();
    project.git(...command);
    expect((await project.check(['--changed'])).findings).toEqual([
      'test/alias.test.ts:1:11 no-nonexistent-module',
      'test/till.test.ts:1:11 no-nonexistent-module',
    ]);
  });

  it('follows an import to the code behind a declaration, and to a deleted first choice', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'tsconfig.json': { compilerOptions: { ...SMALL, paths: { till: ['./src/first.ts', './src/till.ts'] } } },
      'src/first.ts': 'export {};',
      'src/bell.d.ts': 'export {};',
      'src/bell.js': '',
      'test/alias.test.ts': `import 'till';`,
      'test/bell.test.ts': `import '../src/bell';`,
    }).commit();
    project.write({ 'src/bell.js': 'export {};' });
    expect((await project.check(['--changed'])).checked).toEqual(['test/bell.test.ts']);
    project.commit().git('rm', 'src/first.ts');
    expect((await project.check(['--changed'])).checked).toEqual(['test/alias.test.ts']);
  });

  it('works from a subfolder of a monorepo, with spaces and accents in its paths', async () => {
    const project = new CommandProject({
      ...inFolder('the café', BAKERY),
      'mon app/package.json': {},
      'mon app/tsconfig.json': BAKERY['tsconfig.json'],
      'mon app/été.test.ts': bakerTest('heat', '../the café/src/baker'),
    }).commit();
    project.write(inFolder('the café', RENAMED));
    expect(await project.check(['--changed'], 'mon app')).toMatchObject({
      checked: ['mon app/été.test.ts'],
      findings: ['mon app/été.test.ts:2:13 no-nonexistent-member'],
    });
  });

  it('compares a branch with the point where it left the ref', async () => {
    const project = new CommandProject(BAKERY).commit();
    project.git('branch', 'work');
    project.write({ 'src/till.ts': 'export function open() {}' });
    project.commit().git('switch', 'work');
    project.write(RENAMED);
    expect(await project.commit().check(['--changed', 'main'])).toEqual(DRIFT);
  });

  it('works in a shallow clone, and says what to fetch', async () => {
    const origin = new CommandProject(BAKERY).commit();
    origin.git('switch', '--create', 'work');
    origin.write(RENAMED);
    origin.commit();
    const clone = new CommandProject({});
    clone.git('clone', '--depth=1', pathToFileURL(origin.root).href, '.');
    const refused = await clone.run(['check', '--changed', 'origin/main']);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/`origin\/main`.*shallow/) });
    clone.git('fetch', '--depth=1', 'origin', 'main:refs/remotes/origin/main');
    expect(await clone.check(['--changed', 'origin/main'])).toEqual(DRIFT);
  });

  it.for([
    ['--changed', 'src/oven.ts'],
    ['--changed', 'HEAD', 'test/baker.test.ts'],
    ['--changed', '--', 'src/baker.ts'],
    ['src/oven.ts', '--changed=main'],
  ])('is narrowed by paths: %s %s', async (args) => {
    const project = new CommandProject(BAKERY).commit();
    project.write({ ...RENAMED, 'src/till.ts': 'export {};' });
    expect(await project.check(args)).toEqual(DRIFT);
  });

  it.for(['nowhere', '$(touch made)', 'HEAD; touch made', '--output=made'])('refuses the ref %s', async (ref) => {
    const project = new CommandProject(BAKERY).commit();
    const { status, stderr } = await project.run(['check', `--changed=${ref}`]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`git knows no commit \`${ref}\``)]);
    expect(fs.existsSync(project.path('made'))).toBe(false);
  });
});
