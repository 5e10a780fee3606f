import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../values/reflection.js';

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const NOT_SOURCE = /^(\.|(node_modules|dist|build|out|coverage)$)/;

function sourceFiles(root: string, folder = ''): string[] {
  const entries = attempt(() => readdirSync(join(root, folder), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    if (entry.isDirectory()) return NOT_SOURCE.test(entry.name) ? [] : sourceFiles(root, `${folder}${entry.name}/`);
    return entry.isFile() && SOURCE_FILE.test(entry.name) ? [folder + entry.name] : [];
  });
}

/** A file under `root`, other than those in `ran`, that calls `verifyContract` on the class. */
export function findUnrunContract(root: string, name: string, ran: Set<string>): string | undefined {
  const escaped = name.replace(/[^\w]/g, '\\$&');
  const declaration = new RegExp(`verifyContract\\s*\\(\\s*(new\\s+)?([\\w$]+\\.)*${escaped}(?![\\w$])`);
  // A test that was compiled next to its source is still one test.
  const stems = new Set([...ran].map((path) => path.replace(SOURCE_FILE, '')));
  return sourceFiles(root).find(
    (path) => !stems.has(path.replace(SOURCE_FILE, '')) && declaration.test(readFileSync(join(root, path), 'utf8')),
  );
}
