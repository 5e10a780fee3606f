import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { ruleCases } from '../support/rule-cases';

const RULE = 'no-nonexistent-module';
const MODULE = 'export const value = 1;';
const header = "import { vi } from 'vitest';\nimport { jest } from '@jest/globals';\nimport { mock } from 'node:test';";
const files = {
  'lib/pool.ts': MODULE,
  'lib/Button.tsx': MODULE,
  'lib/Button.css': '',
  'lib/Only.css': '',
  'lib/Card.vue': '',
  'lib/Camera.ios.tsx': MODULE,
  'lib/legacy.cjs': '',
  'lib/modern.mts': MODULE,
  'lib/user.service.ts': MODULE,
  'lib/größe.ts': MODULE,
  'lib/typed.d.ts': MODULE,
  'lib/folder/index.ts': MODULE,
  'lib/deep/nested/moved.ts': MODULE,
  'lib/deep/__mocks__/moved.ts': MODULE,
  "lib/it's/quoted.ts": MODULE,
  'lib/north/rates.ts': 'export const north = 1;',
  'lib/south/rates.ts': 'export const south = 1;',
  'lib/tariff.ts': 'export const charge = 1;',
  'lib/report-v2.ts': MODULE,
  'lib/billing.ts': "import './north/rates';\nimport './tariff';",
  'lib/version.ts': "export { commit } from './generated/commit.js';",
  'lib/ambient.d.ts': "declare module '@app/declared' { export const value: 1; }",
  'package.json': JSON.stringify({
    type: 'module',
    imports: {
      '#lib/*': './lib/*.js',
      '#either': { node: './lib/pool.js', default: './lib/none.js' },
      '#dep': 'plain',
    },
    devDependencies: { plain: '1' },
  }),
  'node_modules/mapped/package.json': JSON.stringify({
    exports: {
      '.': './out/index.js',
      './style.css': './out/style.css',
      './parts/*': { browser: './out/*.js' },
      './parts/secret': null,
    },
  }),
  'node_modules/mapped/out/index.js': '',
  'node_modules/mapped/out/style.css': '',
  'node_modules/plain/package.json': '{}',
  'node_modules/plain/lib/part.js': '',
  'node_modules/components/package.json': '{}',
};
const compilerOptions = { paths: { '@app/*': ['./lib/*'], '@built/*': ['./out/*'], '*': ['./types/*'] } };
const mocking = (...paths: string[]): string => paths.map((path) => `vi.mock('${path}');`).join('\n');
const broken = (...paths: string[]): string => mocking(...paths).replaceAll("('", "(/*!*/'");

ruleCases(
  RULE,
  'paths that resolve',
  { header, files, compilerOptions },
  {
    'with any extension or none': mocking(
      '../lib/pool',
      '../lib/pool.js',
      '../lib/pool.ts',
      '../lib/Button.jsx',
      '../lib/Button.js',
    ),
    'with a format in the extension': mocking('../lib/legacy.cjs', '../lib/modern.mjs', '../lib/modern'),
    'with a dot or a foreign letter in the name': mocking('../lib/user.service', '../lib/größe'),
    'to an index file': mocking('../lib/folder', '../lib/folder/', '../lib/folder/index.js', '../lib/deep/../folder'),
    'to an asset, with or without a query': mocking(
      '../lib/Button.css',
      '../lib/Button.css?inline',
      '../lib/Card.vue',
      '../lib/Card',
    ),
    'to a file for one platform, or known only by its typings': mocking('../lib/Camera', '../lib/typed.js'),
    'through tsconfig paths': mocking('@app/pool', '@app/pool.js', '@app/folder', '@app/Only.css', '@app/declared'),
    'through package imports': mocking('#lib/pool', '#either', '#dep'),
    'into a package': mocking('mapped', 'mapped/style.css', 'mapped/parts/index', 'plain/lib/part'),
    'from the project’s root': mocking('/lib/pool.ts'),
    'to a built-in': mocking('fs', 'fs/promises', 'node:fs', 'node:sqlite'),
  },
);

ruleCases(
  RULE,
  'paths that only the runner can judge',
  { header, files, compilerOptions },
  {
    'a virtual mock': "jest.mock('./scanner', () => ({}), { virtual: true });",
    'a scheme': mocking('virtual:settings', 'astro:content', 'https://example.org/a.js'),
    'a bare name': mocking('vscode', '@/pool', '~/pool', '$app/stores', 'components/Button', ''),
    'a map into a folder that is not built': mocking('@built/pool'),
    'a generated file that production code imports too': mocking('../lib/generated/commit.js'),
    'a computed path': 'declare const name: string;\nvi.mock(`./${name}`);',
    'a look-alike': "const router = { mock(path: string) {} };\nrouter.mock('./gone');",
  },
);

