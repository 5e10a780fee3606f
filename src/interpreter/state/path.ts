import { join } from './lattice';
import type { Timeline } from './timeline';
import { BOTTOM, TOP, type Value } from './values';

export const enum Reach {
  Never,
  May,
  Must,
}

/** The ways in which a path may have been left, as bits. Each counts until the place that it leads to. */
export const enum Exit {
  Return = 1,
  Break = 2,
  Continue = 4,
  Throw = 8,
  /** An `await` in a call that nobody waits for. What follows runs at a time unknown. */
  Wait = 16,
  /** The interpreter has met something that cannot be so in a test that passes. */
  Doubt = 32,
  /** This bit and those above it are for jumps to labels. */
  Label = 64,
}

const passBy = (): Value => BOTTOM;

/** Whether the test gets to the step that is being interpreted, and what would become of a failure there. */
export class Path {
  reach = Reach.Must;
  exits = 0;
  /** When, on the clock, the path last became uncertain. What was born since is written for certain. */
  since = 0;

  /**
   * Who would handle an exception: production code that goes on, a test that may expect it, or code that may handle only
   * some kinds. One for the `runner` passes the test by, and fails the run.
   */
  catcher: 'code' | 'test' | 'partial' | 'runner' | undefined;
  thrown: Value = BOTTOM;

  constructor(private readonly time: Timeline) {}

  get isMust(): boolean {
    return this.reach === Reach.Must;
  }

  get isLive(): boolean {
    return this.reach !== Reach.Never;
  }

  /** Follows each of several ways, when it is not known which the test takes. Gives what the surviving ones give. */
  fork(ways: readonly (() => Value)[]): Value {
    const { reach, exits, since } = this;
    let result = BOTTOM;
    let survives = false;
    let left = 0;
    for (const way of ways) {
      this.reach = Reach.May;
      this.exits = 0;
      this.since = this.time.tick();
      const value = way();
      left |= this.exits;
      if (!this.isLive) continue;
      survives = true;
      result = join(result, value);
    }
    this.resume(reach, exits, since, left & ~Exit.Doubt, survives);
    return result;
  }

  /** Follows code that may or may not run. */
  possibly(way: () => Value): Value {
    return this.fork([way, passBy]);
  }

  /** Follows code that some exits lead to the end of. */
  within<Result>(ends: number, code: () => Result): Result {
    const { reach, exits, since } = this;
    this.exits = 0;
    const result = code();
    this.rejoin(ends, reach, exits, since);
    return result;
  }

  /** Comes to the end of such code, given the path as it was at the start. */
  rejoin(ends: number, reach: Reach, exits: number, since: number): void {
    this.resume(reach, exits, since, this.exits & ~ends, this.isLive || (this.exits & ends) !== 0);
  }

  /** Follows code that runs apart from the present path, and leaves that as it was. */
  aside<Result>(start: Reach, code: () => Result): Result {
    const { reach, exits, since, catcher, thrown } = this;
    this.reach = start;
    this.exits = 0;
    this.since = start === Reach.Must ? 0 : this.time.tick();
    this.catcher = undefined;
    const result = code();
    this.resume(reach, exits, since, 0, true);
    this.catcher = catcher;
    this.thrown = thrown;
    return result;
  }

  under<Result>(catcher: Path['catcher'], code: () => Result): Result {
    const outer = this.catcher;
    this.catcher = catcher;

    const result = code();
    this.catcher = outer;

    return result;
  }

  leave(exit: Exit): void {
    this.exits |= exit;
    this.reach = Reach.Never;
  }

  mayLeave(exit: Exit): void {
    if (!this.isLive) return;
    this.exits |= exit;
    this.reach = Reach.May;
    this.since = this.time.tick();
  }

  /** An exception that nothing handles fails the test, so a test that passes does not go that way. */
  raise(error: Value): void {
    this.thrown = join(this.thrown, error);
    if (this.catcher) this.exits |= Exit.Throw;
    this.reach = Reach.Never;
  }

  mayRaise(error: Value = TOP): void {
    if (!this.catcher || this.catcher === 'runner') return;
    this.thrown = join(this.thrown, error);
    this.mayLeave(Exit.Throw);
  }

  doubt(): void {
    if (this.isMust) this.mayLeave(Exit.Doubt);
  }

  resume(reach: Reach, exits: number, since: number, left: number, survives: boolean): void {
    this.exits = exits | left;
    this.reach = !survives ? Reach.Never : left ? Reach.May : reach;
    this.since = left ? this.time.tick() : since;
  }
}
