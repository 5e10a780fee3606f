import fs from 'node:fs';
import { ESLint } from 'eslint';
import { ESLint as ESLint9 } from 'eslint9';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fingerprintOfSources } from '../../src/hosts/source-fingerprint';
import { ScratchProject } from '../program/scratch-project';
import { BAKERY, RENAMED } from '../support/command-project';
import { plugin } from '../support/project';

const { recommended } = plugin.configs;

describe('eslint --cache', () => {
  it.for([
    ['a preset', ESLint, recommended],
    ['a preset, on ESLint 9', ESLint9, recommended],
    ['a preset whose settings are replaced', ESLint, { ...recommended, settings: {} }],
    ['a preset whose plugins are replaced', ESLint, { ...recommended, plugins: { 'safe-doubles': plugin } }],
  ])('lints a test again only after a change, with %s', async ([, Host, preset]) => {
    const project = new ScratchProject(BAKERY);
    const home = process.cwd();
    process.chdir(project.root);
    onTestFinished(() => process.chdir(home));
    const lint = async () => {
      let linted = 0;
      const count = { create: () => ((linted += 1), {}) };
      const overrideConfig = [preset, { plugins: { test: { rules: { count } } }, rules: { 'test/count': 2 } }];
      const eslint = new Host({ overrideConfigFile: true, overrideConfig, cache: true, cacheLocation: 'kept.json' });
      const [{ messages }] = await eslint.lintFiles('test/baker.test.ts');
      return { linted, rules: messages.map(({ ruleId }) => ruleId) };
    };

    expect(await lint()).toEqual({ linted: 1, rules: [] });
    expect(await lint()).toEqual({ linted: 0, rules: [] });
    project.write(RENAMED);
    expect(await lint()).toEqual({ linted: 1, rules: ['safe-doubles/no-nonexistent-member'] });
    expect(await lint()).toEqual({ linted: 0, rules: ['safe-doubles/no-nonexistent-member'] });
  });
});

it('takes no fingerprint for another plugin that serialises the settings', () => {
  expect(Object.values(JSON.parse(JSON.stringify(recommended.settings)))).toEqual([null]);
});

describe('the fingerprint of the sources', () => {
  const files = {
    '.git/HEAD': '',
    'web/package.json': {
      scripts: { lint: 'eslint -o out/report.json' },
      imports: { '#prices': './tariff.json', '#made/*': './.made/*.ts' },
    },
    'web/tsconfig.json': { extends: ['./.generated/base.json', '../configs/strict'] },
    'web/.generated/base.json': {},
    'configs/strict.json': {},
    'web/a.ts': `import data from './data'; import './look.css?inline';`,
    'web/data.json': {},
  };
  const changes = (more: Record<string, string>) => {
    const project = new ScratchProject(files);
    const before = fingerprintOfSources(project.path('web'));
    project.write(more);
    return fingerprintOfSources(project.path('web')) !== before;
  };

  it.for([
    ...['web/a.ts', 'other/new.js', 'web/App.vue', 'web/App.svelte', 'web/data.json', 'web/look.css'],
    ...['web/tsconfig.json', 'web/.generated/base.json', 'configs/strict.json'],
    ...['web/vitest.config.ts', 'web/jest.config.json', 'web/.mocharc.yml', 'web/.swcrc', 'pnpm-lock.yaml'],
    ...['web/node_modules/.package-lock.json', 'web/tariff.json', 'web/.made/oven.ts'],
  ])('changes with %s', (name) => expect(changes({ [name]: 'new' })).toBe(true));

  it.for([
    'README.md',
    'web/.eslintcache',
    'web/out/report.json',
    'web/.next/a.js',
    '.git/HEAD',
    'web/node_modules/.cache/a.js',
  ])('does not change with %s', (name) => expect(changes({ [name]: 'new' })).toBe(false));

  it.for(['web/current', 'web/node_modules/@shop/oven'])('changes when the link %s leads elsewhere', (link) => {
    const project = new ScratchProject({ ...files, 'one/oven.ts': 'one', 'other/oven.ts': 'other' });
    const [one, other] = ['one', 'other'].map((target) => {
      fs.rmSync(project.path(link), { force: true });
      project.link(link, target);
      return fingerprintOfSources(project.root);
    });
    expect(one).not.toBe(other);
  });

  it('is the same for a second checkout, and survives links that loop or lead nowhere', () => {
    const [one, other] = [new ScratchProject(files), new ScratchProject(files)];
    for (const project of [one, other]) project.link('web/loop', '.');
    fs.symlinkSync('nowhere', other.path('web/broken.ts'));
    expect(fingerprintOfSources(other.root)).toBe(fingerprintOfSources(one.root));
  });
});
