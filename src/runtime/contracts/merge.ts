import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RecordError, type ContractRecord } from './record.js';
import { readRecord } from './run.js';
import { verify, type Verdict } from './verify.js';

function recordFiles(path: string): string[] {
  if (!existsSync(path)) throw new RecordError(`There are no contract records at ${path}: it does not exist.`);
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.jsonl'));
  if (!names.length) throw new RecordError(`There are no contract records in ${path}. Run the shards first.`);
  return names.map((name) => join(path, name));
}

function checkShards(records: ContractRecord[]): void {
  const shards = records.flatMap(({ header }) => header.shard ?? []);
  if (!shards.length) return;
  const { count } = shards[0]!;
  const indexes = new Set(shards.map((shard) => shard.index));
  if (indexes.size !== records.length || shards.some((shard) => shard.count !== count)) {
    const sources = records.map(({ header }) => header.source).join(', ');
    throw new RecordError(`These contract records come from more than one run: ${sources}. Remove the old ones.`);
  }
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((index) => !indexes.has(index));
  if (missing.length) {
    const named = missing.map((index) => `${index}/${count}`).join(', ');
    throw new RecordError(
      `The contract record of shard ${named} is missing: it did not finish, or was not copied here.`,
    );
  }
}

/** Verifies the records in the given files and folders as one run. */
export function verifyMerged(paths: string[], root: string): Verdict {
  const records = [...new Set(paths.flatMap(recordFiles))].map(readRecord);
  checkShards(records);
  // Parts that were split by hand are each a filtered run, and together they may or may not be all of it.
  const isWhole = records.every(({ header }) => header.extent === 'all');
  return verify(
    records.flatMap((record) => record.entries),
    isWhole ? 'all' : 'unknown',
    root,
  );
}
