import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isProjectSettings, isSourceFile } from '../../hosts/project-files';
import { statOf } from '../../program/change-detection';
import { entriesOf } from '../../program/disk-snapshot';
import { absolutePath, directoriesUpFrom, isInNodeModules } from '../../program/file-paths';
import type { Version } from './version';
import { isAtOrInside, type Workspace } from './workspace';

/** The compiler and Node follow a link to its real path, so whatever they may load has to be a copy. */
const isLoadable = (name: string): boolean => isSourceFile(name) || name.endsWith('.json') || isProjectSettings(name);

const PREFIX = 'safe-doubles-version-';
const DAY_MS = 24 * 60 * 60 * 1000;

/** A run that is interrupted leaves its copy behind, so a later one clears it away. */
function newHome(): string {
  const temporary = absolutePath(fs.realpathSync(os.tmpdir()));
  for (const { name } of entriesOf(temporary).filter((each) => each.isDirectory() && each.name.startsWith(PREFIX))) {
    const stats = statOf(`${temporary}/${name}`);
    const isStale = stats && stats.uid === (process.getuid?.() ?? stats.uid) && Date.now() - stats.mtimeMs > DAY_MS;
    if (isStale) fs.rmSync(`${temporary}/${name}`, { recursive: true, force: true });
  }
  return absolutePath(fs.mkdtempSync(`${temporary}/${PREFIX}`));
}

/**
 * A version of the repository in a temporary folder. It is the work tree with that version's departures, so that what git
 * does not hold, such as packages and generated code, is the same in both. All that is not code is a link to the original.
 */
export class Snapshot {
  private readonly home = newHome();
  /** The folders that hold a departure, at any depth. */
  private readonly departing: ReadonlySet<string>;

  constructor(
    private readonly workspace: Workspace,
    private readonly version: Version,
  ) {
    this.departing = new Set(
      [...version.departures.keys()].flatMap((name) => [...directoriesUpFrom(path.dirname(name))]),
    );
    try {
      this.surround();
      this.copyFolder(workspace.top, false);
      this.writeDepartures();
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  /** The whole path is kept, so that a path which leaves the repository leads where it did. */
  copyOf(fileName: string): string {
    return absolutePath(this.home, `./${fileName.slice(path.parse(fileName).root.length)}`);
  }

  originalOf(copy: string): string {
    const isCopy = isAtOrInside(this.home, copy);
    return isCopy ? absolutePath(path.parse(this.workspace.top).root, path.relative(this.home, copy)) : copy;
  }

  /** Names the originals in a message. */
  restorePaths(text: string): string {
    return text.replaceAll(this.copyOf(this.workspace.top), this.workspace.top);
  }

  remove(): void {
    fs.rmSync(this.home, { recursive: true, force: true });
  }

  /** Packages and configs may lie above the repository. */
  private surround(): void {
    const above = [...directoriesUpFrom(this.workspace.top)];
    fs.mkdirSync(this.copyOf(this.workspace.top), { recursive: true });
    for (const directory of above.slice(1)) {
      for (const { name } of entriesOf(directory)) {
        const fileName = absolutePath(directory, name);
        if (name === '.git' || above.includes(fileName) || fileName === this.home) continue;
        if (name === 'node_modules') this.linkPackages(fileName);
        else this.link(fileName, fileName);
      }
    }
  }

  private copyFolder(directory: string, isIgnored: boolean): void {
    fs.mkdirSync(this.copyOf(directory), { recursive: true });
    for (const entry of entriesOf(directory)) {
      const fileName = absolutePath(directory, entry.name);
      if (entry.name === '.git' || fileName === this.home || this.version.departures.has(fileName)) continue;
      const isOutOfGit = isIgnored || this.workspace.isIgnored(fileName);
      if (entry.name === 'node_modules') this.linkPackages(fileName);
      else if (entry.isSymbolicLink()) this.relink(fileName, fs.readlinkSync(fileName));
      else if (entry.isFile() && isLoadable(fileName)) this.copyFile(fileName);
      else if (!entry.isDirectory() || (isOutOfGit && this.isSideline(fileName))) this.link(fileName, fileName);
      else this.copyFolder(fileName, isOutOfGit);
    }
    // Git holds no empty folder, so one whose files are all new was not there.
    if (this.departing.has(directory) && entriesOf(this.copyOf(directory)).length === 0)
      fs.rmdirSync(this.copyOf(directory));
  }

  /** An ignored folder such as a cache or another language's build, which may be huge. */
  private isSideline(directory: string): boolean {
    const holdsCode = (folder: string): boolean =>
      entriesOf(folder).some((each) =>
        each.isDirectory() ? holdsCode(`${folder}/${each.name}`) : isSourceFile(each.name),
      );
    return !this.departing.has(directory) && (path.basename(directory).startsWith('.') || !holdsCode(directory));
  }

  /** A link to a package of the workspace leads to that package's copy. */
  private linkPackages(directory: string): void {
    fs.mkdirSync(this.copyOf(directory), { recursive: true });
    for (const entry of entriesOf(directory)) {
      const fileName = absolutePath(directory, entry.name);
      if (this.version.departures.has(fileName)) continue;
      if (entry.name.startsWith('@')) this.linkPackages(fileName);
      else if (this.departing.has(fileName)) this.copyFolder(fileName, false);
      else if (entry.isSymbolicLink()) this.relink(fileName, fs.readlinkSync(fileName), fs.realpathSync(directory));
      else this.link(fileName, fileName);
    }
  }

  private writeDepartures(): void {
    const present = [...this.version.departures].flatMap(([name, content]) => (content ? { name, ...content } : []));
    for (const { name, isLink, bytes } of present.toSorted((a, b) => Number(a.isLink) - Number(b.isLink))) {
      this.makeOwnFolder(path.dirname(name));
      // On a disk that ignores case, a renamed file's other spelling may be here.
      fs.rmSync(this.copyOf(name), { recursive: true, force: true });
      if (isLink) this.relink(name, bytes.toString());
      else fs.writeFileSync(this.copyOf(name), bytes);
    }
  }

  /** Nothing may be written through a link, which could lead into the work tree. */
  private makeOwnFolder(directory: string): void {
    for (const copy of [...directoriesUpFrom(directory)].reverse().map((each) => this.copyOf(each))) {
      if (fs.lstatSync(copy, { throwIfNoEntry: false })?.isDirectory()) continue;
      fs.rmSync(copy, { force: true });
      fs.mkdirSync(copy);
    }
  }

  private copyFile(fileName: string): void {
    try {
      fs.copyFileSync(fileName, this.copyOf(fileName), fs.constants.COPYFILE_FICLONE);
    } catch (error) {
      // What cannot be read in the work tree says nothing there either.
      if (!['EACCES', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }

  private relink(fileName: string, written: string, from = path.dirname(fileName)): void {
    const { top } = this.workspace;
    const target = absolutePath(from, written);
    const isCopied = isAtOrInside(top, target) && !isInNodeModules(`${target.slice(top.length)}/`);
    this.link(fileName, target, isCopied ? this.copyOf(target) : target);
  }

  private link(fileName: string, original: string, target = original): void {
    // Windows lets anyone link a folder, but not a file.
    const stats = process.platform === 'win32' ? (statOf(target) ?? statOf(original)) : undefined;
    if (stats?.isFile())
      fs.writeFileSync(
        this.copyOf(fileName),
        isLoadable(fileName) ? (this.version.contentOf(original)?.bytes ?? '') : '',
      );
    else fs.symlinkSync(target, this.copyOf(fileName), 'junction');
  }
}
