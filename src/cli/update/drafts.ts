import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import ts from '#typescript';
import { statOf } from '../../program/change-detection';
import type { TextEdit } from '../../report/edits';
import { decode } from '../check/text-files';

const MARK = '\uFEFF';

/** A test or helper as it was read. */
export interface Original {
  readonly bytes: Buffer;
  /** Without a byte-order mark, as the compiler has it. */
  readonly text: string;
  /** Undefined if the file's encoding cannot hold the text. */
  readonly encode: (text: string) => Buffer | undefined;
}

function read(fileName: string): Original {
  const bytes = fs.readFileSync(fileName);
  const { text, encode } = decode(bytes);
  const mark = text.startsWith(MARK) ? MARK : '';
  if (isUtf8(bytes) || encode(text).equals(bytes))
    return { bytes, text: text.slice(mark.length), encode: (next) => encode(mark + next) };
  // The code page is not known, so each byte stands for itself, and no other can be added.
  const legacy = bytes.toString('latin1');
  const fits = (next: string): boolean => (next.match(/\P{ASCII}/gu) ?? []).every((each) => legacy.includes(each));
  return { bytes, text: legacy, encode: (next) => (fits(next) ? Buffer.from(next, 'latin1') : undefined) };
}

export function edited(text: string, edits: readonly TextEdit[]): string {
  let [result, position] = ['', 0];
  for (const edit of edits.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

export function syntaxErrorsIn(fileName: string, text: string): number {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
  return (file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length ?? 0;
}

/** The tests and helpers as they will be. Nothing is written until all the edits are made. */
export class Drafts {
  readonly texts = new Map<string, string | undefined>();
  /** By a file's present name, the one that it has on disk. */
  readonly formerNames = new Map<string, string>();
  /** What was done to each file. */
  readonly deeds = new Map<string, Set<string>>();
  /** The files that cannot be read, each with the cause. */
  readonly unreadable = new Map<string, string>();
  private readonly originals = new Map<string, Original>();

  constructor(fileNames: readonly string[]) {
    for (const fileName of fileNames) this.adopt(fileName);
  }

  /** Returns whether the file is new among the drafts. */
  adopt(fileName: string): boolean {
    if (this.texts.has(fileName) || this.unreadable.has(fileName)) return false;
    try {
      const original = read(fileName);
      this.originals.set(fileName, original);
      this.texts.set(fileName, original.text);
      return true;
    } catch (error) {
      this.unreadable.set(fileName, (error as Error).message);
      return false;
    }
  }

  set(fileName: string, text: string, deeds: readonly string[]): void {
    this.texts.set(fileName, text);
    this.deeds.set(fileName, new Set([...(this.deeds.get(fileName) ?? []), ...deeds]));
  }

  isFree(fileName: string): boolean {
    return !this.texts.has(fileName) && !statOf(fileName);
  }

  move(from: string, to: string, text: string, deed: string): void {
    this.formerNames.set(to, from);
    this.set(to, text, [...(this.deeds.get(from) ?? []), deed]);
    this.texts.set(from, undefined);
    this.deeds.delete(from);
  }

  changed(): { fileName: string; formerName: string; original: Original; text: string }[] {
    return [...this.deeds.keys()].sort().flatMap((fileName) => {
      const formerName = this.formerNames.get(fileName) ?? fileName;
      const [original, text] = [this.originals.get(formerName), this.texts.get(fileName)];
      const isChanged = original && text !== undefined && (text !== original.text || formerName !== fileName);
      return isChanged ? { fileName, formerName, original, text } : [];
    });
  }
}
