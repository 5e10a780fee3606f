import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { refuse } from '../command-line.mjs';

const CODE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const NOT_SOURCE = ['**/node_modules', '**/dist', '**/coverage', '**/*.d.ts'];

function git(folder, ...args) {
  const { status, stdout } = spawnSync('git', args, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** A prepared checkout: `folder` is where ESLint runs, and `top` is the root of its repository. */
export function openCheckout(given) {
  if (!fs.statSync(given, { throwIfNoEntry: false })?.isDirectory()) refuse(`${given} is not a folder.`);
  const folder = fs.realpathSync(given);
  const top = git(folder, 'rev-parse', '--show-toplevel') ?? folder;
  return { folder, top, repo: path.basename(top), commit: git(folder, 'rev-parse', '--short=10', 'HEAD') };
}

/** The absolute names of the source files that match folders or globs; with none, all of them. */
export function codeFilesIn(folder, globs = []) {
  return ts.sys.readDirectory(folder, CODE_EXTENSIONS, NOT_SOURCE, globs.length > 0 ? globs : ['**/*']).sort();
}
