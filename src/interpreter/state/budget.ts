import type ts from 'typescript';
import type { Limit } from '../ledger';
import type { Call, Value } from './values';

/** Steps for one test, and for each call that it makes into production code. */
const STEPS_OF_A_TEST = 400_000;
const STEPS_OF_A_CALL = 20_000;
/** Steps for one test in production functions that it only may call. */
const STEPS_IN_MAY_CALLS = 12_000;
const DEEPEST_CALLS = 60;
/** Calls of any kind inside each other. Mocks, bound functions and models can call each other in a circle. */
const DEEPEST_NESTING = 150;
/** Calls in a row that the test only may make. */
const DEEPEST_MAY_CALLS = 10;

/**
 * A function runs this often within one call from the test, and after that only while all its runs together are cheap.
 * This keeps a wide or recursive call graph linear.
 */
const MUST_RUNS = 12;
const MAY_RUNS = 3;
const CHEAP_STEPS = 600;
const DEEPEST_RECURSION = 12;

interface Usage {
  runs: number;
  steps: number;
  active: number;
}

/** Bounds the interpretation of one test, or of one module's loading. */
export class Budget {
  private leftInTest = STEPS_OF_A_TEST;
  private leftInCall = STEPS_OF_A_CALL;
  private leftInMayCalls = STEPS_IN_MAY_CALLS;
  private mayDepth = 0;
  private nesting = 0;
  private productionDepth = 0;
  private usage = new Map<ts.Node, Usage>();

  /** Modules load inside each other, and on one stack. */
  constructor(private depth = 0) {}

  get isSpent(): boolean {
    return this.leftInTest < 0 || (this.productionDepth > 0 && this.leftInCall < 0);
  }

  spend(): void {
    this.leftInTest -= 1;
    this.leftInCall -= 1;
    if (this.mayDepth > 0) this.leftInMayCalls -= 1;
  }

  renew(): void {
    this.leftInTest = STEPS_OF_A_TEST;
    this.leftInMayCalls = STEPS_IN_MAY_CALLS;
  }

  /** Loading a module costs the test that comes to it first nothing. Undefined if imports nest too deep. */
  forModule(): Budget | undefined {
    return this.depth < DEEPEST_CALLS * 2 ? new Budget(this.depth + 1) : undefined;
  }

  /** Calls anything, or names the limit that it lies past. */
  nest(run: (call: Call) => Value, call: Call): Value | Limit {
    if (this.nesting >= DEEPEST_NESTING) {
      // A circle that branches would otherwise come this deep again and again.
      this.leftInTest -= STEPS_OF_A_CALL;
      return 'depth';
    }
    if (this.leftInTest < 0 && this.nesting > DEEPEST_MAY_CALLS) return 'steps';
    this.nesting += 1;
    const result = run(call);
    this.nesting -= 1;
    return result;
  }

  /** Runs a function's body, or names the limit that it lies past. */
  afford(code: ts.Node, isTest: boolean, isMust: boolean, run: () => Value): Value | Limit {
    if (this.productionDepth === 0 && !isTest) {
      this.leftInCall = STEPS_OF_A_CALL;
      if (this.usage.size > 0) this.usage = new Map();
    }
    const may = Number(!isMust && !isTest);
    if (this.isSpent || (may && this.leftInMayCalls < 0)) return 'steps';
    if (this.depth >= DEEPEST_CALLS || this.mayDepth + may > DEEPEST_MAY_CALLS) return 'depth';
    let usage = this.usage.get(code);
    if (!usage) this.usage.set(code, (usage = { runs: 0, steps: 0, active: 0 }));
    if (usage.active >= (isMust ? DEEPEST_RECURSION : MAY_RUNS)) return 'depth';
    const isRepeated = !isTest && usage.runs >= (isMust ? MUST_RUNS : MAY_RUNS);
    if (isRepeated && usage.steps > CHEAP_STEPS) return 'repeats';
    const { leftInTest } = this;
    this.enter(usage, 1, may, Number(!isTest));
    const result = run();
    this.enter(usage, -1, -may, -Number(!isTest));
    usage.runs += 1;
    usage.steps += leftInTest - this.leftInTest;
    return result;
  }

  private enter(usage: Usage, depth: number, may: number, production: number): void {
    usage.active += depth;
    this.depth += depth;
    this.mayDepth += may;
    this.productionDepth += production;
  }
}
