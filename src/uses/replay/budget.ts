import type ts from 'typescript';

/** Steps for one test or hook, and for each call that it makes into production code. */
const STEPS_OF_A_TEST = 400_000;
const STEPS_OF_A_CALL = 20_000;
const DEEPEST_CALLS = 60;
/** Calls in a row that the test only possibly makes. */
const DEEPEST_POSSIBLE_CALLS = 10;
/** Runs of one function within one call from the test. This keeps a wide or recursive call graph linear. */
const SURE_RUNS = 12;
const POSSIBLE_RUNS = 3;
/** Runs of one function, for all of a file's tests, where its caller too is only possibly run. Tests mostly repeat each other there. */
const REMOTE_RUNS = 12;

/** Bounds a replay. Past a bound a call gives an unknown value, and the calls before and after it are as they were. */
export class Budget {
  /** The number of calls that were not followed. */
  skipped = 0;
  private leftInTest = STEPS_OF_A_TEST;
  private leftInCall = STEPS_OF_A_CALL;
  private depth = 0;
  private possibleDepth = 0;
  private productionDepth = 0;
  private runs = new Map<ts.Node, number>();
  private readonly remoteRuns = new Map<ts.Node, number>();

  get isSpent(): boolean {
    return this.leftInTest < 0 || (this.productionDepth > 0 && this.leftInCall < 0);
  }

  spend(): void {
    this.leftInTest -= 1;
    this.leftInCall -= 1;
  }

  renew(): void {
    this.leftInTest = STEPS_OF_A_TEST;
  }

  /** Runs a function's body, or gives undefined if that is past a bound. */
  afford<Result>(code: ts.Node, isTest: boolean, isSure: boolean, run: () => Result): Result | undefined {
    if (this.productionDepth === 0 && !isTest) {
      this.leftInCall = STEPS_OF_A_CALL;
      if (this.runs.size > 0) this.runs = new Map();
    }
    const possible = Number(!isSure && !isTest);
    if (this.isSpent || this.depth >= DEEPEST_CALLS || this.possibleDepth + possible > DEEPEST_POSSIBLE_CALLS)
      return undefined;
    if (!isTest) {
      const runs = this.runs.get(code) ?? 0;
      if (runs >= (isSure ? SURE_RUNS : POSSIBLE_RUNS)) return undefined;
      this.runs.set(code, runs + 1);
      if (possible && this.possibleDepth > 0) {
        const remoteRuns = this.remoteRuns.get(code) ?? 0;
        if (remoteRuns >= REMOTE_RUNS) return undefined;
        this.remoteRuns.set(code, remoteRuns + 1);
      }
    }
    this.enter(1, possible, Number(!isTest));
    const result = run();
    this.enter(-1, -possible, -Number(!isTest));
    return result;
  }

  /** Loading a module costs the test that comes to it first nothing. Gives undefined if imports nest too deep. */
  apart<Result>(run: () => Result): Result | undefined {
    if (this.depth >= DEEPEST_CALLS * 2) return undefined;
    const { leftInTest, leftInCall, possibleDepth, productionDepth, runs } = this;
    Object.assign(this, { leftInTest: STEPS_OF_A_TEST, possibleDepth: 0, productionDepth: 0, runs: new Map() });
    this.depth += 1;
    const result = run();
    this.depth -= 1;
    Object.assign(this, { leftInTest, leftInCall, possibleDepth, productionDepth, runs });
    return result;
  }

  private enter(depth: number, possible: number, production: number): void {
    this.depth += depth;
    this.possibleDepth += possible;
    this.productionDepth += production;
  }
}
