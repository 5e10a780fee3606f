import { describe, expect, it } from 'vitest';
import { SetupError } from '../../src/program/setup-error';
import { assertSupportedTypeScript } from '../../src/program/typescript-version';
import { probedType, ScratchProject, SMALL, type Files } from './scratch-project';

const VALUE = { 'src/value.ts': 'export const value = 1;' };
const importing = (specifier: string): string => `import { value } from '${specifier}';\nconst probe = value;`;
const mapping = (target: string, rest: object = {}): object => ({
  compilerOptions: { ...SMALL, paths: { '~value': [target] } },
  ...rest,
});

describe('the tsconfig that owns a test', () => {
  const sources = { ...VALUE, 'src/wrong.ts': 'export const value = 2;', 'src/a.spec.ts': importing('~value') };
  const right = './src/value.ts';
  const wrong = './src/wrong.ts';

  it.each<[string, Files]>([
    ['the only one, though it excludes tests', { 'tsconfig.json': mapping(right, { exclude: ['**/*.spec.ts'] }) }],
    ['jsconfig.json', { 'jsconfig.json': mapping(right) }],
    ['tsconfig.json before jsconfig.json', { 'tsconfig.json': mapping(right), 'jsconfig.json': mapping(wrong) }],
    [
      'tsconfig.spec.json before one that takes everything',
      { 'tsconfig.json': mapping(wrong), 'tsconfig.spec.json': mapping(right, { include: ['**/*.spec.ts'] }) },
    ],
    [
      'the reference that lists it',
      {
        'tsconfig.json': { files: [], references: [{ path: './config/app.json' }, { path: './config/checks.json' }] },
        'config/app.json': mapping(`.${wrong}`, { include: ['../src'], exclude: ['../src/*.spec.ts'] }),
        'config/checks.json': mapping(`.${right}`, { include: ['../src/*.spec.ts'] }),
      },
    ],
    [
      'the reference that lists its neighbours',
      {
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
        'tsconfig.node.json': mapping(wrong, { include: ['vite.config.ts'] }),
        'tsconfig.app.json': mapping(right, { include: ['src'], exclude: ['**/*.spec.ts'] }),
        'vite.config.ts': '',
      },
    ],
    [
      'a near one that excludes it before a far one that takes everything',
      { 'tsconfig.json': mapping(wrong), 'src/tsconfig.json': mapping('./value.ts', { exclude: ['*.spec.ts'] }) },
    ],
    [
      'the main one beside a broken build config',
      { 'tsconfig.json': mapping(right), 'tsconfig.build.json': '{ "include": [' },
    ],
    [
      'one whose references form a cycle',
      {
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': mapping(right, { references: [{ path: '.' }] }),
      },
    ],
  ])('is %s', (_name, configs) => {
    expect(probedType(new ScratchProject({ ...sources, ...configs }).probe('src/a.spec.ts'))).toBe('1');
  });
});

