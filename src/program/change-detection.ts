import fs from 'node:fs';

/** The coarsest clock of a common file system: two writes closer than this may get one timestamp. */
const TIMESTAMP_RESOLUTION_MS = 2000;
const ALWAYS_CHECKED_PATHS = 400;
const PAUSE_PER_PATH_MS = 0.5;

export interface Stamp {
  readonly value: string;
  /** False if the path was written so recently that another write could leave the same value. */
  readonly settled: boolean;
}

/** Undefined for anything that cannot be examined, such as a path below a file or with a NUL in it. */
export function statOf(fileName: string): fs.Stats | undefined {
  try {
    return fs.statSync(fileName, { throwIfNoEntry: false });
  } catch {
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
 * Spaces out checks of a large project while its files are linted one after another for the first time.
 * Checking every path for every file would make such a run quadratic.
 */
export class CheckPacer {
  private lastCheck = -Infinity;

  isDue(pathCount: number, isRelint: boolean): boolean {
    const now = performance.now();
    const due = isRelint || pathCount <= ALWAYS_CHECKED_PATHS || now - this.lastCheck > pathCount * PAUSE_PER_PATH_MS;
    if (due) this.lastCheck = now;
    return due;
  }
}
