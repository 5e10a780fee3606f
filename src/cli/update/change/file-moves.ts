import path from 'node:path';
import type ts from 'typescript';
import { isCodeFile } from '../../../program/file-paths';
import { Outline } from './outline';
import { onlyPartners, similarity, tokensOf } from './tokens';

/** As in git, a file is still the same one while half of it is. */
const SAME_FILE = 0.5;
/** Comparing every deleted file with every added one stops here. Equal texts and equal names are still found. */
const MOST_COMPARISONS = 40_000;

interface Version {
  readonly name: string;
  readonly text: string;
  readonly tokens: readonly string[];
  readonly exports: readonly string[];
}

function versionOf(file: ts.SourceFile): Version {
  const { fileName: name, text } = file;
  if (!isCodeFile(name)) return { name, text, tokens: text.split(/\s+/), exports: [] };
  const exports = Outline.of(file).lackedBy(undefined, 'own');
  return { name, text, tokens: tokensOf(file).map((each) => each.text), exports: exports.map((each) => each.name) };
}

const stemOf = ({ name }: Version): string => path.parse(name).name;

/** Which added file each deleted one became. Git sees that only once both are staged. */
export function findFileMoves(deleted: readonly ts.SourceFile[], added: readonly ts.SourceFile[]): Map<string, string> {
  const moves = new Map<string, string>();
  if (deleted.length === 0) return moves;
  const [olds, news] = [new Set(deleted.map(versionOf)), new Set(added.map(versionOf))];
  const isAlike = (old: Version, present: Version, least: number): boolean =>
    isCodeFile(old.name) === isCodeFile(present.name) && similarity(old.tokens, present.tokens) >= least;
  // Small modules of one pattern are alike without being the same.
  const keepsExports = (old: Version, present: Version): boolean =>
    2 * old.exports.filter((name) => present.exports.includes(name)).length > old.exports.length ||
    old.exports.length === 0;
  const isAffordable = (): boolean => olds.size * news.size <= MOST_COMPARISONS;
  const tests: ((old: Version, present: Version) => boolean)[] = [
    (old, present) => old.text === present.text && stemOf(old) === stemOf(present),
    (old, present) => old.text === present.text,
    (old, present) => stemOf(old) === stemOf(present) && keepsExports(old, present) && isAlike(old, present, SAME_FILE),
    (old, present) => isAffordable() && keepsExports(old, present) && isAlike(old, present, SAME_FILE),
  ];
  for (const test of tests) {
    for (const [old, present] of onlyPartners(olds, news, test)) {
      moves.set(old.name, present.name);
      olds.delete(old);
      news.delete(present);
    }
  }
  return moves;
}
