import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../../program/change-detection';
import { directoriesUpFrom, isInNodeModules } from '../../program/file-paths';
import { Repository, type Entry } from './git';
import { decode } from './text-files';

/** A file's bytes, or a symbolic link's target. */
export interface Content {
  readonly isLink: boolean;
  readonly bytes: Buffer;
}

/** The state of a repository and its submodules, as the places where it departs from the work tree. */
export class Version {
  /** Undefined for a file or folder that this version lacks. */
  readonly departures = new Map<string, Content | undefined>();

  static readonly WORK_TREE = new Version();

  static atCommit(repository: Repository, commit: string | undefined): Version {
    return new Version().add(repository, repository.entriesAt(commit));
  }

  static staged(repository: Repository): Version {
    return new Version().add(repository, repository.stagedEntries());
  }

  contentOf(fileName: string): Content | undefined {
    if (this.departures.has(fileName)) return this.departures.get(fileName);
    const isBelowDeparture = [...directoriesUpFrom(path.dirname(fileName))].some((each) => this.departures.has(each));
    return isBelowDeparture ? undefined : contentOnDisk(fileName);
  }

  textOf(fileName: string): string | undefined {
    const content = this.contentOf(fileName);
    return content && !content.isLink ? decode(content.bytes).text : undefined;
  }

  private add(repository: Repository, entries: ReadonlyMap<string, Entry | undefined>): this {
    const blobs = repository.blobs(
      [...entries.values()].flatMap((each) => (each?.kind === 'submodule' ? [] : (each?.id ?? []))),
    );
    for (const [name, entry] of entries) {
      const bytes = entry && blobs.get(entry.id);
      // Installed packages belong to every version, even where git is not told to ignore them.
      if (!entry && isInNodeModules(`${name.slice(repository.root.length)}/`)) continue;
      const inner = !bytes && statOf(`${name}/.git`) ? Repository.around(name) : undefined;
      if (inner instanceof Repository && inner.root === name) this.addSubmodule(inner, entry?.id);
      else this.departures.set(name, bytes && { isLink: entry.kind === 'link', bytes });
    }
    return this;
  }

  private addSubmodule(submodule: Repository, id: string | undefined): void {
    const commit = id && submodule.commitOf(id);
    if (id && !commit) {
      console.error(
        `The submodule ${path.relative('.', submodule.root)} lacks the commit ${id}, so all of its code counts as new. Fetch that commit in it.`,
      );
    }
    this.add(submodule, submodule.entriesAt(commit));
  }
}

function contentOnDisk(fileName: string): Content | undefined {
  try {
    const isLink = fs.lstatSync(fileName).isSymbolicLink();
    return { isLink, bytes: isLink ? fs.readlinkSync(fileName, 'buffer') : fs.readFileSync(fileName) };
  } catch {
    return undefined;
  }
}
