import { spawnSync } from 'node:child_process';
import { absolutePath } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';

interface Outcome {
  /** Undefined if git failed. */
  readonly output: Buffer | undefined;
  readonly complaint: string;
  readonly isMissing: boolean;
}

/** A hook is given these relative to the folder that it starts in, which need not be the one that git is asked in. */
const HOOK_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_PREFIX'];

function runGit(cwd: string, args: readonly string[]): Outcome {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.includes(name)));
  const { status, stdout, stderr, error } = spawnSync('git', args, { cwd, env, maxBuffer: Infinity, input: '' });
  return {
    output: status === 0 ? stdout : undefined,
    complaint: error?.message ?? stderr.toString().trim(),
    isMissing: (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT',
  };
}

/** A git work tree. Paths go in and come out absolute. */
export class Repository {
  private constructor(readonly root: string) {}

  /** The repository around a directory, or why there is none. */
  static around(directory: string): Repository | SetupError {
    const { output, complaint, isMissing } = runGit(directory, ['rev-parse', '--show-cdup']);
    if (output) return new Repository(absolutePath(directory, output.toString().trim()));
    const cause = isMissing
      ? 'git is not on the PATH. Install it'
      : `git finds no usable repository here (${complaint.split('\n')[0]}). Run it in one`;
    return new SetupError(`--changed needs git, but ${cause}, or name the changed files instead.`);
  }

  /** The commit that a ref names. */
  commitOf(ref: string): string | undefined {
    if (ref.startsWith('-')) return undefined;
    return this.ask('rev-parse', '--verify', '--quiet', `${ref}^{commit}`);
  }

  /** Where HEAD left the commit's history. A shallow clone may not reach back that far. */
  forkPoint(commit: string): string | undefined {
    return this.ask('merge-base', commit, 'HEAD');
  }

  isShallow(): boolean {
    return this.ask('rev-parse', '--is-shallow-repository') === 'true';
  }

  /** The files that differ from a commit, or all of them if there is none yet. A rename gives both names. */
  changedSince(commit: string | undefined): string[] {
    const tracked = commit
      ? this.list('diff', '--name-only', '-z', '--no-renames', '--no-ext-diff', commit, '--')
      : this.list('ls-files', '-z');
    return [...new Set([...tracked, ...this.list('ls-files', '-z', '--others', '--exclude-standard')])];
  }

  /** The untracked files and whole folders that git is told to ignore. */
  ignored(): Set<string> {
    return new Set(this.list('ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'));
  }

  contentAt(commit: string, fileName: string): Buffer | undefined {
    const name = fileName.slice(this.root.length).replace(/^\//, '');
    return runGit(this.root, ['cat-file', 'blob', `${commit}:${name}`]).output;
  }

  private ask(...args: string[]): string | undefined {
    return runGit(this.root, args).output?.toString().trim();
  }

  private list(...args: string[]): string[] {
    const { output, complaint } = runGit(this.root, args);
    if (!output) throw new SetupError(`\`git ${args[0]}\` failed: ${complaint}`);
    const names = output.toString().split('\0').slice(0, -1);
    return names.map((name) => absolutePath(this.root, name));
  }
}
