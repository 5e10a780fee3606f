import { isMainThread } from 'node:worker_threads';
import type { Shard } from '../contracts/record.js';
import { Run, sharedSettings } from '../contracts/run.js';
import { hostNodeTests } from './node-test-host.js';

const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
const WATCH_VARIABLE = 'SAFE_DOUBLES_WATCH';

function shardOf(): Shard | undefined {
  const [, index, count] = /--test-shard[= ](\d+)\/(\d+)/.exec(flags) ?? [];
  return index ? { index: Number(index), count: Number(count) } : undefined;
}

function verifyOnExit(): void {
  const run = new Run(process.cwd(), shardOf()).share();
  // This listener is added after the one that completes the record, where tests run in this process.
  process.on('exit', () => {
    const failure = run.finish(process.argv.length > 1 ? 'unknown' : 'all', console.error);
    if (!failure) return;
    console.error(`\n${failure}`);
    process.exitCode = 1;
  });
}

// `--require` loads this file in the process that `node --test` starts in, and again in each one that runs a file.
if (isMainThread) {
  const isChild = !!process.env.NODE_TEST_CONTEXT;
  // A watching process never ends, so there is no moment at which to verify.
  if (process.execArgv.includes('--watch')) process.env[WATCH_VARIABLE] = '1';
  if (isChild || !process.execArgv.includes('--test')) {
    hostNodeTests(
      () => (process.env[WATCH_VARIABLE] ? 'off' : sharedSettings()),
      /--test-(name-pattern|skip-pattern|only)/.test(flags),
    );
  } else if (/-test-isolation[= ]none/.test(flags)) {
    throw new Error(
      'eslint-plugin-safe-doubles/node-test needs a process for each test file. Leave test isolation on.',
    );
  }
  if (!isChild) verifyOnExit();
}
