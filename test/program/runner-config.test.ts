import { describe, expect, it } from 'vitest';
import { setupFilesFor } from '../../src/program/imports/setup-files';
import { runnerConfigFor } from '../../src/program/runner-config';
import { LintedProject } from './linted-project';

const TEST = 'src/a.test.ts';
const SOURCES = {
  'src/mail/send.ts': 'export const send = 1;',
  [TEST]: "vi.mock('@/mail/send', () => ({ send: 1, post: 1 }));\nvi.mock('@/gone/away');",
};
const BOTH = [
  expect.stringContaining('`post` is not exported'),
  expect.stringContaining('`@/gone/away` resolves to no'),
];
const MAPPER = { '^@/(.*)$': '<rootDir>/src/$1' };
const ALIAS = "{ '@': import.meta.dirname + '/src' }";

describe('an alias in the runner’s configuration is followed', () => {
  it.for(
    Object.entries({
      'defineConfig and a URL': {
        'vitest.config.ts': `import { fileURLToPath, URL } from 'node:url'; import { defineConfig } from 'vitest/config';
          export default defineConfig({ resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } } });`,
      },
      'a function in Vite’s file': {
        'vite.config.mts': `import * as path from 'path'; const at = (name: string) => path.resolve(__dirname, name);
          export default ({ mode }) => ({ resolve: { alias: mode === 'test' ? { '@/': at('src') + '/' } : {} } });`,
      },
      'a merged base': {
        'vite.config.ts': `export default { plugins: [vue()], resolve: { alias: ${ALIAS} } };`,
        'vitest.config.ts': `import { mergeConfig } from 'vite'; import base from './vite.config.js';
          export default mergeConfig(base, { test: { alias: [{ find: 'other', replacement: 'thing' }] } });`,
      },
      'a pattern': {
        'vitest.config.js': "export default { test: { alias: [{ find: /^@\\/(.+)/, replacement: '/src/$1' }] } };",
      },
      'a project that extends the root': {
        'vitest.config.js': `export default { resolve: { alias: ${ALIAS} }, test: { projects: [
          { extends: true, test: { include: ['src/**'] } }, { test: { include: ['e2e/**'] } }] } };`,
      },
      'a workspace file': { 'vitest.workspace.js': `export default [{ test: { alias: ${ALIAS} } }];` },
      'package.json': {
        'package.json': { jest: { rootDir: 'src', moduleNameMapper: { '^@/(.*)$': '<rootDir>/$1' } } },
      },
      'several targets': {
        'jest.config.json': { moduleNameMapper: { '^@/(.*)': ['<rootDir>/no/$1', '<rootDir>/src/$1'] } },
      },
      'a base beside it': {
        'jest.config.base.js': `exports.moduleNameMapper = ${JSON.stringify(MAPPER)};`,
        'jest.config.js': "module.exports = { ...require('./jest.config.base'), verbose: true };",
      },
      'a local preset': {
        'tools/jest-preset.json': { moduleNameMapper: MAPPER },
        'jest.config.ts': "export default { preset: '<rootDir>/tools' } satisfies Config;",
      },
      'ts-jest’s helper': {
        'paths.json': { paths: { '@/*': ['src/*'] } },
        'jest.config.cjs': `const { pathsToModuleNameMapper } = require('ts-jest'); const { paths } = require('./paths');
          module.exports = { moduleNameMapper: pathsToModuleNameMapper(paths, { prefix: '<rootDir>/' }) };`,
      },
      'a file that a script names': {
        'package.json': { scripts: { test: 'tsc && jest --config=config/unit.json' } },
        'config/unit.json': { rootDir: '..', moduleNameMapper: MAPPER },
      },
    }),
  )('with %s', async ([, files]) => {
    expect(await new LintedProject({ ...SOURCES, ...files }).lint(TEST)).toEqual(BOTH);
  });
});

describe('nothing is reported', () => {
  it.for(
    Object.entries({
      'a computed target': { 'vitest.config.js': "export default { resolve: { alias: { '@': findSources() } } };" },
      'a folder that is not there yet': {
        'vitest.config.js': "export default { resolve: { alias: { '@': '/generated' } } };",
      },
      'a broken file': { 'jest.config.json': '{ "moduleNameMapper": ' },
      'values of the wrong kind': {
        'jest.config.json': { moduleNameMapper: { '(': 1, '^@': {} }, roots: 1, projects: [null, 2] },
      },
      'a Vite file that only builds': {
        'package.json': { devDependencies: { jest: '*' } },
        'vite.config.js': `export default { resolve: { alias: ${ALIAS} } };`,
      },
    }),
  )('for %s', async ([, files]) => {
    expect(await new LintedProject({ ...SOURCES, ...files }).lint(TEST)).toEqual([]);
  });

  it('about a path that an unread alias may map', async () => {
    const config = `export default { resolve: { alias: { ...others(), ...${ALIAS} } } };`;
    const project = new LintedProject({ ...SOURCES, 'vitest.config.js': config });
    expect(await project.lint(TEST)).toEqual([BOTH[0]]);
    expect(project.loadedFor('@/mail/send', TEST)).toBeUndefined();
  });

  it('about a path that is mapped to a stub', async () => {
    const project = new LintedProject({
      'jest.config.json': { moduleNameMapper: { '\\.svg$': '<rootDir>/file.js' } },
      'file.js': "module.exports = { name: 'file' };",
      [TEST]: "jest.mock('./absent.svg', () => ({ ReactComponent: 1 }));",
    });
    expect(await project.lint(TEST)).toEqual([]);
  });
});

