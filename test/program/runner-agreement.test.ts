import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packageManualMockOf } from '../../src/program/module-doubles';
import { LintedProject } from './linted-project';
import { REPOSITORY } from './scratch-project';

/** Modules that export their own paths. */
const named = (names: string[], prefix: string) =>
  Object.fromEntries(names.map((name) => [name, `${prefix} '${name}';`]));

function loadedBy(project: LintedProject, command: string[]) {
  project.link('node_modules', path.join(REPOSITORY, 'node_modules'));
  execFileSync(process.execPath, command, { cwd: project.root, env: { PATH: process.env.PATH }, stdio: 'pipe' });
  return JSON.parse(fs.readFileSync(project.path('loaded.json'), 'utf8'));
}

it('finds the files that Vitest loads', () => {
  const specifiers = ['@/one', '@/deep/one', 'kit', 'shadowed', '~one', './two'];
  const project = new LintedProject({
    ...named(
      ['src/one.js', 'src/deep/one.js', 'src/two.js', 'src/two.web.js', 'other/one.js', 'test/kit.js'],
      'export default',
    ),
    'vite.config.mjs': `const at = (name) => new URL(name, import.meta.url).pathname;
      export default { resolve: { extensions: ['.web.js', '.js'], alias: { '@': at('src'), '@/deep': at('other'), shadowed: at('src/one.js') } } };`,
    'vitest.config.mjs': `import { mergeConfig } from 'vitest/config'; import base from './vite.config.mjs';
      export default mergeConfig(base, { cacheDir: '.cache', test: { pool: 'threads', alias: [
        { find: /^~(.*)/, replacement: '/other/$1' }, { find: /^(kit|shadowed)$/, replacement: '/test/kit.js' }] } });`,
    'src/a.test.js': `import fs from 'node:fs'; import { it } from 'vitest';
      ${specifiers.map((name, index) => `import m${index} from '${name}';`).join('\n')}
      it('loads', () => fs.writeFileSync('loaded.json', JSON.stringify([${specifiers.map((_, index) => `m${index}`)}])));`,
  });
  const loaded = loadedBy(project, ['node_modules/vitest/vitest.mjs', 'run']);
  expect(specifiers.map((name) => project.loadedFor(name, 'src/a.test.js'))).toEqual(loaded);
});

it('finds the files that Jest loads', () => {
  const specifiers = ['@/one', './one.mjs', './disk', './net', 'shared/one', './log', 'kit'];
  const sources = ['one', 'disk', 'disk.ios', 'disk.native', 'net', 'net.android', 'net.native', 'log'];
  const project = new LintedProject({
    ...named([...sources.map((name) => `src/${name}.js`), 'lib/shared/one.js', 'test/quiet.js'], 'module.exports ='),
    ...named(['src/deep/__mocks__/sinon.js'], 'module.exports ='),
    'preset/jest-preset.json': {
      moduleNameMapper: { '^kit$': '<rootDir>/test/quiet.js', '^@/': '<rootDir>/test/quiet.js' },
    },
    'jest.config.json': {
      preset: './preset/jest-preset.json',
      transform: {},
      cacheDirectory: '.cache',
      modulePaths: ['lib'],
      haste: { defaultPlatform: 'ios', platforms: ['ios', 'android', 'native'] },
      moduleNameMapper: {
        '^@/(.*)': ['<rootDir>/lib/$1', '<rootDir>/src/$1'],
        '(.*)\\.mjs$': '$1',
        '/log': '<rootDir>/test/quiet',
      },
    },
    'src/a.test.js': `const loaded = [${[...specifiers, 'sinon'].map((name) => `require('${name}')`)}];
      it('loads', () => require('fs').writeFileSync('loaded.json', JSON.stringify(loaded)));`,
  });
  const loaded = loadedBy(project, ['node_modules/jest/bin/jest.js', '--runInBand']);
  const opened = project.open('src/a.test.js');
  expect([
    ...specifiers.map((name) => project.loadedFor(name, 'src/a.test.js')),
    project.nameOf(packageManualMockOf(opened.project, 'sinon', opened.file)),
  ]).toEqual(loaded);
});
