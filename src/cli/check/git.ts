import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { statOf } from '../../program/change-detection';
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

/** What a commit or the index holds at a path. */
export interface Entry {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly id: string;
}

const KINDS: Readonly<Record<string, Entry['kind']>> = { '10': 'file', '12': 'link', '16': 'submodule' };

const RAW_DIFF = ['--raw', '-z', '--no-abbrev', '--no-renames', '--ignore-submodules=none'];

/** Windows limits the length of a command line. */
const PATHS_AT_ONCE = 100;

function runGit(cwd: string, args: readonly string[], input = '', indexFile?: string): Outcome {
  const kept = Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.includes(name));
  const env = { ...Object.fromEntries(kept), GIT_OPTIONAL_LOCKS: '0', GIT_INDEX_FILE: indexFile };
  const { status, stdout, stderr, error } = spawnSync('git', args, { cwd, env, maxBuffer: Infinity, input });
  return {
    output: status === 0 ? stdout : undefined,
    complaint: error?.message ?? stderr.toString().trim(),
    isMissing: (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT',
  };
}

/** `git commit --all` and `git commit <path>` give a hook an index of their own, beside the usual one. */
function indexOfHook(root: string): string | undefined {
  const given = process.env.GIT_INDEX_FILE;
  const home = given && runGit(root, ['rev-parse', '--absolute-git-dir']).output?.toString().trim();
  const fileName = home && absolutePath(root, given);
  return fileName && path.dirname(fileName) === absolutePath(home) ? fileName : undefined;
}

/** A git work tree, which nothing here writes to, nor to its index. Paths go in and come out absolute. */
export class Repository {
  private readonly indexFile: string | undefined;

  private constructor(readonly root: string) {
    this.indexFile = indexOfHook(root);
  }

  /** The repository around a directory, or why there is none. */
  static around(directory: string): Repository | SetupError {
    const { output, complaint, isMissing } = runGit(directory, ['rev-parse', '--show-cdup']);
    if (output) return new Repository(absolutePath(directory, output.toString().trim()));
    const cause = isMissing
      ? 'git is not on the PATH. Install it'
      : `git finds no usable repository here (${complaint.split('\n')[0]}). Run it in one`;
    return new SetupError(`Comparing with a commit needs git, but ${cause}, or name the changed files instead.`);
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

  /** What a commit holds wherever the work tree differs from it. With no commit, that is nothing anywhere. */
  entriesAt(commit: string | undefined): Map<string, Entry | undefined> {
    if (commit) return this.entriesBy('diff-index', ...RAW_DIFF, commit, '--');
    const all = this.list('ls-files', '-z', '--cached', '--others', '--exclude-standard');
    return new Map(all.map((name) => [name, undefined]));
  }

  /** What the index holds wherever the work tree differs from it. */
  stagedEntries(): Map<string, Entry | undefined> {
    if (this.run(['ls-files', '--unmerged']).length > 0)
      throw new SetupError(
        'The index has conflicts, so --staged cannot judge it. Resolve them, and `git add` the files.',
      );
    return this.entriesBy('diff-files', ...RAW_DIFF);
  }

  /** The contents of some files' entries, by their ids. */
  blobs(ids: readonly string[]): Map<string, Buffer> {
    const blobs = new Map<string, Buffer>();
    const output = ids.length > 0 ? this.run(['cat-file', '--batch'], `${ids.join('\n')}\n`) : Buffer.alloc(0);
    for (let start = 0; start < output.length;) {
      const end = output.indexOf('\n', start) + 1;
      const [id = '', , size] = output.toString('latin1', start, end - 1).split(' ');
      if (size === undefined) throw new SetupError(`git lacks the object ${id}. Fetch the history that has it.`);
      blobs.set(id, output.subarray(end, end + Number(size)));
      start = end + Number(size) + 1;
    }
    return blobs;
  }

  /** The untracked files and whole folders that git is told to ignore. */
  ignored(): Set<string> {
    return new Set(this.list('ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'));
  }

  private ask(...args: string[]): string | undefined {
    return runGit(this.root, args).output?.toString().trim();
  }

  /** `git diff` would refresh the index. These commands do not, so they also list files that were only touched. */
  private entriesBy(...args: string[]): Map<string, Entry | undefined> {
    const untracked = this.list('ls-files', '-z', '--others', '--exclude-standard');
    const entries = new Map<string, Entry | undefined>(untracked.map((name) => [name, undefined]));
    const doubted: string[] = [];
    const records = this.run(args).toString();
    for (const [, mode = '', modeNow, id = '', name = ''] of records.matchAll(
      /:(..)\d+ (..)\d+ (\w+) [^\0]+\0([^\0]+)\0/g,
    )) {
      const [kind, fileName] = [KINDS[mode], absolutePath(this.root, name)];
      if (kind === 'file' && (modeNow === mode || entries.has(fileName)) && statOf(fileName)?.isFile())
        doubted.push(fileName);
      entries.set(fileName, kind && { kind, id });
    }
    while (doubted.length > 0) {
      const some = doubted.splice(0, PATHS_AT_ONCE);
      const ids = this.ask('hash-object', '--', ...some)?.split('\n') ?? [];
      for (const [index, name] of some.entries()) if (entries.get(name)?.id === ids[index]) entries.delete(name);
    }
    return entries;
  }

  private run(args: readonly string[], input?: string): Buffer {
    const { output, complaint } = runGit(this.root, args, input, this.indexFile);
    if (!output) throw new SetupError(`\`git ${args[0]}\` failed: ${complaint}`);
    return output;
  }

  private list(...args: string[]): string[] {
    const names = this.run(args).toString().split('\0').slice(0, -1);
    return names.map((name) => absolutePath(this.root, name));
  }
}
