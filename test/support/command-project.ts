import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { vi } from 'vitest';
import { REPOSITORY, ScratchProject, SMALL, type Files } from '../program/scratch-project';

export const bundle = createRequire(import.meta.url)(path.join(REPOSITORY, 'dist/src/bundle.js'));

export const BIN = path.join(REPOSITORY, 'dist/src/cli/safe-doubles.js');
export const IMPORT_PLUGIN = `const plugin = require(${JSON.stringify(path.join(REPOSITORY, 'dist/src/index.js'))});`;

export const OVEN = 'export class Oven { heat(): void {} vent(): void {} }';
export const BAKER = `import type { Oven } from './oven';
export class Baker {
  constructor(private oven: Oven) {}
  bake(isLarge: boolean) {
    this.oven.heat();
  }
}`;

/** The production code after `heat` is renamed. */
export const RENAMED: Files = {
  'src/oven.ts': OVEN.replace('heat', 'warm'),
  'src/baker.ts': BAKER.replace('heat', 'warm'),
};

/** A test whose double of `Oven` has the one method. Its name is at 2:13. */
export const bakerTest = (method: string, from = '../src/baker') =>
  `import { Baker } from '${from}';\nnew Baker({ ${method}: jest.fn() } as any).bake(Date.now() > 1);\n`;

export const BAKERY: Files = {
  'package.json': {},
  'tsconfig.json': { compilerOptions: SMALL },
  'src/oven.ts': OVEN,
  'src/baker.ts': BAKER,
  'src/till.ts': 'export function ring(): void {}',
  'test/baker.test.ts': bakerTest('heat'),
  'test/till.test.ts': `jest.mock('../src/till', () => ({ ring: jest.fn() }));\n`,
};

export const inFolder = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** A project outside the checkout, in which the command runs without the cost of a process. */
export class CommandProject extends ScratchProject {
  git(...args: string[]): string {
    const settings = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false', 'core.autocrlf=false'];
    const all = [...settings.flatMap((each) => ['-c', each]), ...args];
    return execFileSync('git', all, { cwd: this.root, encoding: 'utf8', stdio: 'pipe' });
  }

  commit(): this {
    this.git('init', '--quiet', '--initial-branch=main');
    this.git('add', '--all');
    this.git('commit', '--message=Work');
    return this;
  }

  async run(args: string[], folder = '.') {
    const printed = { log: [] as string[], error: [] as string[] };
    const spies = (['log', 'error'] as const).map((name) =>
      vi.spyOn(console, name).mockImplementation((text) => printed[name].push(stripVTControlCharacters(text))),
    );
    const home = process.cwd();
    process.chdir(this.path(folder));
    try {
      bundle.loadInternals().refreshTsconfigIndex(true);
      await bundle.run(args);
      return { status: process.exitCode, stdout: printed.log.join('\n'), stderr: printed.error.join('\n') };
    } finally {
      process.exitCode = undefined;
      process.chdir(home);
      for (const spy of spies) spy.mockRestore();
    }
  }

  /** The files that were checked, and the findings as `file:line:column rule`. */
  async check(args: string[] = [], folder = '.') {
    const { status, stdout, stderr } = await this.run(['check', '--format=json', ...args], folder);
    if (status === 2) throw new Error(stderr);
    const results = JSON.parse(stdout).map((each) => ({ ...each, file: path.relative(this.root, each.filePath) }));
    const findings = results.flatMap(({ file, messages }) =>
      messages.map(({ line, column, ruleId }) => `${file}:${line}:${column} ${ruleId?.replace('safe-doubles/', '')}`),
    );
    return { status, checked: results.map(({ file }) => file), findings };
  }
}
