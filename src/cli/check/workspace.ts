import path from 'node:path';
import { directoriesHolding } from '../../hosts/project-files';
import { absolutePath, isInside } from '../../program/file-paths';
import { manifestsAbove } from '../../program/paths/manifests';
import { filesUnder } from '../../program/source-tree';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { Repository } from './git';

export function isAtOrInside(directory: string, fileName: string): boolean {
  return fileName === directory || isInside(directory, fileName);
}

/** The nearest package at or above a directory; failing that, the nearest tsconfig's folder. */
export function projectAround(directory: string): string | undefined {
  const [nearest] = [['package.json'], ['tsconfig.json', 'jsconfig.json']].flatMap((names) =>
    directoriesHolding(names, directory),
  );
  return nearest && absolutePath(nearest);
}

/** Where the command runs: its project, and the repository or workspace that this is a part of. */
export class Workspace {
  readonly project: string;
  readonly root: string;
  readonly repository: ReturnType<typeof Repository.around>;
  private readonly ignored: ReadonlySet<string> = new Set();

  /** With `copied`, this is that workspace as it lies in a snapshot. */
  constructor(
    readonly cwd: string,
    copied?: { readonly of: Workspace; readonly copyOf: (fileName: string) => string },
  ) {
    if (copied) {
      const { of: original, copyOf } = copied;
      [this.project, this.root] = [copyOf(original.project), copyOf(original.root)];
      [this.repository, this.ignored] = [original.repository, new Set([...original.ignored].map(copyOf))];
      return;
    }
    this.repository = Repository.around(cwd);
    let root: string | undefined;
    if (this.repository instanceof Repository) {
      const ignored = this.repository.ignored();
      // A project in an ignored folder is no part of the repository.
      if (![...ignored].some((name) => isAtOrInside(name, cwd))) [root, this.ignored] = [this.repository.root, ignored];
    }
    const project = projectAround(cwd) ?? cwd;
    this.project = root === undefined || isAtOrInside(root, project) ? project : root;
    this.root = root ?? workspaceAround(this.project) ?? this.project;
  }

  /** The folder that a snapshot copies. */
  get top(): string {
    return this.repository instanceof Repository ? this.repository.root : this.root;
  }

  isIgnored(fileName: string): boolean {
    return this.ignored.has(fileName);
  }

  /** The code below a directory, without what is hidden, installed, built or ignored by git. */
  codeUnder(directory: string): string[] {
    const isKept = (name: string): boolean => !this.ignored.has(name);
    return filesUnder(tsconfigIndex(), directory, isKept).filter(isKept);
  }
}

function workspaceAround(project: string): string | undefined {
  const listing = [...manifestsAbove(path.join(project, 'package.json'))].find(({ fields }) => fields.workspaces);
  return listing?.directory ?? directoriesHolding(['pnpm-workspace.yaml'], project)[0];
}
