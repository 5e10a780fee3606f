import { afterEach, describe, expect, it, vi } from 'vitest';
import { moduleSymbolOf } from '../../src/program/module-symbol';
import { probedType, ScratchProject, SMALL } from './scratch-project';

const parserOptions = { projectService: true };
const TEST = "import { value } from '../src/value';\nconst probe = value;";
const FILES = {
  'tsconfig.json': { compilerOptions: SMALL, include: ['test'] },
  'src/value.ts': 'export const value = 1;',
  'src/pool.ts': 'export class Pool {}',
};

afterEach(() => vi.unstubAllEnvs());

describe('the parser’s program', () => {
  it('is used where it has all that the test names', () => {
    const project = new ScratchProject({
      ...FILES,
      'test/a.test.ts': `${TEST}\nvi.mock('../src/value'); vi.mock('../src/gone');`,
    });
    const { program, parserProgram } = project.probe('test/a.test.ts', { parserOptions });
    expect(program).toBe(parserProgram);
  });

  it('lends its trees to one program for all the tests that name a module it lacks', () => {
    const mocking = `${TEST}\nvi.mock('../src/pool');`;
    const project = new ScratchProject({ ...FILES, 'test/a.test.ts': mocking, 'test/b.test.ts': mocking });
    const once = { project: './tsconfig.json', disallowAutomaticSingleRunInference: false };
    vi.stubEnv('TSESTREE_SINGLE_RUN', 'true');
    const { program, parserProgram, sourceFile } = project.probe('test/a.test.ts', { parserOptions: once });
    expect(moduleSymbolOf(program, '../src/pool', sourceFile, { cwd: project.root, aliases: {} })).toBeDefined();
    expect(program.getSourceFile(project.path('src/value.ts'))).toBe(
      parserProgram?.getSourceFile(project.path('src/value.ts')),
    );
    expect(project.probe('test/b.test.ts', { parserOptions: once }).program).toBe(program);
  });

  it('is passed over when it cannot read a JavaScript import', () => {
    const project = new ScratchProject({
      ...FILES,
      'src/plain.js': 'export const value = 2;',
      'test/a.test.ts': TEST.replace('src/value', 'src/plain'),
    });
    expect(probedType(project.probe('test/a.test.ts', { parserOptions }))).toBe('2');
  });

  it('is passed over when a second pass makes it a one-file stand-in', () => {
    const project = new ScratchProject({ ...FILES, 'test/a.test.ts': TEST });
    vi.stubEnv('TSESTREE_SINGLE_RUN', 'true');
    project.probe('test/a.test.ts', { parserOptions: { project: './tsconfig.json' } });
    const second = project.probe('test/a.test.ts', {
      text: `${TEST} // fixed`,
      parserOptions: { project: './tsconfig.json' },
    });
    expect(second.parserProgram?.getCompilerOptions().noResolve).toBe(true);
    expect(probedType(second)).toBe('1');
  });

  it('keeps a production file’s unsaved buffer that the parser was given', () => {
    const project = new ScratchProject({
      ...FILES,
      'tsconfig.json': { compilerOptions: SMALL },
      'test/a.test.ts': TEST,
    });
    expect(probedType(project.probe('test/a.test.ts', { parserOptions }))).toBe('1');
    project.probe('src/value.ts', { text: 'export const value = 2;', parserOptions });
    expect(probedType(project.probe('test/a.test.ts', { parserOptions }))).toBe('2');
  });
});
