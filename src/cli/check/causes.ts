import path from 'node:path';
import ts from '#typescript';
import { absolutePath } from '../../program/file-paths';
import { isSuiteName, isTestPath } from '../../program/test-paths';
import { once } from '../../syntax/memo';
import type { Diff } from './diff';
import { blocksIn, placesIn, type Finding } from './finding';
import type { Movements } from './matching';
import type { Revision, Side } from './revision';

const stemOf = (fileName: string): string => path.basename(fileName).replace(/\.[cm]?[jt]sx?$/, '');

/** What a diff shows of why a finding is there. */
export class Causes implements Movements {
  private readonly production = once((): Revision[] => this.revisions((name) => !isTestPath(name, this.root)));
  private readonly editedWords = once(
    () =>
      new Set(
        this.production().flatMap(({ before, after }) =>
          [...before.ownWords, ...after.ownWords].map(({ text }) => text.replace(/^.*\//s, '')),
        ),
      ),
  );
  private readonly oldTitles = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly diff: Diff,
    private readonly root: string,
  ) {}

  isChanged(fileName: string): boolean {
    return this.diff.files.has(fileName);
  }

  isRenaming(old: string, now: string): boolean {
    const { renames, exportMoves, fileMoves } = this.diff.production(this.root);
    return (
      (renames.get(old)?.some(({ to }) => to === now) ?? false) ||
      exportMoves.some(({ name, newName }) => name === old && newName === now) ||
      [...fileMoves].some(([from, to]) => stemOf(from) === stemOf(old) && stemOf(to) === stemOf(now))
    );
  }

  /**
   * Whether the change made an existing double drift. Test code that is written along with the change has been run by its
   * author, so there the diff must show the very use, or the loss of the very member.
   */
  hasCaused(finding: Finding, cwd: string): boolean {
    const { fileName, anchor, message, standing } = finding;
    const revision = this.diff.revisions().get(fileName);
    if (revision && !this.titlesBefore(revision).has(JSON.stringify(anchor().titles))) return false;
    if (standing === 'error-if-caused' && this.isTakenFromDouble(finding)) return true;
    if (this.production().length === 0) return false;
    const written = revision ? this.writtenLines(revision) : [];
    if (!written.some((line) => anchor().scope[0] <= line && line <= anchor().scope[1])) return true;

    const cited = placesIn(message.message)
      .map(({ file, line }) => ({ name: absolutePath(cwd, file), line }))
      .filter(({ name }) => !isTestPath(name, this.root));
    const isWritten = written.includes(message.line);
    if (cited.length === 0) return !isWritten && this.isNamedInProduction(finding);
    if (isWritten && standing === 'warning-if-caused') return false;
    return cited.some(({ name, line }) => this.diff.revisions().get(name)?.after.ownLines.has(line));
  }

  /** Whether the test, or a helper, has lost the name. */
  private isTakenFromDouble({ fileName, subject }: Finding): boolean {
    const hasName = ({ ownWords }: Side): boolean => ownWords.some(({ text }) => subject.includes(text));
    const homes = this.revisions((name) => name === fileName || (isTestPath(name, this.root) && !isSuiteName(name)));
    return homes.some(({ before, after }) => hasName(before) && !hasName(after));
  }

  private isNamedInProduction({ subject }: Finding): boolean {
    const words = subject.flatMap((name) => [name, ...name.split(/[^\p{ID_Continue}$]+/u)]);
    return words.some((word) => this.editedWords().has(word));
  }

  private revisions(isWanted: (fileName: string) => boolean): Revision[] {
    return [...this.diff.revisions().values()].filter(({ fileName }) => isWanted(fileName));
  }

  /** An added file may be a deleted one renamed, which git sees only once it is staged. */
  private predecessorOf(revision: Revision): Revision | undefined {
    if (revision.textBefore !== undefined) return revision;
    const deleted = this.revisions((name) => isTestPath(name, this.root)).filter(
      ({ textAfter }) => textAfter === undefined,
    );
    const pairs = deleted.map((old) => revision.since(old));
    const newShare = ({ after }: Revision): number => after.ownLines.size / revision.after.ownLines.size;
    return pairs.filter((each) => newShare(each) <= 0.5).sort((a, b) => newShare(a) - newShare(b))[0];
  }

  private titlesBefore(revision: Revision): ReadonlySet<string> {
    let titles = this.oldTitles.get(revision.fileName);
    if (titles) return titles;
    const old = this.predecessorOf(revision)?.before.file;
    titles = new Set((old ? blocksIn(old) : []).map((each) => JSON.stringify(each.titles)));
    this.oldTitles.set(revision.fileName, titles);
    return titles;
  }

  /** The lines of a test with new code, other than imports. */
  private writtenLines(revision: Revision): number[] {
    const { file, ownWords }: Side = (this.predecessorOf(revision) ?? revision).after;
    const written = ownWords.filter((word) => !ts.findAncestor(word, ts.isImportDeclaration));
    return written.map((word) => file.getLineAndCharacterOfPosition(word.end).line + 1);
  }
}
