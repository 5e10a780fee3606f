import { isSourceFile } from '../../hosts/project-files';
import { isInNodeModules } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import { isTestPath } from '../../program/test-paths';
import { once } from '../../syntax/memo';
import { ProductionChange, type Versions } from '../update/change/production-change';
import type { Repository } from './git';
import { Revision } from './revision';
import { Version } from './version';

/** The commit where `HEAD` left a ref. Before the first commit there is none, and everything is new. */
export function baseOf(repository: Repository, ref: string): string | undefined {
  const commit = repository.commitOf(ref);
  if (commit || ref === 'HEAD') return commit && (repository.forkPoint(commit) ?? commit);
  const cure = repository.isShallow()
    ? 'This clone is shallow: fetch that ref first, or clone with full history (`fetch-depth: 0`).'
    : 'Name a branch, tag or commit, after `git fetch` if it is a remote one.';
  throw new SetupError(`git knows no commit \`${ref}\`. ${cure}`);
}

/** How two versions differ. */
export class Diff {
  /** Edited, added, untracked and deleted, in submodules too. */
  readonly files = new Set<string>();
  /** Whether a link or an installed package is among them, so that any import may lead somewhere new. */
  readonly reroutes: boolean = false;

  /** The source files among them, each with its text before and after. */
  readonly revisions = once((): ReadonlyMap<string, Revision> => {
    const sources = [...this.files].filter(isSourceFile);
    return new Map(
      sources.map((name) => [name, new Revision(name, this.before.textOf(name), this.after.textOf(name))]),
    );
  });

  private change: ProductionChange | undefined;

  constructor(
    readonly before: Version,
    readonly after: Version,
  ) {
    for (const name of new Set([...before.departures.keys(), ...after.departures.keys()])) {
      const [old, now] = [before.contentOf(name), after.contentOf(name)];
      if (old && now ? old.isLink === now.isLink && old.bytes.equals(now.bytes) : !old && !now) continue;
      this.files.add(name);
      if (old?.isLink || now?.isLink || isInNodeModules(name)) this.reroutes = true;
    }
  }

  /** What became of the production code's names and files. Folders above `root` do not make a file a test. */
  production(root: string): ProductionChange {
    const textsOf = ({ textBefore, textAfter }: Revision): Versions => ({
      before: textBefore?.replace(/^\uFEFF/, ''),
      after: textAfter?.replace(/^\uFEFF/, ''),
    });
    this.change ??= new ProductionChange(
      new Map([...this.revisions()].map(([name, revision]) => [name, textsOf(revision)])),
      (name) => !isTestPath(name, root),
    );
    return this.change;
  }

  static since(repository: Repository, ref: string, isStaged: boolean): Diff {
    const before = Version.atCommit(repository, baseOf(repository, ref));
    return new Diff(before, isStaged ? Version.staged(repository) : Version.WORK_TREE);
  }
}
