import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join, relative, sep } from 'node:path';
import { endLine, headerLine, recordText, type ContractEntry, type Entry } from './record.js';
import type { RunSettings } from './run.js';

// Taken now, because tests replace the members of `fs`.
const { closeSync, mkdirSync, openSync, writeSync } = fs;

export const relativePath = (root: string, path: string): string => relative(root, path).split(sep).join('/');

/** Writes one worker's record. Each has a file to itself, so workers need no lock. */
export class Recorder {
  private readonly pending = new Set<string>();
  private written = 0;
  private file?: number;

  constructor(private readonly settings: RunSettings) {}

  /** From here until `close`, the record on disk reads as unfinished. */
  open(source: string): void {
    this.file = this.create(headerLine({ source }));
  }

  add(entry: Entry): void {
    this.pending.add(`${JSON.stringify(entry)}\n`);
  }

  /** A contract is a record in itself, because it holds even if all its tests are skipped and no hook runs. */
  declare(contract: ContractEntry): void {
    closeSync(this.create(recordText({ source: contract.testFile }, [contract])));
  }

  flush(): void {
    if (this.file === undefined || !this.pending.size) return;
    writeSync(this.file, [...this.pending].join(''));
    this.written += this.pending.size;
    this.pending.clear();
  }

  close(): void {
    if (this.file === undefined) return;
    this.flush();
    writeSync(this.file, endLine(this.written));
    closeSync(this.file);
    this.file = undefined;
    this.written = 0;
  }

  private create(text: string): number {
    mkdirSync(this.settings.directory, { recursive: true });
    const file = openSync(join(this.settings.directory, `${randomUUID()}.jsonl`), 'wx');
    writeSync(file, text);
    return file;
  }
}
