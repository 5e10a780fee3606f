import type ts from 'typescript';
import { ANYTHING, join, NOTHING, type Held } from './things';

export const enum Reach {
  Never,
  Possible,
  Sure,
}

/** The ways in which a path may have been left, as bits. Each counts until the place that it leads to. */
export const enum Exit {
  Return = 1,
  Break = 2,
  Continue = 4,
  Throw = 8,
  /** An `await` in a call that nobody waits for. What follows runs at a time unknown. */
  Wait = 16,
  /** The replay has met something that cannot be so in a test that passes. */
  Doubt = 32,
}

/** Whether the test gets to the step that is being replayed, and what would become of a failure there. */
export class Path {
  reach = Reach.Sure;
  exits = 0;
  /** When, on the clock, the path last became uncertain. What was born since is written for certain. */
  since = 0;
  clock = 1;
  /** Who would handle an exception: production code that goes on, or a test that may expect it. */
  catcher: 'code' | 'test' | undefined;
  /** The statement that makes production code the catcher. */
  trying: ts.TryStatement | undefined;
  thrown: Held = NOTHING;

  get isSure(): boolean {
    return this.reach === Reach.Sure;
  }

  get isLive(): boolean {
    return this.reach !== Reach.Never;
  }

  /** Follows each of several ways, when it is not known which the test takes. Gives what the surviving ones give. */
  fork(ways: readonly (() => Held)[]): Held {
    const { reach, exits, since } = this;
    let result = NOTHING;
    let survives = false;
    let left = 0;
    for (const way of ways) {
      this.reach = Reach.Possible;
      this.exits = 0;
      this.since = ++this.clock;
      const held = way();
      left |= this.exits;
      if (!this.isLive) continue;
      survives = true;
      result = join(result, held);
    }
    this.resume(reach, exits, since, left & ~Exit.Doubt, survives);
    return result;
  }

  /** Follows code that may or may not run. */
  possibly(way: () => Held): Held {
    return this.fork([way, () => NOTHING]);
  }

  /** Follows code that some exits lead to the end of. */
  within<Result>(ends: number, code: () => Result): Result {
    const { reach, exits, since } = this;
    this.exits = 0;
    const result = code();
    this.resume(reach, exits, since, this.exits & ~ends, this.isLive || (this.exits & ends) !== 0);
    return result;
  }

  /** Follows code that runs apart from the present path, and leaves that as it was. */
  aside<Result>(start: Reach, code: () => Result): Result {
    const { reach, exits, since, catcher, thrown } = this;
    this.reach = start;
    this.exits = 0;
    this.since = start === Reach.Sure ? 0 : ++this.clock;
    this.catcher = undefined;
    const result = code();
    this.resume(reach, exits, since, 0, true);
    this.catcher = catcher;
    this.thrown = thrown;
    return result;
  }

  under<Result>(catcher: Path['catcher'], code: () => Result, trying?: ts.TryStatement): Result {
    const { catcher: outer, trying: outerTry } = this;
    this.catcher = catcher;
    this.trying = trying;
    const result = code();
    this.catcher = outer;
    this.trying = outerTry;
    return result;
  }

  leave(exit: Exit): void {
    this.exits |= exit;
    this.reach = Reach.Never;
  }

  mayLeave(exit: Exit): void {
    if (!this.isLive) return;
    this.exits |= exit;
    this.reach = Reach.Possible;
    this.since = ++this.clock;
  }

  /** An exception that nothing handles fails the test, so a test that passes does not go that way. */
  raise(error: Held): void {
    this.thrown = join(this.thrown, error);
    if (this.catcher) this.exits |= Exit.Throw;
    this.reach = Reach.Never;
  }

  mayRaise(error: Held = ANYTHING): void {
    if (!this.catcher) return;
    this.thrown = join(this.thrown, error);
    this.mayLeave(Exit.Throw);
  }

  doubt(): void {
    if (this.isSure) this.mayLeave(Exit.Doubt);
  }

  resume(reach: Reach, exits: number, since: number, left: number, survives: boolean): void {
    this.exits = exits | left;
    this.reach = !survives ? Reach.Never : left ? Reach.Possible : reach;
    this.since = left ? ++this.clock : since;
  }
}
