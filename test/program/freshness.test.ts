import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { probedType, ScratchProject, SMALL } from './scratch-project';

const TEST = "import { value } from './value';\nconst probe = value;";

describe.each([
  ['its own program', {}],
  ['the project service', { projectService: true }],
  ['parserOptions.project', { project: './tsconfig.json' }],
])('in a long-lived process with %s', (_name, parserOptions) => {
  function open(): { project: ScratchProject; typeNow: (text?: string) => string } {
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions: SMALL },
      'src/value.ts': "export { value } from './deep/origin';",
      'src/deep/origin.ts': 'export const value = 1;',
      'src/a.test.ts': TEST,
    });
    const typeNow = (text?: string): string => probedType(project.probe('src/a.test.ts', { text, parserOptions }));
    expect(typeNow()).toBe('1');
    return { project, typeNow };
  }

  it('keeps the program while nothing changes', () => {
    const { project } = open();
    const { program } = project.probe('src/a.test.ts', { parserOptions });
    project.write({ 'notes.txt': 'unrelated', 'src/deep/origin.ts': 'export const value = 1;' });
    expect(project.probe('src/a.test.ts', { parserOptions }).program).toBe(program);
  });

  it('follows the unsaved buffer', () => {
    const { typeNow } = open();
    expect(typeNow(TEST.replace('= value', '= [value]'))).toBe('number[]');
    expect(typeNow()).toBe('1');
  });

  it('follows edits of the same length to a file that the test loads indirectly', () => {
    const { project, typeNow } = open();
    for (const digit of ['2', '3', '1']) {
      project.write({ 'src/deep/origin.ts': `export const value = ${digit};` });
      expect(typeNow()).toBe(digit);
      expect(typeNow(`${TEST} // ${digit}`)).toBe(digit);
    }
  });

  it('follows a file that is deleted, and one that is added', () => {
    const { project, typeNow } = open();
    fs.rmSync(project.path('src/value.ts'));
    expect(typeNow()).toBe('any');
    project.write({ 'src/value/index.ts': 'export const value = 4;' });
    expect(typeNow()).toBe('4');
  });

  it('follows a new file that shadows a folder', () => {
    const { project, typeNow } = open();
    project.write({ 'src/folder/index.ts': 'export const value = 6;', 'src/value.ts': "export * from './folder';" });
    expect(typeNow()).toBe('6');
    project.write({ 'src/folder.ts': 'export const value = 7;' });
    expect(typeNow()).toBe('7');
  });

  it.for([
    [
      'paths',
      '~value',
      (to: string) => ({ 'tsconfig.json': { compilerOptions: { ...SMALL, paths: { '~value': [to] } } } }),
    ],
    ['imports', '#value', (to: string) => ({ 'package.json': { imports: { '#value': to } } })],
  ] as const)('follows a change to %s', ([, specifier, mappedTo]) => {
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions: SMALL },
      'one.ts': 'export const value = 1;',
      'two.ts': 'export const value = 2;',
      'a.test.ts': TEST.replace('./value', specifier),
    });
    const types = ['./one.ts', './two.ts'].map((to) => {
      project.write(mappedTo(to));
      return probedType(project.probe('a.test.ts', { parserOptions }));
    });
    expect(types).toEqual(['1', '2']);
  });

  it('follows a package that is upgraded, and a link that is retargeted', () => {
    const project = new ScratchProject({
      'tsconfig.json': { compilerOptions: SMALL, include: ['*.ts'] },
      'one/index.ts': 'export const value = 1;',
      'two/index.ts': 'export const value = 2;',
      'a.test.ts': TEST.replace('./value', 'dial'),
      'b.test.ts': TEST,
    });
    const typeIn = (name: string) => probedType(project.probe(name, { parserOptions }));
    const install = (version: number) =>
      project.write({
        'node_modules/dial/package.json': { name: 'dial', version: `${version}.0.0` },
        'node_modules/dial/index.d.ts': `export const value: ${version};`,
      });
    install(1);
    project.link('value', 'one');
    expect([typeIn('a.test.ts'), typeIn('b.test.ts')]).toEqual(['1', '1']);
    install(2);
    expect(typeIn('a.test.ts')).toBe('2');
    fs.rmSync(project.path('value'));
    project.link('value', 'two');
    expect(typeIn('b.test.ts')).toBe('2');
  });

  it('follows a package that is installed', () => {
    const { project, typeNow } = open();
    const text = TEST.replace('./value', 'late');
    expect(typeNow(text)).toBe('any');
    project.write({ 'node_modules/late/index.d.ts': 'export const value: 5;' });
    expect(typeNow(text)).toBe('5');
  });
});

it('follows an edit to the tsconfig', () => {
  const project = new ScratchProject({
    'tsconfig.json': { extends: './base.json' },
    'base.json': { compilerOptions: SMALL },
    'value.ts': 'export const value = 1;',
    'a.test.ts': TEST.replace('./value', '~value'),
  });
  expect(probedType(project.probe('a.test.ts'))).toBe('any');
  project.write({ 'base.json': { compilerOptions: { ...SMALL, paths: { '~value': ['./value.ts'] } } } });
  expect(probedType(project.probe('a.test.ts'))).toBe('1');
});

it('follows an edit in a project that is too large to check for every file', () => {
  const filler = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`filler/${index}.ts`, 'export {};']));
  const project = new ScratchProject({
    ...filler,
    'tsconfig.json': { compilerOptions: SMALL },
    'value.ts': 'export const value = 1;',
    'a.test.ts': TEST,
  });
  for (const digit of ['1', '2', '3']) {
    project.write({ 'value.ts': `export const value = ${digit};` });
    expect(probedType(project.probe('a.test.ts'))).toBe(digit);
  }
});
