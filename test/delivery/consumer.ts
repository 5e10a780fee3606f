import fs from 'node:fs';
import path from 'node:path';
import type { ESLint } from 'eslint';
import { REPOSITORY, ScratchProject, type Files } from '../program/scratch-project';
import { execute } from './commands';

export const STALE_TEST = `import { Library } from '../src/library.js';
import { Student } from '../src/student.js';

jest.mock('../src/Mailer.js');
jest.mock('../src/mailer.js', () => ({ sendMail: jest.fn() }));

new Student(/* 😀 é */ { checkout: jest.fn() } as any);
new Student({ find: jest.fn().mockReturnValue({ title: 'Emma' }) } as unknown as Library).recite();
`;

/** As `file:line:column rule`. */
export const FINDINGS = [
  'test/plain.test.js:2:15 no-nonexistent-member',
  'test/student.test.ts:4:11 no-nonexistent-module',
  'test/student.test.ts:5:40 no-nonexistent-export',
  'test/student.test.ts:7:26 no-nonexistent-member',
  'test/student.test.ts:8:49 no-return-mismatch',
];

const FILES: Files = {
  'package.json': { name: 'consumer', private: true, type: 'module' },
  'tsconfig.json': {
    compilerOptions: { module: 'nodenext', lib: ['es2022'], strict: true, types: [] },
    include: ['src'],
  },
  'src/library.ts': `export class Library {
    checkOut(isbn: string): void {}
    find(isbn: string): { name: string } { return { name: isbn }; }
  }`,
  'src/student.ts': `import type { Library } from './library.js';
  export class Student {
    constructor(readonly library: Library) {}
    recite(): string { return this.library.find('1').name.trim(); }
  }`,
  'src/mailer.ts': 'export function sendLetter(): void {}',
  'test/student.test.ts': `\uFEFF${STALE_TEST.replaceAll('\n', '\r\n')}`,
  'test/plain.test.js': "import { Student } from '../src/student.js';\nnew Student({ checkout: jest.fn() });",
  'runtime.check.mjs': `
    import assert from 'node:assert';
    import { test } from 'node:test';
    import { assertReceived, fake, stub } from 'eslint-plugin-safe-doubles/runtime';
    class Library { find(isbn) { throw new Error('real ' + isbn); } }
    test('a fake answers, records, and refuses a method that the class lacks', () => {
      const library = fake(Library);
      stub(library).find('1').returns('Emma');
      assert.equal(library.find('1'), 'Emma');
      assertReceived(library).find('1');
      assert.throws(() => stub(library).lend('1'), /lend/);
    });`,
};

/** The whole config file that the README shows. */
export function readmeConfig(): string {
  const blocks = fs.readFileSync(path.join(REPOSITORY, 'README.md'), 'utf8').split(/^```.*\n/m);
  const config = blocks.find((block, index) => index % 2 === 1 && block.includes('export default'));
  if (!config) throw new Error('The README shows no config');
  return config;
}

/** A user's project, outside the checkout, with stale tests that its tsconfig leaves out. */
export function createConsumer(): ScratchProject {
  return new ScratchProject(FILES, 'manual');
}

async function findingsOf(project: ScratchProject, program: string, ...rest: string[]): Promise<string[]> {
  const { status, stdout, output } = await execute(project.root, program, ...rest, '--format=json');
  if (status !== 0 && status !== 1) throw new Error(output);
  return (JSON.parse(stdout) as ESLint.LintResult[])
    .flatMap(({ filePath, messages }) =>
      messages.map(({ line, column, ruleId, message }) => {
        const file = path.relative(project.root, filePath).replaceAll(path.sep, '/');
        return `${file}:${line}:${column} ${ruleId?.replace('safe-doubles/', '') ?? message}`;
      }),
    )
    .sort();
}

export function lint(project: ScratchProject, options: string[] = [], node = process.execPath): Promise<string[]> {
  return findingsOf(project, node, 'node_modules/eslint/bin/eslint.js', ...options, 'test');
}

export function check(project: ScratchProject): Promise<string[]> {
  return findingsOf(project, project.path('node_modules/.bin/safe-doubles'), 'check');
}
