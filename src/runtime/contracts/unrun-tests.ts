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

/** Looks in the source of a project for the files that declare a contract. Each is read at most once. */
export class ContractSearch {
  private allFiles?: string[];
  private readonly declarations = new Map<string, string>();

  constructor(private readonly root: string) {}

  /** One of `paths` that calls `verifyContract` on the class, or with the interface in `as`. */
  among(paths: string[], name: string): string | undefined {
    const escaped = name.replace(/[^\w]/g, '\\$&');
    const subject = `\\s*(new\\s+)?([\\w$]+\\.)*${escaped}(?![\\w$])`;
    const role = `[^;]*?\\bas:\\s*(\\[[^\\]]*)?['"\`]${escaped}['"\`]`;
    const declaration = new RegExp(`verifyContract\\s*\\((${subject}|${role})`);
    return paths.find((path) => declaration.test(this.declarationsIn(path)));
  }

  /** Such a file, other than those in `ran`. */
  outside(ran: Set<string>, name: string): string | undefined {
    // A test that was compiled next to its source is still one test.
    const stems = new Set([...ran].map((path) => path.replace(SOURCE_FILE, '')));
    const others = (this.allFiles ??= sourceFiles(this.root)).filter(
      (path) => !stems.has(path.replace(SOURCE_FILE, '')),
    );
    return this.among(others, name);
  }

  private declarationsIn(path: string): string {
    if (!this.declarations.has(path)) {
      const text = attempt(() => readFileSync(join(this.root, path), 'utf8')) ?? '';
      this.declarations.set(path, text.includes('verifyContract') ? text : '');
    }
    return this.declarations.get(path)!;
  }
}
