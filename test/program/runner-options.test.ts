import { describe, expect, it } from 'vitest';
import { runnerConfigFor } from '../../src/program/runner-config';
import { LintedProject } from './linted-project';
import type { Files } from './scratch-project';

const TEST = 'src/a.test.ts';
const vitest = (config: object) => ({ 'vitest.config.mjs': `export default ${JSON.stringify(config)};` });
const jest = (config: object) => ({ 'jest.config.json': config });
const asking = (range: string) => ({ 'package.json': { devDependencies: { vitest: range } } });

function factsOf(files: Files) {
  const { project, file } = new LintedProject({ [TEST]: 'export {};', ...files }).open(TEST);
  return runnerConfigFor(project, file);
}

describe('a condition in package.json', () => {
  const [REAL, FAKE] = ['src/till.ts', 'src/till.fake.ts'];
  const choice = { shop: `./${FAKE}`, default: `./${REAL}` };
  const sources = { [REAL]: 'export const ring = 1;', [FAKE]: 'export const ring = 2;', [TEST]: 'export {};' };
  const shop = { resolve: { conditions: ['shop'] } };

  describe.for([
    ['#till', { imports: { '#till': choice } }],
    ['#at/till', { imports: { '#at/*': { import: { shop: './src/*.fake.ts', default: './src/*.ts' } } } }],
    ['corner/till', { name: 'corner', exports: { './till': { types: `./${REAL}`, ...choice } } }],
    ['corner', { name: 'corner', exports: choice }],
  ] as const)('for %s', ([specifier, manifest]) => {
    const loaded = (files: Files, more: object = {}) =>
      new LintedProject({ ...sources, ...files, 'package.json': { ...manifest, ...more } }).loadedFor(specifier, TEST);

    it('leads to the file that the runner chooses', () => {
      expect(loaded(vitest({ ssr: shop }))).toBe(FAKE);
      expect(loaded(jest({ testEnvironmentOptions: { customExportConditions: ['shop'] } }))).toBe(FAKE);
      expect(loaded(vitest({}))).toBe(REAL);
      expect(loaded(jest({}))).toBe(REAL);
    });

    it('leads to no file where that cannot be told', () => {
      expect(loaded(vitest(shop))).toBeUndefined();
      expect(loaded({ 'vitest.config.mjs': 'export default { resolve: { conditions: chosen() } };' })).toBeUndefined();
      expect(loaded(jest({ testEnvironment: './own.js' }))).toBeUndefined();
      expect(loaded(jest({}), { scripts: { test: 'NODE_OPTIONS=--conditions=shop jest' } })).toBeUndefined();
      expect(loaded({})).toBeUndefined();
    });
  });

  it('changes nothing if every choice is the same code', () => {
    const imports = { '#till': { browser: `./${REAL}`, import: `./${REAL}`, require: './built/till.cjs' } };
    expect(new LintedProject({ ...sources, 'package.json': { imports } }).loadedFor('#till', TEST)).toBe(REAL);
  });
});

it.for([
  ['^5.0.0', {}, 'src/b.ts'],
  ['5', { extends: false }, 'src/c.ts'],
  ['~4.1.0', {}, 'src/c.ts'],
  ['~4.1.0', { extends: true }, 'src/b.ts'],
  ['latest', {}, undefined],
] as const)('gives a project of Vitest %s with %j the root’s aliases or not', ([range, project, loaded]) => {
  const scratch = new LintedProject({
    'src/b.ts': 'export {};',
    'src/c.ts': 'export {};',
    [TEST]: 'export {};',
    ...asking(range),
    ...vitest({ resolve: { alias: { './c': '/src/b.ts' } }, test: { projects: [project] } }),
  });
  expect(scratch.loadedFor('./c', TEST)).toBe(loaded);
});

it.for([
  [true, { 'package.json': { jest: { automock: true } } }],
  [true, { 'package.json': { jest: './conf/unit.json' }, 'conf/unit.json': { rootDir: '..', automock: true } }],
  [true, { 'package.json': { scripts: { test: 'jest --automock' }, devDependencies: { jest: '*' } } }],
  [true, { 'jest.config.js': "module.exports = async () => ({ automock: process.env.ALL === '1' });" }],
  [true, { ...jest({ preset: './base.json' }), 'base.json': { automock: true } }],
  [true, jest({ projects: [{ automock: true }] })],
  [true, { ...jest({ setupFilesAfterEnv: ['./boot.js'] }), 'boot.js': 'jest.enableAutomock();' }],
  [false, { ...jest({ setupFilesAfterEnv: ['./boot.js'] }), 'boot.js': '// jest.enableAutomock();' }],
  [false, { 'jest.config.js': "module.exports = require('next/jest')({ dir: '.' })({ verbose: true });" }],
  [false, { 'jest.config.js': "module.exports = { ...require('@nx/jest/preset').default };" }],
] as const)('says %s to whether Jest may automock under %j', ([expected, files]) => {
  expect(factsOf(files).automocks).toBe(expected);
});

it.for([
  [false, { ...vitest({ test: { setupFiles: 'boot.js' } }), 'boot.ts': '' }],
  [false, { ...jest({ setupFiles: ['<rootDir>/boot'] }), 'boot.js': '' }],
  [false, { ...jest({ setupFiles: ['matchers/all'] }), 'package.json': { devDependencies: { matchers: '1' } } }],
  [false, { 'package.json': { scripts: { test: 'react-scripts test' } } }],
  [false, { ...jest({ setupFiles: ['./boot.js'] }), 'boot.js': "const path = 'a'; jest.mock(path);" }],
  [true, { ...jest({ setupFiles: ['./boot.js'] }), 'boot.js': "for (const each of ['a']) jest.mock(each);" }],
  [true, vitest({ test: { setupFiles: ['./generated/boot.ts'] } })],
  [true, { 'vitest.config.mjs': "export default { test: { setupFiles: globSync('boot/*') } };" }],
  [true, { 'jest.config.js': 'exports.setupFiles = [process.env.BOOT];' }],
  [true, { 'package.json': { scripts: { test: 'jest --setupFiles ./boot.js' }, jest: {} } }],
] as const)('says %s to whether some setup is unread under %j', ([expected, files]) => {
  expect(factsOf(files).hasUnreadSetup).toBe(expected);
});
