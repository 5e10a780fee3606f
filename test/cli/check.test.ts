import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Progress } from '../../src/cli/check/progress';
import { REPOSITORY, SMALL } from '../program/scratch-project';
import {
  BAKER,
  BAKERY,
  bakerTest,
  BIN,
  CommandProject,
  IMPORT_PLUGIN,
  inFolder,
  OVEN,
} from '../support/command-project';

const STALE = { ...BAKERY, 'test/baker.test.ts': bakerTest('warm') };
const FINDING = 'test/baker.test.ts:2:13 no-nonexistent-member';
const BOTH = ['test/baker.test.ts', 'test/till.test.ts'];
const MOCK = 'src/__mocks__/till.ts';
const config = (body: string) => `${IMPORT_PLUGIN} module.exports = ${body};`;

describe('choosing tests', () => {
  it.for<[string, string[], string[]]>([
    ['no path', [], [MOCK, ...BOTH]],
    ['a test', ['test/till.test.ts'], ['test/till.test.ts']],
    ['a file that a test imports through another’s types', ['src/oven.ts'], ['test/baker.test.ts']],
    ['a file that only a mock’s string names', ['src/till.ts'], [MOCK, 'test/till.test.ts']],
    ['a manual mock', ['src/__mocks__/till.ts'], [MOCK, 'test/till.test.ts']],
    ['a folder of production code', ['src'], [MOCK, ...BOTH]],
    ['a tsconfig’s base', ['shared/base.json'], [MOCK, ...BOTH]],
    ['global types', ['src/globals.d.ts'], [MOCK, ...BOTH]],
    ['files that no test uses', ['src/alone.ts', 'README.md'], []],
  ])('from %s', async ([, paths, expected]) => {
    const project = new CommandProject({
      ...BAKERY,
      [MOCK]: 'export function ring() {}',
      'tsconfig.json': { extends: './shared/base.json' },
      'shared/base.json': { compilerOptions: SMALL },
      'src/globals.d.ts': 'interface Crumb {}',
      'src/alone.ts': 'export {};',
      'README.md': '',
    });
    const { status, checked } = await project.check(paths);
    expect([status, checked]).toEqual([0, expected]);
  });

  it('follows a file into other packages of a workspace, but keeps to the package otherwise', async () => {
    const project = new CommandProject({
      'package.json': { workspaces: ['*'] },
      ...inFolder('core', { ...BAKERY, 'package.json': { name: 'core', main: 'src/baker.ts' } }),
      ...inFolder('app', { 'package.json': {}, 'tsconfig.json': BAKERY['tsconfig.json'] }),
      'app/a.test.ts': bakerTest('warm', 'core'),
    });
    project.link('node_modules/core', 'core');
    expect(await project.check(['src/oven.ts'], 'core')).toMatchObject({
      checked: ['app/a.test.ts', 'core/test/baker.test.ts'],
      findings: ['app/a.test.ts:2:13 no-nonexistent-member'],
    });
    expect((await project.check([], 'core/src')).checked).toEqual(BOTH.map((name) => `core/${name}`));
  });

  it.for([
    ['src/oven.ts', ['test/card.test.ts']],
    ['src/Card.vue', ['test/card.test.ts']],
    ['__mocks__/clock.ts', ['__mocks__/clock.ts', 'test/plain.test.ts']],
    ['tools/prepare.ts', ['test/card.test.ts', 'test/plain.test.ts']],
    ['tools/aliases.ts', ['__mocks__/clock.ts', 'test/card.test.ts', 'test/plain.test.ts']],
  ] as const)('from %s, through components and the runner’s config', async ([name, expected]) => {
    const project = new CommandProject({
      'package.json': {},
      'tsconfig.json': BAKERY['tsconfig.json'],
      'vitest.config.ts': `import { alias } from './tools/aliases';
        export default { resolve: { alias }, test: { setupFiles: ['./tools/prepare.ts'] } };`,
      'tools/aliases.ts': `export const alias = { '#parts': __dirname + '/../src' };`,
      'tools/prepare.ts': '',
      'src/oven.ts': OVEN,
      'src/Card.vue': `<template>It's here</template>\n<script>import { Oven } from './oven';</script>`,
      '__mocks__/clock.ts': '',
      'test/card.test.ts': `import Card from '#parts/Card.vue';`,
      'test/plain.test.ts': `import clock from 'clock';`,
    });
    expect((await project.check([name])).checked).toEqual(expected);
  });

  it('leaves out what git ignores', async () => {
    const project = new CommandProject({ ...BAKERY, '.gitignore': 'built', 'built/a.test.js': '' }).commit();
    expect((await project.check()).checked).toEqual(BOTH);
  });
});

