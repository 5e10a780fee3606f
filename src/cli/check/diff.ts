import { statOf } from '../../program/change-detection';
import { SetupError } from '../../program/setup-error';
import { isSourceFile } from '../../hosts/project-files';
import type { Repository } from './git';
import { decode } from './text-files';

function linesOf(text: string): Set<string> {
  return new Set(text.split('\n').map((line) => line.trim()));
}

/** How the work tree differs from where it left a ref. */
export class Diff {
  /** Edited, added, untracked and deleted. */
  readonly files: ReadonlySet<string>;
  private readonly base: string | undefined;
  private deleted: { text: string; lines: Set<string> }[] | undefined;

  constructor(
    private readonly repository: Repository,
    ref: string,
  ) {
    const commit = repository.commitOf(ref);
    // Before the first commit there is no HEAD, and everything is new.
    if (!commit && ref !== 'HEAD') {
      const cure = repository.isShallow()
        ? 'This clone is shallow: fetch that ref first, or clone with full history (`fetch-depth: 0`).'
        : 'Name a branch, tag or commit, after `git fetch` if it is a remote one.';
      throw new SetupError(`git knows no commit \`${ref}\`. ${cure}`);
    }
    this.base = commit && (repository.forkPoint(commit) ?? commit);
    this.files = new Set(repository.changedSince(this.base));
  }

  /** What a changed file held before. An added one may be a deleted one renamed, which git sees only once it is staged. */
  textBefore(fileName: string, text: string): string {
    return this.textAtBase(fileName) ?? this.likeliestDeleted(linesOf(text)) ?? '';
  }

  private textAtBase(fileName: string): string | undefined {
    const content = this.base === undefined ? undefined : this.repository.contentAt(this.base, fileName);
    return content && decode(content).text;
  }

  private likeliestDeleted(lines: Set<string>): string | undefined {
    this.deleted ??= [...this.files]
      .filter((name) => isSourceFile(name) && !statOf(name))
      .map((name) => this.textAtBase(name) ?? '')
      .map((text) => ({ text, lines: linesOf(text) }));
    const scored = this.deleted.map((old) => ({
      text: old.text,
      share: [...old.lines].filter((line) => lines.has(line)).length / old.lines.size,
    }));
    return scored.filter(({ share }) => share >= 0.5).sort((a, b) => b.share - a.share)[0]?.text;
  }
}
