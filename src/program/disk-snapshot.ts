import fs from 'node:fs';
import path from 'node:path';
import ts from '#typescript';
import { CheckPacer, provesUnchanged, stampOf, statOf, type Stamp } from './change-detection';
import { isCodeFile, isInNodeModules, isInside } from './file-paths';

/** What package managers rewrite on every install. Watching these stands in for watching all packages. */
const INSTALL_RECORDS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

const PACKAGE_MANIFEST = /\/node_modules\/(?:@[^/]+\/)?[^/]+\/package\.json$/;

type Answer = string | boolean | undefined;
interface Watched {
  stamp: Stamp;
  readonly answers: Map<string, { value: Answer; readonly ask: () => Answer }>;
}

/** `edits`: only the text of existing source files changed. `layout`: what an import resolves to may have. */
export type DiskChange = 'none' | 'edits' | 'layout';

/** Texts that stand in for those on disk, by absolute path. Undefined hides a file. */
export type Overlay = ReadonlyMap<string, string | undefined>;

export function entriesOf(directory: string): fs.Dirent[] {
  try {
    return fs.readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Reads the disk, remembers each answer, and can tell later whether any would now be different. */
export class DiskSnapshot implements ts.ModuleResolutionHost {
  private readonly watched = new Map<string, Watched>();
  private readonly installed = new Map<string, Answer>();
  private readonly pacer = new CheckPacer();

  /** The overlay's texts may change later, but not which files there are. */
  constructor(private readonly overlay?: Overlay) {}

  readonly readFile = (fileName: string): string | undefined =>
    this.overlay?.has(fileName)
      ? this.overlay.get(fileName)
      : this.remember(fileName, `text ${fileName}`, () => ts.sys.readFile(fileName));

  /** For a file that decides what imports resolve to, so that an edit to it changes the layout. */
  readonly readConfig = (fileName: string): string | undefined =>
    this.overlay?.has(fileName)
      ? this.overlay.get(fileName)
      : this.remember(fileName, `config ${fileName}`, () => ts.sys.readFile(fileName));

  readonly fileExists = (fileName: string): boolean =>
    this.overlay?.has(fileName)
      ? this.overlay.get(fileName) !== undefined
      : this.remember(path.dirname(fileName), `file ${fileName}`, () => statOf(fileName)?.isFile() ?? false);

  readonly directoryExists = (directory: string): boolean =>
    this.remember(path.dirname(directory), `directory ${directory}`, () => statOf(directory)?.isDirectory() ?? false) ||
    this.overlaysIn(directory);

  readonly realpath = (fileName: string): string =>
    this.remember(fileName, `real ${fileName}`, () => ts.sys.realpath?.(fileName) ?? fileName);

  /** The names in a directory that `wanted` accepts, those of subdirectories with a trailing slash. */
  namesIn(directory: string, wanted: RegExp): string[] {
    const listing = this.remember(directory, `names ${wanted.source} ${directory}`, () =>
      entriesOf(directory)
        .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name))
        .filter((name) => wanted.test(name))
        .sort()
        .join('\0'),
    );
    return listing === '' ? [] : listing.split('\0');
  }

  /** Brings the answers up to date and says how they differed. */
  refresh(isRelint: boolean): DiskChange {
    if (!this.pacer.isDue(this.watched.size, isRelint)) return 'none';
    const changes = new Set<DiskChange>();
    for (const [watchedPath, entry] of this.watched) {
      const stamp = stampOf(watchedPath);
      if (provesUnchanged(entry.stamp, stamp)) continue;
      entry.stamp = stamp;
      for (const [question, answer] of entry.answers) {
        const value = answer.ask();
        if (value === answer.value) continue;
        const isSource = isCodeFile(watchedPath) && question.startsWith('text ');
        const isEdit = isSource && typeof value === 'string' && typeof answer.value === 'string';
        changes.add(isEdit ? 'edits' : 'layout');
        answer.value = value;
      }
    }
    return changes.has('layout') ? 'layout' : changes.has('edits') ? 'edits' : 'none';
  }

  private overlaysIn(directory: string): boolean {
    for (const [name, text] of this.overlay ?? []) if (text !== undefined && isInside(directory, name)) return true;
    return false;
  }

  private remember<T extends Answer>(watchedPath: string, question: string, ask: () => T): T {
    // A package's manifest has its version, and changes even where no package manager keeps a record.
    if (isInNodeModules(watchedPath) && !PACKAGE_MANIFEST.test(watchedPath)) {
      if (!this.installed.has(question)) this.installed.set(question, ask());
      return this.installed.get(question) as T;
    }
    const { answers } = this.watch(watchedPath);
    let answer = answers.get(question);
    if (!answer) answers.set(question, (answer = { value: ask(), ask }));
    return answer.value as T;
  }

  private watch(watchedPath: string): Watched {
    let entry = this.watched.get(watchedPath);
    if (entry) return entry;
    this.watched.set(watchedPath, (entry = { stamp: stampOf(watchedPath), answers: new Map() }));
    if (watchedPath.endsWith('/node_modules')) {
      for (const record of INSTALL_RECORDS.map((name) => `${watchedPath}/${name}`)) {
        const ask = (): string => stampOf(record).value;
        this.watch(record).answers.set('install', { value: ask(), ask });
      }
    }
    return entry;
  }
}
