import { spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import type { TestContext } from 'vitest';

export const REPOSITORY = join(__dirname, '../..');
export const PACKAGE = 'eslint-plugin-safe-doubles';
export const CLI = `node_modules/${PACKAGE}/dist/src/runtime/cli.js`;

export interface Result {
  code: number | string;
  output: string;
}

export interface Project {
  root: string;
  write(path: string, text: string): void;
  /** Runs Node in the project. */
  node(args: string[], env?: Record<string, string>): Promise<Result>;
}

export const readFixture = (path: string): string => readFileSync(join(__dirname, 'fixtures', path), 'utf8');

function linkPackage(root: string, name: string, from = REPOSITORY): void {
  symlinkSync(join(from, 'node_modules', name), join(root, 'node_modules', name), 'junction');
}

/** Mocha resolves `--require` from its own real path, so a link to it would not find the package. */
export function copyMocha(root: string): void {
  const source = join(REPOSITORY, 'node_modules/mocha');
  const nested = join(source, 'node_modules');
  cpSync(source, join(root, 'node_modules/mocha'), { recursive: true, filter: (path) => path !== nested });
  if (existsSync(nested)) linkPackage(root, 'mocha/node_modules');
  const { dependencies } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) linkPackage(root, name);
}

/** When one of Vitest's workers is killed, another may outlive the run and loop for ever on its closed channel. */
function endGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch {
    // Nothing is left of the group.
  }
}

/** Where a project gets what differs from the root package. */
export interface Toolchain {
  /** The nested package that has its Vitest. */
  vitestFrom?: string;
  node?: string;
}

/** A folder with the built package installed in it, which is removed when the test ends. */
export function createProject(
  { onTestFinished }: TestContext,
  files: Record<string, string>,
  toolchain: Toolchain = {},
): Project {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'doubles-project-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const path of ['package.json', 'dist/src/runtime']) {
    cpSync(join(REPOSITORY, path), join(root, 'node_modules', PACKAGE, path), { recursive: true });
  }
  linkPackage(root, 'vitest', toolchain.vitestFrom);
  for (const name of ['jest', '@jest', '@types', 'sinon', 'fast-check', 'reflect-metadata']) linkPackage(root, name);

  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);

  // Runners change their output when they see CI or each other, so little of this environment is passed on.
  const { PATH, SystemRoot } = process.env;
  const temporary = join(root, '.tmp');
  mkdirSync(temporary);
  const node: Project['node'] = (args, env) =>
    new Promise((resolve, reject) => {
      const options = { cwd: root, env: { PATH, SystemRoot, TMPDIR: temporary, ...env }, timeout: 100_000 };
      const program = toolchain.node ?? process.env.TEST_NODE ?? process.execPath;
      const child = spawn(program, args, { ...options, detached: process.platform !== 'win32' });
      const printed = Promise.all([text(child.stdout), text(child.stderr)]);
      child.on('error', reject).on('exit', async (code) => {
        endGroup(child.pid!);
        resolve({ code: code ?? 'killed', output: stripVTControlCharacters((await printed).join('')) });
      });
    });
  return { root, write, node };
}

/** Compiles every TypeScript file in a project, strictly. */
export function typeCheck(project: Project, compiler = 'typescript'): Promise<Result> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions }));
  return project.node([join(REPOSITORY, 'node_modules', compiler, 'bin/tsc')]);
}
