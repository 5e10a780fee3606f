export type Stage = 'program' | 'doubles' | 'uses' | 'verdicts';

/** What `check --stats` gives the stages to write to. */
export interface RunStatistics {
  /** Time counts for the innermost stage that has been entered and not left. */
  enter(stage: Stage): void;
  leave(): void;
  /** The limits that one analysis of a test file has reached so far. The map is the analysis's own, and may grow. */
  noteLimits(fileName: string, limits: ReadonlyMap<string, number>): void;
}

let statistics: RunStatistics | undefined;

export function setRunStatistics(given: RunStatistics | undefined): void {
  statistics = given;
}

export function inStage<Result>(stage: Stage, work: () => Result): Result {
  statistics?.enter(stage);
  try {
    return work();
  } finally {
    statistics?.leave();
  }
}

/** Runs the interpreter for a test file, and notes the limits that its result has reached. */
export function interpreting<Result extends { readonly limits: ReadonlyMap<string, number> }>(
  fileName: string,
  work: () => Result,
): Result {
  const result = inStage('uses', work);
  statistics?.noteLimits(fileName, result.limits);
  return result;
}
