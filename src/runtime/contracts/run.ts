import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseRecord, RecordError, recordText, type ContractRecord, type Extent, type Shard } from './record.js';
import { failureOf, verify, type Verdict } from './verify.js';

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

/** Where records are kept for a merge. */
export const keptFolder = (): string => process.env.SAFE_DOUBLES_DIR || DEFAULT_FOLDER;

/** Passes on the notes of a verification, and returns the message that fails the run, if there is one. */
export function reportOn(check: () => Verdict, note: (message: string) => void): string | undefined {
  try {
    const verdict = check();
    for (const message of verdict.notes) note(`Contracts: ${message}`);
    return failureOf(verdict);
  } catch (error) {
    if (error instanceof RecordError) return error.message;
    throw error;
  }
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
    if (!shard && !process.env.SAFE_DOUBLES_DIR) return;
    this.archive = resolve(
      root,
      keptFolder(),
      `${shard ? `shard-${shard.index}-of-${shard.count}` : `run-${id}`}.jsonl`,
    );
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
    try {
      return reportOn(() => this.conclude(extent), note);
    } finally {
      this.discard();
    }
  }

  private conclude(extent: Extent): Verdict {
    const { directory, root } = this.settings;
    const { archive, shard } = this;
    const names = existsSync(directory) ? readdirSync(directory) : [];
    const entries = names.flatMap((name) => readRecord(join(directory, name)).entries);
    if (archive) {
      mkdirSync(dirname(archive), { recursive: true });
      const source = shard ? `shard ${shard.index}/${shard.count}` : 'a run';
      writeFileSync(archive, recordText({ source, extent, shard }, entries));
    }
    if (!shard) return verify(entries, extent, root);
    const note = `recorded in ${archive}. When every shard is done, run \`safe-doubles verify\` on them.`;
    return { proven: 0, unproven: [], notes: [note] };
  }
}
