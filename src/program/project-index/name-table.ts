import type ts from 'typescript';
import { append, indexOf, occurrences, type Word } from '../../syntax/file-index';

/** A few questions cost less by a search than the table would, as in an editor. Both ways give one answer. */
const MOST_SEARCHES = 40;

/** Where each name is written in a set of files. */
export class NameTable {
  private searches = 0;
  private filesByName: Map<string, ts.SourceFile[]> | undefined;

  constructor(
    private readonly files: readonly ts.SourceFile[],
    private readonly mostSearches: number = MOST_SEARCHES,
  ) {}

  wordsOf(name: string): Word[] {
    const files = this.searches++ < this.mostSearches ? this.files : (this.table().get(name) ?? []);
    return files.flatMap((file) => occurrences(file, name));
  }

  private table(): Map<string, ts.SourceFile[]> {
    if (this.filesByName) return this.filesByName;
    const table = new Map<string, ts.SourceFile[]>();
    for (const file of this.files) for (const name of indexOf(file).names.keys()) append(table, name, file);
    return (this.filesByName = table);
  }
}