describe('settings', () => {
  const warning = `{ ...plugin.configs.correctness, rules: { 'safe-doubles/no-nonexistent-member': 'warn' } }`;

  it('come from the project’s ESLint config, whose other rules do not run', async () => {
    const project = new CommandProject({
      ...BAKERY,
      'test/baker.test.ts': bakerTest('warm', '~/baker'),
      'eslint.config.cjs': config(`[{ ignores: ['**/till*'] }, ${warning},
        { rules: { 'no-undef': 2 }, settings: { 'safe-doubles': { aliases: { '~': './src' } } } }]`),
    });
    expect(await project.check(['../src/oven.ts', '.'], 'test')).toEqual({
      status: 0,
      checked: [BOTH[0]],
      findings: [FINDING],
    });
  });

  it('come from --config first', async () => {
    const project = new CommandProject({
      ...STALE,
      'eslint.config.cjs': config('[plugin.configs.strict]'),
      'other/mild.cjs': config(`[${warning}]`),
    });
    expect(await project.check(['--config', 'other/mild.cjs'])).toMatchObject({ status: 0, findings: [FINDING] });
  });

  it('come from the project’s oxlint config', async () => {
    const project = new CommandProject({
      ...STALE,
      '.oxlintrc.json': `// A comment.
        { "extends": [${JSON.stringify(`${REPOSITORY}/dist/oxlint/recommended.json`)}], "ignorePatterns": ["till.*"],
          "overrides": [{ "files": ["*.test.ts"], "rules": { "safe-doubles/no-nonexistent-member": "warn", "no-x": "deny" } }] }`,
    });
    expect(await project.check()).toEqual({ status: 0, checked: [BOTH[0]], findings: [FINDING] });
  });

  it.for(['module.exports = [{ rules: { "no-undef": 2 } }];', 'require("not-installed");'])(
    'are `recommended` beside the config %s',
    async (text) => {
      const project = new CommandProject({ ...STALE, 'eslint.config.cjs': text });
      expect(await project.check()).toMatchObject({ status: 1, findings: [FINDING] });
    },
  );

  it('include comments and bulk suppressions, and other plugins’ comments survive --fix', async () => {
    const commented = `// eslint-disable-next-line other/rule, no-console\n${bakerTest('warm').replace('\n', ' ')}`;
    const project = new CommandProject({
      ...STALE,
      'test/off.test.ts': `/* eslint-disable safe-doubles/no-nonexistent-member */ ${commented}`,
      'test/twice.test.ts': `${bakerTest('warm')}new Baker({ cool() {} } as any);`,
      'eslint-suppressions.json': Object.fromEntries(
        ['baker', 'twice'].map((name) => [
          `test/${name}.test.ts`,
          { 'safe-doubles/no-nonexistent-member': { count: 1 } },
        ]),
      ),
    });
    const { findings } = await project.check(['--fix']);
    expect(findings.filter((each) => !each.startsWith('test/twice'))).toEqual([]);
    expect(findings).toContain('test/twice.test.ts:2:13 no-nonexistent-member');
    expect(fs.readFileSync(project.path('test/off.test.ts'), 'utf8')).toContain(commented);
  });
});

describe('output', () => {
  it('is ESLint’s, with a count by rule, from the real executable', () => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, 'check'], {
      cwd: new CommandProject(STALE).root,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, '']);
    expect(stdout).toContain('`Oven` has no member `warm`');
    expect(stdout).toMatch(
      /Checked 2 test files: 1 error, no warnings.\n +1 {2}safe-doubles\/no-nonexistent-member\n$/,
    );
  });

  it('escapes annotations, and gives their paths from the root of the repository', async () => {
    const test = `jest.mock('./50%\\n::error::x');`;
    const project = new CommandProject(inFolder('web', { ...BAKERY, 'test/a,b:c.test.ts': test })).commit();
    const { stdout } = await project.run(['check', '--format', 'github'], 'web');
    expect(stdout.split('\n')).toEqual([
      expect.stringMatching(
        /^::error file=web\/test\/a%2Cb%3Ac.test.ts,line=1,endLine=1,col=11,endColumn=\d+,title=safe-doubles\/no-nonexistent-module::.*50%25%0A::error/,
      ),
    ]);
  });

  it('describes the rules to a formatter that asks', async () => {
    const { stdout } = await new CommandProject(STALE).run(['check', '-f', 'json-with-metadata']);
    expect(JSON.parse(stdout).metadata.rulesMeta['safe-doubles/no-nonexistent-member'].type).toBe('problem');
  });

  it.for([true, false])('shows progress only on a terminal (%s)', (isTTY) => {
    const written: string[] = [];
    const term = process.env.TERM;
    process.env.TERM = 'xterm';
    const progress = new Progress({ isTTY, write: (text) => written.push(String(text)) > 0 }, 2);
    progress.advance();
    progress.end();
    process.env.TERM = term ?? '';
    expect(written).toEqual(isTTY ? ['\r\u001B[KChecking 1 of 2…', '\r\u001B[K'] : []);
  });

  it('has one help for every command', async () => {
    const { status, stdout } = await new CommandProject({}).run(['--help']);
    expect([status, stdout.match(/(?<=Usage: safe-doubles )\w+/g)]).toEqual([
      0,
      ['check', 'update', 'explain', 'coverage', 'verify'],
    ]);
  });
});

