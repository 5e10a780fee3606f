import { describe, expect, it } from 'vitest';
import { probedType, ScratchProject, SMALL, typeOfVariable, type Files } from './scratch-project';

const packageConfig = (rest: object = {}, options: object = {}): object => ({
  compilerOptions: { ...SMALL, composite: true, rootDir: 'src', outDir: 'build', ...options },
  include: ['src'],
  ...rest,
});

const WORKSPACE: Files = {
  'package.json': { workspaces: ['packages/*'] },
  'packages/core/package.json': {
    name: '@ws/core',
    exports: { '.': { types: './build/index.d.ts', default: './build/index.js' } },
  },
  'packages/core/tsconfig.json': packageConfig({}, { paths: { '~/*': ['./src/*'] } }),
  'packages/core/src/index.ts': "export { Library } from '~/library';",
  'packages/core/src/library.ts': 'export class Library { private shelf = 1; }',
  'packages/app/package.json': { name: '@ws/app' },
  'packages/app/src/library.ts': 'export class Library { another = 1; }',
  'packages/app/src/a.test.ts': `
    import { Library } from '@ws/core';
    import { Library as FromSource } from '../../core/src/library';
    const probe = new Library(), fromSource = new FromSource();`,
};
const BUILT: Files = { 'packages/core/build/index.d.ts': 'export declare class Library { private outdated; }' };

describe.each([
  ['npm', 'node_modules/@ws/core'],
  ['pnpm', 'packages/app/node_modules/@ws/core'],
])('a workspace linked by %s', (_manager, link) => {
  it.each([
    ['built, with references', BUILT, [{ path: '../core' }], {}],
    ['built, without references', BUILT, [], {}],
    ['not built', {}, [], {}],
    ['built, on a parser program that reads the build', BUILT, [], { projectService: true }],
    ['not built, on a parser program that cannot resolve it', {}, [], { projectService: true }],
  ])('has one class for source and build when %s', (_name, output, references, parserOptions) => {
    const config = packageConfig({ references }, { paths: { '~/*': ['./src/*'] } });
    const project = new ScratchProject({ ...WORKSPACE, ...output, 'packages/app/tsconfig.json': config });
    project.link(link, 'packages/core');
    const file = project.probe('packages/app/src/a.test.ts', { parserOptions });
    expect(probedType(file)).toBe('Library');
    expect(typeOfVariable(file, 'probe')).toBe(typeOfVariable(file, 'fromSource'));
  });
});

it('shares the standard library among packages, and lets go of the least recently used', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const files = names.flatMap((name) => [
    [`${name}/tsconfig.json`, { compilerOptions: SMALL }],
    [`${name}/x.test.ts`, ''],
  ]);
  const project = new ScratchProject(Object.fromEntries(files));
  const programs = names.map((name) => project.probe(`${name}/x.test.ts`).program);
  expect(new Set(programs.map((program) => program.getSourceFiles()[0])).size).toBe(1);
  expect(project.probe('f/x.test.ts').program).toBe(programs[5]);
  expect(project.probe('a/x.test.ts').program).not.toBe(programs[0]);
});
