import { expect, it } from 'vitest';
import { modulesDoubledBy } from '../../src/program/module-doubles';
import { moduleSymbolOf } from '../../src/program/module-symbol';
import { projectOf } from '../../src/program/project';
import { ScratchProject, SMALL, type Files } from './scratch-project';

const FILES: Files = {
  'package.json': { type: 'module', imports: { '#lib/*': './lib/*.js' } },
  'tsconfig.json': {
    compilerOptions: { ...SMALL, module: 'nodenext', moduleResolution: 'nodenext', paths: { '@app/*': ['./lib/*'] } },
    include: ['test'],
  },
  'test/ambient.d.ts': `
    declare module 'node:fs' { export const fromAmbient: 1; }
    declare module 'shorthand';
    declare module '*.svg' { const url: string; export default url; }`,
  'lib/pool.ts': 'export class Pool {}',
  'lib/folder/index.tsx': 'export const fromIndex = 1;',
  'lib/legacy.cjs': 'exports.fromCommonJs = 1;',
  'node_modules/typed/package.json': { name: 'typed', exports: { './sub': { types: './out/sub.d.ts' } } },
  'node_modules/typed/out/sub.d.ts': 'export const fromPackage: 1;',
  'node_modules/untyped/index.js': 'exports.hidden = 1;',
};

it.each([
  ['../lib/pool', "vi.mock('%')", ['Pool']],
  ['../lib/pool.js', 'jest.requireActual<Record<string, (a: number) => void>>(`%`)', ['Pool']],
  ['../lib/pool.ts', "const PATH = '%'; t.mock.module(PATH, {})", ['Pool']],
  ['../lib/folder', 'vi.importActual(\n  // the real one\n  "%")', ['fromIndex']],
  ['../lib/legacy.cjs', "require('%')", ['fromCommonJs']],
  ['@app/pool', "jest.unstable_mockModule('%')", ['Pool']],
  ['#lib/pool', "vi.doMock('%')", ['Pool']],
  ['$lib/pool', "jest.setMock('%')", ['Pool']],
  ['typed/sub', "vi.mock('%')", ['fromPackage']],
  ['node:fs', "vi.mock('%')", ['fromAmbient']],
  ['untyped', "vi.mock('%')", undefined],
  ['shorthand', "vi.mock('%')", undefined],
  ['./logo.svg', "import logo from '%'", undefined],
  ['../lib/gone', "vi.mock('%')", undefined],
  ['./nul\\0byte', "vi.mock('%')", undefined],
])('finds the exports of %s, named only in %j', (specifier, call, exports) => {
  const project = new ScratchProject({ ...FILES, 'test/a.test.ts': call.replace('%', () => specifier) });
  const aliases = { $lib: 'lib' };
  const { program, sourceFile } = project.probe('test/a.test.ts', { aliases });
  const symbol = moduleSymbolOf(program, specifier.replace('\\0', '\0'), sourceFile, { cwd: project.root, aliases });
  expect(
    symbol &&
      program
        .getTypeChecker()
        .getExportsOfModule(symbol)
        .map(({ name }) => name),
  ).toEqual(exports);
});

it('finds the module beside a manual mock', () => {
  const project = new ScratchProject({ ...FILES, 'lib/__mocks__/pool.js': '', 'lib/__mocks__/orphan.ts': '' });
  const beside = (name: string): string | undefined => {
    const { program, sourceFile } = project.probe(name);
    const [doubled] = modulesDoubledBy(projectOf(program, { cwd: project.root, aliases: {} }), sourceFile);
    return doubled?.module.valueDeclaration?.getSourceFile().fileName;
  };
  expect(beside('lib/__mocks__/pool.js')).toBe(project.path('lib/pool.ts'));
  expect(beside('lib/__mocks__/orphan.ts')).toBeUndefined();
});