describe('encodings', () => {
  const legacy = (text: string) => Buffer.from(text, 'latin1');
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

  it.for<[string, (text: string) => Buffer]>([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['a legacy code page', legacy],
    ['UTF-16', utf16],
    ['big-endian UTF-16', (text) => utf16(text).swap16()],
  ])('%s changes no finding', async ([, encode]) => {
    const project = new CommandProject(STALE);
    const texts = {
      'src/oven.ts': OVEN,
      'src/baker.ts': BAKER,
      'test/baker.test.ts': bakerTest('warm'),
      'tsconfig.json': JSON.stringify({ compilerOptions: SMALL }),
    };
    for (const [name, text] of Object.entries(texts))
      fs.writeFileSync(project.path(name), encode(`/* café */ ${text}`));
    expect((await project.check(['src/oven.ts'])).findings).toEqual([FINDING]);
  });
});

it('applies fixes in a file’s own encoding', async () => {
  const rules = `{ 'safe-doubles/no-nonexistent-member': ['error', { removeDeadStubs: true }] }`;
  const project = new CommandProject({
    ...BAKERY,
    'eslint.config.cjs': config(`[{ ...plugin.configs.correctness, rules: ${rules} }]`),
  });
  const [file, inUtf16] = [project.path('test/baker.test.ts'), (text: string) => `\uFEFF// é\n${text}`];
  fs.writeFileSync(file, inUtf16(bakerTest('sweep() {}, heat')), 'utf16le');
  expect(await project.run(['check', '--fix'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('fixed 1'),
  });
  expect(fs.readFileSync(file, 'utf16le')).toBe(inUtf16(bakerTest('heat')));
});

it('removes a dead stub from the helper that holds it', async () => {
  const rules = `{ 'safe-doubles/no-nonexistent-member': ['error', { removeDeadStubs: true }] }`;
  const helper = (entries: string) => `export const makeOven = () => ({ ${entries} });`;
  const project = new CommandProject({
    ...BAKERY,
    'eslint.config.cjs': config(`[{ ...plugin.configs.correctness, rules: ${rules} }]`),
    'test/ovens.ts': helper('sweep: jest.fn(), heat: jest.fn()'),
    'test/baker.test.ts': `import { Baker } from '../src/baker'; import { makeOven } from './ovens'; new Baker(makeOven() as any);`,
  });
  expect((await project.check()).findings).toHaveLength(2);
  expect(await project.check(['--fix'])).toMatchObject({ status: 0, findings: [] });
  expect(fs.readFileSync(project.path('test/ovens.ts'), 'utf8')).toBe(helper('heat: jest.fn()'));
});

describe('a fault in the set-up', () => {
  it.for<[string[], object, RegExp]>([
    [['check', 'src/gone.ts'], BAKERY, /no file or folder src\/gone.ts/],
    [['check'], { 'package.json': {}, 'src/oven.ts': OVEN }, /Found no tests/],
    [['check'], { ...BAKERY, 'package.json': { devDependencies: { jest: '*' } } }, /not installed.*npm install/],
    [['check'], { ...BAKERY, 'tsconfig.json': { extends: './gone.json' } }, /tsconfig.json is broken/],
    [['check'], { ...BAKERY, 'eslint.config.cjs': 'require("safe-doubles-rules")' }, /eslint.config.cjs does not load/],
    [['check'], { ...BAKERY, 'test/a.test.ts': 'a\0b\0' }, /UTF-16/],
    [['check', '--changed'], BAKERY, /needs git/],
    [['check', '--config', 'gone.js'], BAKERY, /no config at gone.js/],
    [['check', '--config', 'a.cjs'], { ...BAKERY, 'a.cjs': 'module.exports = [{}]' }, /turns on no safe-doubles rule/],
    [['check', '--format', 'plain'], BAKERY, /formatter `plain`/],
    [['check', '--quick'], BAKERY, /--quick.*--help/],
    [['coverage', '--min', 'most'], BAKERY, /takes a percentage/],
    [['lint'], BAKERY, /no command `lint`/],
  ])('gives one message and exit code 2: %j, %#', async ([args, files, message]) => {
    const { status, stdout, stderr } = await new CommandProject({ ...files }).run(args);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