ruleCases(
  RULE,
  'paths that resolve to nothing',
  { header, files, compilerOptions },
  {
    'in each form': `
    vi.doMock(/*!*/'./a');
    vi.mock(import(/*!*/'./b'));
    jest.mock(/*!*/'./c', () => ({}), { virtual: false });
    jest.unstable_mockModule(/*!*/'./d', () => ({}));
    jest.setMock(/*!*/'./e', {});
    mock.module(/*!*/'./f');`,
    'in a constant, which gets no suggestion': {
      code: "const PATH = './lib/pool';\nvi.doMock(/*!*/PATH);",
      says: ['Did you mean `../lib/pool`?'],
      suggests: [],
    },
    'with nothing like it': {
      code: broken('../lib/fines.js'),
      says: ['`../lib/fines.js` resolves to no module'],
      suggests: [],
    },
    'a folder without an index, or a stylesheet of that name': broken('../lib/deep', '../lib/Only'),
    'an asset': broken('../lib/logo.svg', '../lib/Gone.vue?raw'),
    'through a map': broken('@app/fines', '#lib/fines', '/lib/fines', 'mapped/parts/fines', 'plain/lib/fines'),
    'with a NUL, or below a file': broken('./a\\0b', '../lib/pool.ts/a'),
    'that a package does not export': {
      code: broken('mapped/out/index.js', 'mapped/parts/secret', '#fines'),
      says: Array(3).fill('is not in its package’s `exports` or `imports`'),
    },
    'one ../ too few or too many': {
      code: broken('./lib/pool.js', '../../lib/Button.css?inline'),
      suggests: ["'../lib/pool.js'", "'../lib/Button.css?inline'"],
    },
    'in the wrong case': {
      code: broken('../lib/button', '../Lib/POOL.js', '@app/Folder', '#lib/Pool'),
      says: Array(4).fill('differs in letter case'),
      suggests: ["'../lib/Button'", "'../lib/pool.js'", "'@app/folder'", "'#lib/pool'"],
    },
    'of a file that moved': {
      code: broken('../lib/moved.js', '../lib/moved', '@app/moved', '../lib/deep/folder', '../lib/folder.js'),
      suggests: [
        "'../lib/deep/nested/moved.js'",
        "'../lib/deep/nested/moved'",
        "'@app/deep/nested/moved'",
        "'../lib/folder'",
        "'../lib/folder/index.js'",
      ],
    },
    'of a file that was renamed': { code: broken('../lib/users.service.js'), suggests: ["'../lib/user.service.js'"] },
    'of a name that two files have': { code: broken('../lib/rates'), suggests: [] },
    'of which the code under test loads one': {
      code: `import '../lib/billing';\n${broken('../lib/rates')}`,
      suggests: ["'../lib/north/rates'"],
    },
    'of which one has the mock’s exports': {
      code: "vi.mock(/*!*/'../lib/rates', () => ({ south: 2 }));",
      suggests: ["'../lib/south/rates'"],
    },
    'of a file with a new name and the same exports': {
      code: "vi.mock(/*!*/'../lib/prices', () => ({ charge: 2 }));",
      suggests: ["'../lib/tariff'"],
    },
    'with a namesake that has other exports, is not loaded or is mocked already': {
      code: `import '../lib/billing';
      vi.mock(/*!*/'../lib/old/tariff', () => ({ other: 2 }));
      ${broken('../lib/moved', '../lib/rates')}\n${mocking('../lib/north/rates')}`,
      suggests: [],
    },
    'with a name that is merely like another': { code: broken('../lib/user.store', '../lib/report-v1'), suggests: [] },
    'keeping the quotes, and escaping them': {
      code: `${broken('../lib/quoted')}\nvi.mock(/*!*/"../lib/quoted");`,
      suggests: ["'../lib/it\\'s/quoted'", '"../lib/it\'s/quoted"'],
    },
  },
);

describe(`${RULE}: aliases in the settings`, () => {
  const project = createProject({ ...files, 'tests/a.test.ts': mocking('@/pool', '@/moved', '@scope/other', '~pool') });

  it('are resolved, by whole segments', async () => {
    const settings = { 'safe-doubles': { aliases: { '@': './lib', '~pool': 'lib/pool.ts' } } };
    const [{ messages }] = await project.eslint({ [RULE]: 'error' }, { settings }).lintFiles('tests/a.test.ts');
    expect(messages.map(({ line, message }) => [line, message])).toEqual([
      [2, expect.stringContaining('Did you mean `@/deep/nested/moved`?')],
    ]);
  });
});

ruleCases(
  RULE,
  'imports that are doubled',
  { header, files },
  {
    'a spy on an export': `import * as gone from /*!*/'../lib/gone'; vi.spyOn(gone, 'value');`,
    'a provider for a class': `import { Gone } from /*!*/'../lib/gone'; export const provider = { provide: Gone, useValue: { run: vi.fn() } };`,
    'an import that no double stands for': `import { gone } from '../lib/gone'; gone();`,
    'a module that is there': `import * as pool from '../lib/pool'; vi.spyOn(pool as any, 'value');`,
    'a package that is not installed': `import * as absent from 'absent'; vi.spyOn(absent, 'value');`,
    'a virtual mock': `import * as gone from '../lib/gone'; jest.mock('../lib/gone', () => ({}), { virtual: true }); jest.spyOn(gone, 'a');`,
    'a local of the same name': `import * as gone from '../lib/gone'; function watch(gone: any) { vi.spyOn(gone, 'a'); }`,
  },
);
