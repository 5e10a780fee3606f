import fs from 'node:fs';
import { performance } from 'node:perf_hooks';
import { isStackOverflow } from './stack-overflow';

/** The coarsest clock of a common file system: two writes closer than this may get one timestamp. */
const TIMESTAMP_RESOLUTION_MS = 2000;
const ALWAYS_CHECKED_PATHS = 400;
const PAUSE_PER_PATH_MS = 2;
const SHORTEST_WAIT_FOR_A_USER_MS = 100;

/** ESLint's command and its worker threads lint once and exit, so they have no change to notice. */
export const IS_SINGLE_RUN =
  /[\\/](?:\.bin[\\/]eslint|eslint[\\/](?:bin[\\/]eslint|lib[\\/]eslint[\\/]worker)\.js)$/.test(process.argv[1] ?? '');

export interface Stamp {
  readonly value: string;
  /** False if the path was written so recently that another write could leave the same value. */
  readonly settled: boolean;
}

/** Undefined for anything that cannot be examined, such as a path below a file or with a NUL in it. */
export function statOf(fileName: string): fs.Stats | undefined {
  try {
    return fs.statSync(fileName, { throwIfNoEntry: false });
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return undefined;
  }
}

export function stampOf(fileName: string): Stamp {
  const stats = statOf(fileName);
  if (!stats) return { value: 'missing', settled: true };
  return {
    value: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    settled: Date.now() - stats.ctimeMs > TIMESTAMP_RESOLUTION_MS,
  };
}

export function provesUnchanged(before: Stamp, now: Stamp): boolean {
  return before.settled && before.value === now.value;
}

/**
 * Spaces out checks of a large project while its files are linted for the first time, without a break.
 * Checking every path for every file would make such a run quadratic.
 */
export class CheckPacer {
  private last = { time: -Infinity, idle: 0 };

  isDue(pathCount: number, isRelint: boolean): boolean {
    if (IS_SINGLE_RUN) return false;
    const now = { time: performance.now(), idle: performance.nodeTiming.idleTime };
    const due =
      isRelint ||
      pathCount <= ALWAYS_CHECKED_PATHS ||
      now.idle - this.last.idle > SHORTEST_WAIT_FOR_A_USER_MS ||
      now.time - this.last.time > pathCount * PAUSE_PER_PATH_MS;
    if (due) this.last = now;
    return due;
  }
}
