import type ts from 'typescript';
import { indexOf, type Word } from '../../syntax/file-index';
import { once } from '../../syntax/memo';
import { linesOf, parseOutline } from './outline';

/** One text of a changed file, and what it has that the other lacks. */
export interface Side {
  readonly file: ts.SourceFile;
  /** Counted from 1. */
  readonly ownLines: ReadonlySet<number>;
  /** The identifiers and strings on those lines. */
  readonly ownWords: readonly Word[];
}

/** A line that the texts have unequally often is own wherever its neighbours differ too, since any of them may be the extra one. */
function sideOf(file: ts.SourceFile, other: ts.SourceFile): Side {
  const [lines, otherLines] = [linesOf(file), linesOf(other)];
  const surplus = new Map<string, number>();
  for (const line of lines) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of otherLines) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  const passageAt = (all: readonly string[], index: number): string =>
    all.slice(Math.max(index - 1, 0), index + 2).join('\n');
  const passages = new Set(otherLines.map((_, index) => passageAt(otherLines, index)));
  const isOwn = (line: string, index: number): boolean =>
    line !== '' && (surplus.get(line) ?? 0) > 0 && !passages.has(passageAt(lines, index));
  const ownLines = new Set(lines.flatMap((line, index) => (isOwn(line, index) ? index + 1 : [])));
  const words = [...indexOf(file).names.values()].flat();
  const ownWords = words.filter((word) => ownLines.has(file.getLineAndCharacterOfPosition(word.end).line + 1));
  return { file, ownLines, ownWords };
}

/** A source file before and after a change. It has no text where it does not exist. */
export class Revision {
  private readonly sides = once((): readonly [Side, Side] => {
    const [old, now] = [
      parseOutline(this.fileName, this.textBefore ?? ''),
      parseOutline(this.fileName, this.textAfter ?? ''),
    ];
    return [sideOf(old, now), sideOf(now, old)];
  });

  constructor(
    readonly fileName: string,
    readonly textBefore: string | undefined,
    readonly textAfter: string | undefined,
  ) {}

  /** This file's text after, against another file's text before. */
  since(old: Revision): Revision {
    return new Revision(this.fileName, old.textBefore, this.textAfter);
  }

  get isEdit(): boolean {
    return this.textBefore !== undefined && this.textAfter !== undefined;
  }

  get before(): Side {
    return this.sides()[0];
  }

  get after(): Side {
    return this.sides()[1];
  }
}
