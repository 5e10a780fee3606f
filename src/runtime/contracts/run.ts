import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseRecord, RecordError, recordText, type ContractRecord, type Extent, type Shard } from './record.js';
import { failureOf, verify } from './verify.js';

export const DEFAULT_FOLDER = '.safe-doubles';
const SETTINGS_VARIABLE = 'SAFE_DOUBLES_RUN';

/** What a worker needs in order to record. */
export interface RunSettings {
  directory: string;
  root: string;
}

export const readRecord = (path: string): ContractRecord => parseRecord(readFileSync(path, 'utf8'), path);

/** The settings that the main process has shared with this one. */
export function sharedSettings(): RunSettings | undefined {
  const text = process.env[SETTINGS_VARIABLE];
  return text ? JSON.parse(text) : undefined;
}

/** One run of the tests, seen from the runner's main process. Its directory is its own, so runs cannot mix. */
export class Run {
  readonly settings: RunSettings;
  /** Where the run's records are kept for a later merge, if they are. */
  private readonly archive?: string;

  constructor(
    root: string,
    private readonly shard?: Shard,
  ) {
    const id = randomUUID();
    this.settings = { directory: join(tmpdir(), `safe-doubles-${id}`), root };
    const folder = process.env.SAFE_DOUBLES_DIR || (shard && DEFAULT_FOLDER);
    if (!folder) return;
    this.archive = resolve(root, folder, `${shard ? `shard-${shard.index}-of-${shard.count}` : `run-${id}`}.jsonl`);
    // If this run dies, what an earlier one left must not stand in for it.
    rmSync(this.archive, { force: true });
  }

  /** Passes the settings to the workers that start from now on. */
  share(): this {
    process.env[SETTINGS_VARIABLE] = JSON.stringify(this.settings);
    return this;
  }

  discard(): void {
    rmSync(this.settings.directory, { recursive: true, force: true });
  }

  /** Verifies the run, or keeps it if it is a shard. Returns the message that fails the run, if there is one. */
  finish(extent: Extent, note: (message: string) => void): string | undefined {
    const { directory, root } = this.settings;
    try {
      const names = existsSync(directory) ? readdirSync(directory) : [];
      const entries = names.flatMap((name) => readRecord(join(directory, name)).entries);
      if (this.archive) {
        mkdirSync(dirname(this.archive), { recursive: true });
        const source = this.shard ? `shard ${this.shard.index}/${this.shard.count}` : 'a run';
        writeFileSync(this.archive, recordText({ source, extent, shard: this.shard }, entries));
      }
      if (this.shard) {
        note(`Contracts: recorded in ${this.archive}. When every shard is done, run \`safe-doubles verify\` on them.`);
        return undefined;
      }
      const verdict = verify(entries, extent, root);
      for (const message of verdict.notes) note(`Contracts: ${message}`);
      return failureOf(verdict);
    } catch (error) {
      if (error instanceof RecordError) return error.message;
      throw error;
    } finally {
      this.discard();
    }
  }
}
