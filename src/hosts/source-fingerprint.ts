import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../program/change-detection';
import { entriesOf } from '../program/disk-snapshot';
import { absolutePath } from '../program/file-paths';
import { directoriesHolding, isProjectSettings, isSourceFile } from './project-files';

/** What package managers write of an install, with no dates in it. */
const INSTALL_RECORDS = ['.package-lock.json', '.pnpm/lock.yaml', '.yarn-integrity', '.yarn-state.yml'];

/** Ends the search when a home directory is a repository. */
const MOST_DIRECTORIES = 100_000;

/** A string that could be a path. Text is enough here: a wrong guess only makes one more file count. */
const QUOTED_PATH = /['"`]([^'"`\s/]{0,200}[/.][^'"`\n]{0,300})(?=['"`])/g;

/**
 * A hash of all in the repository around `cwd` that a finding can depend on. Other files and hidden folders count once
 * a file that counts names them, so that logs, reports and the cache itself do not change it.
 */
export function fingerprintOfSources(cwd: string): string {
  const [repository] = directoriesHolding(['.git'], cwd);
  const root = absolutePath(repository ?? directoriesHolding(['package.json'], cwd).at(-1) ?? cwd);
  const hashes = new SourceSearch([root, absolutePath(cwd)]).run();
  if (!hashes) return randomUUID();
  return hashOf(
    [...hashes]
      .map(([name, hash]) => `${path.posix.relative(root, name)}\0${hash}`)
      .sort()
      .join('\0'),
  );
}

function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

function contentOf(fileName: string): Buffer | undefined {
  try {
    return fs.readFileSync(fileName);
  } catch {
    return undefined;
  }
}

/** A manifest's scripts name the reports that they write. Its other fields, such as `imports`, name sources. */
function withoutScripts(manifest: string): string {
  try {
    return JSON.stringify({ ...(JSON.parse(manifest.replace(/^\uFEFF/, '')) as object), scripts: undefined });
  } catch {
    return '';
  }
}

class SourceSearch {
  private readonly hashes = new Map<string, string>();
  private readonly directories: Set<string>;
  private readonly namedSegments = new Set<string>();
  /** What to do about the paths that nothing has named so far, by the name that would make them count. */
  private readonly waiting = new Map<string, (() => void)[]>();
  private readonly due: (() => void)[] = [];

  constructor(roots: string[]) {
    this.directories = new Set(roots);
  }

  /** Each file's hash, or nothing if there are too many. */
  run(): Map<string, string> | undefined {
    for (const directory of this.directories) {
      if (this.directories.size > MOST_DIRECTORIES) return undefined;
      for (const entry of entriesOf(directory)) this.visit(path.posix.join(directory, entry.name), entry);
      while (this.due.length > 0) this.due.pop()?.();
    }
    return this.hashes;
  }

  private visit(fileName: string, entry: fs.Dirent): void {
    const { name } = entry;
    const kind = entry.isSymbolicLink() ? statOf(fileName) : entry;
    if (entry.isSymbolicLink() && (kind?.isDirectory() || isSourceFile(name))) this.noteLink(fileName);
    if (name === 'node_modules') {
      for (const record of INSTALL_RECORDS) this.read(`${fileName}/${record}`);
      this.noteLinkedPackages(fileName);
    } else if (kind?.isDirectory() && name !== '.git') {
      const real = entry.isSymbolicLink() ? absolutePath(fs.realpathSync(fileName)) : fileName;
      if (name.startsWith('.')) this.onceNamed(name, () => this.directories.add(real));
      else this.directories.add(real);
    } else if (kind?.isFile()) {
      if (isSourceFile(name) || isProjectSettings(name)) this.read(fileName);
      else if (name.endsWith('.json')) this.onceNamed(name.slice(0, -'.json'.length), () => this.read(fileName));
      // Of a style sheet or a picture, only that it is there matters.
      else this.onceNamed(name, () => this.hashes.set(fileName, ''));
    }
  }

  /** Where a link leads decides what imports find, even if both targets count anyway. */
  private noteLink(fileName: string): void {
    const target = statOf(fileName) && path.relative(path.dirname(fileName), fs.realpathSync(fileName));
    if (target !== undefined) this.hashes.set(`${fileName} leads to`, target.replaceAll(path.sep, '/'));
  }

  private noteLinkedPackages(directory: string): void {
    for (const entry of entriesOf(directory)) {
      if (entry.isSymbolicLink()) this.noteLink(`${directory}/${entry.name}`);
      else if (entry.name.startsWith('@')) this.noteLinkedPackages(`${directory}/${entry.name}`);
    }
  }

  private onceNamed(name: string, count: () => void): void {
    if (this.namedSegments.has(name)) return count();
    const others = this.waiting.get(name);
    if (others) others.push(count);
    else this.waiting.set(name, [count]);
  }

  private read(fileName: string): void {
    const content = contentOf(fileName);
    if (!content) return;
    this.hashes.set(fileName, hashOf(content));
    if (/\/(?:node_modules\/|package-lock\.json$)/.test(fileName)) return;
    const text = fileName.endsWith('/package.json') ? withoutScripts(content.toString()) : content.toString();
    for (const [, quoted = ''] of text.matchAll(QUOTED_PATH)) {
      for (const segment of quoted.split(/[/?]/)) this.name(segment.replace(/\.json$/, ''));
    }
  }

  private name(segment: string): void {
    if (this.namedSegments.has(segment)) return;
    this.namedSegments.add(segment);
    for (const count of this.waiting.get(segment) ?? []) this.due.push(count);
  }
}
