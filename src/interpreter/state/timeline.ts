import { Shared, SharedState } from './shared-state';

/** How much of an object is in the hands of code that the interpreter does not follow. */
export const enum Exposure {
  None,
  /** That code may read it and call its functions. */
  Read,
  /** A framework owns it, and may set its data whenever it runs the project's code. */
  Data,
  /** That code may change any of it, at any time. */
  All,
}

/**
 * A logical clock, and the moments on it at which unknown code may have run. A value counts as known only if it was
 * written after the last such moment that concerns it, so forgetting costs nothing until something is read.
 */
export class Timeline {
  readonly shared = new SharedState();
  clock = 1;
  /** When the module that is loading counts as born, however late the interpreter comes to it. */
  loadingAt: number | undefined;
  /** The module is loaded by whichever test asks for it first. */
  isLoadingLate = false;
  /** When the code began that is being interpreted ahead of its turn, such as a callback; 0 outside any. */
  unorderedSince = 0;
  /** When code out of sight last may have run. */
  foreignAt = 0;
  /** When the project's own code last may have run unseen in this test; 0 if it has not. */
  lostAt = 0;
  /** When a member of each name was last written on an unknown object; `anywhere` if that may be any object. */
  strayWrites = new Map<string, { at: number; anywhere: boolean }>();
  /** The same as `lostAt`, for code that ran before this test. */
  private readonly lostEarlier = new Shared(this.shared, 0, 0, () => this.shared.since);
  private readonly written = new Map<string, boolean>();

  constructor(
    /** Whether any code assigns to a member of this name, other than a class to its own. */
    private readonly findsWrite: (name: string) => boolean,
  ) {}

  isWritten(name: string): boolean {
    let isWritten = this.written.get(name);
    if (isWritten === undefined) this.written.set(name, (isWritten = this.findsWrite(name)));
    return isWritten;
  }

  get now(): number {
    return this.loadingAt ?? this.clock;
  }

  /** The time of a write. All that happens while modules load counts as one moment. */
  get stamp(): number {
    return this.isLoading ? 0 : this.clock;
  }

  get isLoading(): boolean {
    return this.loadingAt !== undefined;
  }

  tick(): number {
    return ++this.clock;
  }

  startTest(): number {
    Object.assign(this, { foreignAt: this.tick(), lostAt: 0, strayWrites: new Map() });
    return this.tick();
  }

  letForeignCodeRun(): void {
    if (this.isLoading) return;
    this.foreignAt = this.tick();

    this.tick();
  }

  letProjectCodeRun(): void {
    if (this.isLoading) return;
    this.lostEarlier.state = this.lostAt = this.foreignAt = this.tick();
    this.tick();
  }

  /** Whether the running code may really see something born then in another state, since it runs at another time. */
  isOutOfTurn(born: number): boolean {
    return born < this.unorderedSince || (this.isLoadingLate && born > (this.loadingAt ?? Infinity));
  }

  /** Whether the project's code may have run, unseen or out of turn, since a write to something born then. */
  isOutdated(born: number, writtenAt: number, isTestMade: boolean): boolean {
    if (this.isOutOfTurn(born) || writtenAt < this.lostAt) return true;
    // The code that was lost sight of may have left callbacks with a library.
    if (born < this.lostAt && writtenAt < this.foreignAt) return true;
    if (isTestMade || this.isLoading) return false;
    // Modules are interpreted only as far as needed, so any of them may have changed another's state.
    return writtenAt === 0 || (born < this.shared.since && writtenAt < this.lostEarlier.state);
  }
}
