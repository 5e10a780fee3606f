import { spawnSync } from 'node:child_process';
import { refuse } from '../command-line.mjs';

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

export const isCode = (file) => CODE.test(file);

/** What git prints. No command here writes to a checkout's repository. */
export function git(top, args, options = {}) {
  const { status, stdout, stderr } = spawnSync('git', ['-c', 'core.quotePath=false', ...args], {
    cwd: top,
    encoding: 'utf8',
    maxBuffer: Infinity,
    ...options,
  });
  if (status !== 0) refuse(`git ${args[0]} failed in ${top}: ${stderr}`);
  return stdout;
}

/** Makes a scratch tree a repository, if it is none yet, and commits all but its packages. */
export function commitAll(tree) {
  const settings = ['user.name=replay', 'user.email=', 'commit.gpgSign=false', 'core.compression=0', 'gc.auto=0'];
  for (const args of [
    ['init', '--quiet', '--template='],
    ['add', '--all', '--', '.', ':(exclude,glob)**/node_modules/**'],
    ['commit', '--quiet', '--no-verify', '--allow-empty', '--message=Before'],
  ])
    git(tree, [...settings.flatMap((each) => ['-c', each]), ...args]);
}

export const textAt = (top, commit, file) => git(top, ['show', `${commit}:${file}`]);

/** `status` is git's letter; `from` is the name before the commit. */
function changeOf(line) {
  const [status, from, file = from] = line.split('\t');
  return { status: status[0], from, file };
}

const LOG = ['log', '--no-merges', '--format=%x00%H', '--name-status', '--find-renames'];

function commitsOf(printed) {
  return printed
    .split('\0')
    .slice(1)
    .map((entry) => {
      const [hash, ...lines] = entry.split('\n').filter(Boolean);
      return { commit: hash.slice(0, 10), changes: lines.map(changeOf).filter(({ file }) => isCode(file)) };
    });
}

/** The latest commits that touch a folder, each with the code that it changed there. */
export const latestCommits = (top, folder, count) => commitsOf(git(top, [...LOG, `-${count}`, '--', folder || '.']));

/** Without those whose text a partial clone lacks. */
export function filesAt(top, commit) {
  const entries = git(top, ['ls-tree', '-r', '-z', commit]).split('\0');
  const input = entries
    .filter(Boolean)
    .map((entry) => entry.replace(/^\d+ \w+ (\w+)\t/, '$1 '))
    .join('\n');
  const found = git(top, ['cat-file', '--batch-check=%(objecttype) %(rest)'], { input }).split('\n');
  return found.filter((line) => line.startsWith('blob ')).map((line) => line.slice('blob '.length));
}

export const hasCommit = (top, commit) =>
  spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: top }).status === 0;

export const changesOf = (top, commit) => commitsOf(git(top, [...LOG, '-1', commit]))[0].changes;

export function diffOf(top, commit, changes, context) {
  const files = changes.flatMap(({ from, file }) => [`:(literal)${from}`, `:(literal)${file}`]);
  return git(top, [
    'diff',
    `-U${context}`,
    '--ignore-all-space',
    '--find-renames',
    '--no-color',
    '--no-ext-diff',
    `${commit}^`,
    commit,
    '--',
    ...files,
  ]);
}

/** The line numbers that a diff without context removes from the old text and adds to the new. */
export function changedLines(diff) {
  const range = (first, count = 1) => Array.from({ length: Number(count) }, (_, at) => Number(first) + at);
  const hunks = [...diff.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)];
  return {
    removed: new Set(hunks.flatMap((hunk) => range(hunk[1], hunk[2]))),
    added: new Set(hunks.flatMap((hunk) => range(hunk[3], hunk[4]))),
  };
}