it('lets the setting win over the configuration', () => {
  const project = new LintedProject({
    ...SOURCES,
    'lib/mail/send.ts': 'export {};',
    'jest.config.json': { moduleNameMapper: MAPPER },
  });
  expect(project.loadedFor('@/mail/send', TEST, { aliases: { '@': 'lib' } })).toBe('lib/mail/send.ts');
});

it('follows an edit to the configuration', () => {
  const config = (folder: string) => ({
    'jest.config.js': `exports.moduleNameMapper = { '^@/(.*)': '<rootDir>/${folder}/$1' };`,
  });
  const project = new LintedProject({ ...SOURCES, 'lib/mail/send.ts': 'export {};', ...config('src') });
  expect(project.loadedFor('@/mail/send', TEST)).toBe('src/mail/send.ts');
  project.write(config('lib'));
  expect(project.loadedFor('@/mail/send', TEST)).toBe('lib/mail/send.ts');
});

describe('platform files', () => {
  const files = {
    'src/disk.ts': 'export const plain = 1;',
    'src/disk.android.ts': 'export const android = 1;',
    'src/disk.native.ts': 'export const native = 1;',
    'src/disk.web.ts': 'export const web = 1;',
    [TEST]:
      "import * as disk from './disk';\njest.mock('./disk', () => ({ plain: 1, native: 1, android: 1, none: 1 }));",
  };

  it.for([
    [{}, 'src/disk.ts'],
    [{ preset: 'react-native' }, 'src/disk.native.ts'],
    [{ preset: 'jest-expo/android' }, 'src/disk.android.ts'],
    [{ preset: 'jest-expo/web' }, 'src/disk.web.ts'],
    [{ preset: 'jest-expo/universal' }, undefined],
    [{ preset: 'not-installed' }, undefined],
  ])('with %j', async ([config, loaded]) => {
    const project = new LintedProject({ ...files, 'jest.config.json': config });
    expect(project.loadedFor('./disk', TEST)).toBe(loaded);
    expect(await project.lint(TEST)).toEqual([expect.stringContaining('`none` is not exported')]);
  });

  it('cost the parser’s program only where the runner departs from it', () => {
    const usesParsers = (config: object) => {
      const project = new LintedProject({ ...files, 'jest.config.json': config });
      const { program, parserProgram } = project.probe(TEST, { parserOptions: { project: true } });
      return program === parserProgram;
    };
    expect(usesParsers({ moduleNameMapper: { '^./disk$': '<rootDir>/src/disk' } })).toBe(true);
    expect(usesParsers({ preset: 'react-native' })).toBe(false);
  });
});

it.for([
  [{}, undefined, false, false],
  [{ 'jest.config.json': { automock: true } }, 'jest', false, true],
  [{ 'jest.config.json': { preset: 'ts-jest', restoreMocks: true } }, 'jest', true, false],
  [{ 'jest.config.js': "module.exports = require('shared-config');" }, 'jest', true, true],
  [{ 'package.json': { scripts: { test: 'react-scripts test' } } }, 'jest', true, false],
  [{ 'package.json': { scripts: { test: 'craco test' }, jest: { resetMocks: false } } }, 'jest', false, false],
  [{ 'package.json': { scripts: { test: 'jest --resetMocks' }, devDependencies: { jest: '*' } } }, 'jest', true, false],
  [{ 'vitest.config.js': 'export default { test: { mockReset: true } };' }, 'vitest', true, false],
  [{ 'vitest.config.js': 'export default { plugins: [any()], test: { clearMocks: true } };' }, 'vitest', false, false],
])('says what %j does to mocks', ([files, runner, undoes, automocks]) => {
  const { project, file } = new LintedProject({ ...SOURCES, ...files }).open(TEST);
  const config = runnerConfigFor(project, file);
  expect(config).toMatchObject({ runner, automocks });
  expect(config.resetsMocks || config.restoresMocks).toBe(undoes);
});

it.for([
  {
    'jest.config.js': "const list = [require.resolve('./boot/first')]; module.exports = { setupFilesAfterEnv: list };",
  },
  { 'package.json': { jest: { rootDir: 'src', setupFiles: ['<rootDir>/../boot/first.ts'] } } },
  {
    'vitest.config.js':
      "export default wrap({ test: { setupFiles: 'boot/first.ts' /* setupFiles: 'boot/old.ts' */ } });",
  },
])('finds the setup files of %j', (files) => {
  const scratch = new LintedProject({ ...SOURCES, 'boot/first.ts': '', 'boot/old.ts': '', ...files });
  const { project, file } = scratch.open(TEST);
  expect(setupFilesFor(project, file).map((each) => scratch.nameOf(each))).toEqual(['boot/first.ts']);
});

it('takes a flag that restores for a restore, and not for a reset', () => {
  const files = { 'package.json': { scripts: { test: 'jest --restoreMocks' }, devDependencies: { jest: '*' } } };
  const { project, file } = new LintedProject({ ...SOURCES, ...files }).open(TEST);
  expect(runnerConfigFor(project, file)).toMatchObject({ resetsMocks: false, restoresMocks: true });
});