describe('the plugin’s own program', () => {
  it.each([
    ['test/a.test.ts', importing('../src/value')],
    ['test/a.test.mts', importing('../src/value.js')],
    ['test/a.test.cts', "import source = require('../src/value');\nconst probe = source.value;"],
    ['test/a.test.tsx', `${importing('../src/value')}\nconst view = <b>{value}</b>;`],
    ['test/a.test.jsx', `${importing('../src/value')}\nconst view = <b>{value}</b>;`],
    ['test/a.test.mjs', importing('../src/value.js')],
    ['test/a.test.cjs', "const { value } = require('../src/value');\nconst probe = value;"],
    ['test/größe 大.test.ts', `\uFEFF// 😀\r\n${importing('../src/value')}`],
    ['checks/not-named-like-a-test.ts', importing('../src/value')],
  ])('types %s outside the tsconfig', (name, text) => {
    const config = {
      compilerOptions: { ...SMALL, module: 'nodenext', moduleResolution: 'nodenext' },
      include: ['src'],
    };
    const file = new ScratchProject({
      ...VALUE,
      'tsconfig.json': config,
      'package.json': { type: 'module' },
      [name]: text,
    }).probe(name);
    expect(probedType(file)).toBe('1');
    expect(file.sourceFile.text).toBe(text.replace('\uFEFF', ''));
    expect(file.sourceFile.statements[0]?.parent).toBe(file.sourceFile);
  });

  it.each(['test/unsaved.test.ts', 'test/guide.md/0_0.ts', 'test/page.custom'])(
    'types %s, which is not on disk',
    (name) => {
      const project = new ScratchProject({ ...VALUE, 'tsconfig.json': mapping('./src/value.ts') });
      expect(probedType(project.probe(name, { text: importing('~value') }))).toBe('1');
    },
  );

  it('needs no tsconfig', () => {
    const project = new ScratchProject({
      'lib/value.js': 'exports.value = [1];',
      'a.test.js': importing('./lib/value'),
    });
    expect(probedType(project.probe('a.test.js'))).toBe('number[]');
  });

  it('accepts options that are deprecated or unknown', () => {
    const compilerOptions = {
      lib: ['es5'],
      target: 'es5',
      moduleResolution: 'node',
      baseUrl: '.',
      fromTheFuture: true,
    };
    const project = new ScratchProject({
      ...VALUE,
      'tsconfig.json': { compilerOptions },
      'a.test.ts': importing('src/value'),
    });
    expect(probedType(project.probe('a.test.ts'))).toBe('1');
  });

  it.each([
    ['lists none', undefined],
    ['lists only those for production', []],
  ])('loads the runner’s global typings if the tsconfig %s', (_name, types) => {
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions: { ...SMALL, types } },
      'node_modules/@types/jest/index.d.ts': 'declare const jest: "typed";',
      'a.test.ts': 'const probe = jest;',
    });
    expect(probedType(project.probe('a.test.ts'))).toBe('"typed"');
  });

  it('follows the aliases in the settings', () => {
    const project = new ScratchProject({
      ...VALUE,
      'tsconfig.json': { compilerOptions: SMALL },
      'a.test.ts': importing('@/value'),
    });
    expect(probedType(project.probe('a.test.ts'))).toBe('any');
    expect(probedType(project.probe('a.test.ts', { aliases: { '@': 'src' } }))).toBe('1');
  });

  it('is built once for all the tests of a project, each with its own scope', () => {
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions: SMALL, include: ['src'] },
      'lib/pool.ts': 'export class Pool {}',
      'test/a.test.ts': 'const probe = "a";',
      'test/deep/b.test.ts': 'const probe = "b"; vi.mock("../../lib/pool");',
    });
    const [a, b] = [project.probe('test/a.test.ts'), project.probe('test/deep/b.test.ts')];
    expect(b.program).toBe(a.program);
    expect([probedType(a), probedType(b)]).toEqual(['"a"', '"b"']);
  });
});

describe('a set-up that cannot work', () => {
  it.each([
    ['{\n  "compilerOptions": {\n', /tsconfig\.json:3 is broken: '\}' expected\. Fix that file/],
    ['{ "extends": "@missing/config" }', /'@missing\/config' not found\. Correct its `extends`, or install/],
    ['{ "extends": "./gone.json" }', /Cannot read file .*gone\.json.*Correct its `extends`/],
    ['{ "extends": "./tsconfig.json" }', /Circularity/],
    ['{ "compilerOptions": { "strict": "yes" } }', /'strict' requires a value of type boolean/],
  ])('names the fault in %j, and recovers once it is fixed', (config, message) => {
    const project = new ScratchProject({ 'tsconfig.json': config, 'a.test.ts': 'const probe = 1;' });
    expect(() => project.probe('a.test.ts')).toThrow(SetupError);
    expect(() => project.probe('a.test.ts')).toThrow(message);
    project.write({ 'tsconfig.json': { compilerOptions: SMALL } });
    expect(probedType(project.probe('a.test.ts'))).toBe('1');
  });

  it('reads an edition that only a newer compiler knows as the latest', () => {
    const compilerOptions = { types: [], target: 'es2099', lib: ['ES2099'] };
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions },
      'a.test.ts': 'const probe = [1].at(0)!;',
    });
    expect(probedType(project.probe('a.test.ts'))).toBe('number');
  });

  it('names the TypeScript to install', () => {
    expect(() => assertSupportedTypeScript('5.5.4')).toThrow(/5\.5\.4 is not supported.*typescript@6\.0/);
    expect(() => assertSupportedTypeScript('6.1.0')).toThrow(/6\.1\.0 is not supported/);
    expect(() => assertSupportedTypeScript('7.0.2')).toThrow(/@typescript\/typescript6/);
    expect(() => ['5.6.2', '5.9.3', '6.0.3'].forEach(assertSupportedTypeScript)).not.toThrow();
  });
});
