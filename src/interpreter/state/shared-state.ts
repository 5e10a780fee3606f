/** A test with its per-test hooks, or the hooks that a suite runs once. */
export interface Task {
  /** In the order of the file. */
  readonly index: number;
  /** What the once-only hooks of the suites around it have set. */
  readonly inherited: Inheritance;
}

/** A slot's state, and the indexes of the tasks that start from it. */
export type Inheritance = ReadonlyMap<Slot<unknown>, { state: unknown; from: number; to: number }>;

interface Leftover {
  readonly task: number;
  /** Only hooks that run after a test made the change, so no earlier test can meet it, in whatever order they run. */
  readonly isCleanUp: boolean;
}

/** A slot that the running test has come to. */
class Visit {
  isCleanUp = true;
  /** The test's own state, while code runs that must not see it. */
  held: unknown = undefined;

  constructor(
    readonly slot: Slot<unknown>,
    public original: unknown,
    public start: unknown,
  ) {}
}

/** What one run of a task has taken from the shared state, and done to it. */
export interface Footprint {
  readonly run: number;
  /** The slots that it took to be as they were before any test. */
  readonly trusted: readonly Slot<unknown>[];
  /** It has read something that another test leaves changed. */
  readonly metLeftovers: boolean;
  readonly changed: ReadonlyMap<Slot<unknown>, unknown>;
}

/** A piece of mutable state. States are immutable, so that a test's changes can be undone. */
export abstract class Slot<State> {
  /** The last run that came to it, and its place among that run's visits. */
  visitedIn = 0;
  visitedAt = 0;
  leftovers: Leftover[] | undefined;
  /** The last run that has shown tests to leave more in it than was known. */
  grewIn = 0;
  /** What another test leaves in it may be code that this one then runs unseen. */
  mayHideCode = true;

  constructor(
    readonly shared: SharedState,
    public current: State,
    readonly born: number,
  ) {}

  get state(): State {
    this.touch();
    return this.current;
  }

  set state(next: State) {
    if (this.born < this.shared.since) this.shared.willChange(this);
    this.current = next;
  }

  /** The running test depends on it. */
  touch(): void {
    if (this.born < this.shared.since && this.visitedIn !== this.shared.run) this.shared.visit(this, true);
  }

  /** A state that covers this one and whatever another test may have made of it. */
  abstract widened(state: State): State;

  isSame(a: State, b: State): boolean {
    return a === b;
  }
}

/** A slot that is told how to widen. */
export class Shared<State> extends Slot<State> {
  constructor(
    shared: SharedState,
    initial: State,
    born: number,
    readonly widened: (state: State) => State,
  ) {
    super(shared, initial, born);
  }
}

/**
 * Keeps tests apart. Each starts from the state that the file has before any test, and its changes are undone. What
 * any other test leaves changed is unknown to it, so the order of independent tests makes no difference.
 */
export class SharedState {
  /** What was born before this is shared with other tests. 0 outside a test. */
  since = 0;
  run = 0;
  isCleaningUp = false;
  private task: Task = { index: 0, inherited: new Map() };
  private visits: Visit[] = [];
  private trusted: Slot<unknown>[] = [];
  metLeftovers = false;

  /** Other tests learn nothing of a run that is only a `trial`. */
  isolate(task: Task, since: number, code: () => void, isTrial = false): Footprint {
    const run = (this.run += 1);
    Object.assign(this, { task, since, visits: [], trusted: [], metLeftovers: false, isCleaningUp: false });
    code();
    const changed = new Map<Slot<unknown>, unknown>();
    for (const { slot, original, start, isCleanUp } of this.visits) {
      if (slot.current !== start) changed.set(slot, slot.current);
      if (!isTrial && !slot.isSame(slot.current, start)) (slot.leftovers ??= []).push({ task: task.index, isCleanUp });
      slot.current = original;
    }
    this.since = 0;
    return { run, trusted: this.trusted, metLeftovers: this.metLeftovers, changed };
  }

  /** Whether tests that were interpreted since a run leave something changed that it trusted. */
  isStale(task: Task, { run, trusted }: Footprint): boolean {
    return trusted.some((slot) => slot.grewIn > run || isLeftFor(slot, task));
  }

  visit(slot: Slot<unknown>, reads: boolean): Visit {
    const original = slot.current;
    const inherited = this.task.inherited.size > 0 ? this.task.inherited.get(slot) : undefined;
    const isLeft = isLeftFor(slot, this.task);
    slot.visitedIn = this.run;
    if (inherited) slot.current = inherited.state;
    if (isLeft) slot.current = slot.widened(slot.current);
    if (reads && isLeft) this.metLeftovers ||= slot.mayHideCode;
    else if (reads) this.trusted.push(slot);
    const visit = new Visit(slot, original, slot.current);
    slot.visitedAt = this.visits.push(visit) - 1;
    return visit;
  }

  willChange(slot: Slot<unknown>): void {
    const visit = slot.visitedIn === this.run ? (this.visits[slot.visitedAt] as Visit) : this.visit(slot, false);
    visit.isCleanUp &&= this.isCleaningUp;
  }

  /** Runs code that in truth ran before any test: it sees none of this one's changes, and its own are for good. */
  beforeAnyTest(code: () => void): void {
    const { since } = this;
    if (since === 0) return code();
    for (const visit of this.visits) {
      visit.held = visit.slot.current;
      if (visit.held !== visit.original) visit.slot.current = visit.original;
    }
    this.since = 0;
    code();
    this.since = since;
    for (const visit of this.visits) {
      const { slot, held: state } = visit;
      const isUntouched = state === visit.original;
      visit.original = slot.current;
      if (isUntouched) visit.start = slot.current;
      else slot.current = state;
    }
  }
}

function isLeftFor(slot: Slot<unknown>, { index, inherited }: Task): boolean {
  if (!slot.leftovers) return false;
  const { from = -1, to = Infinity } = inherited.get(slot) ?? {};
  return slot.leftovers.some(
    ({ task, isCleanUp }) => task >= from && task <= to && (isCleanUp ? task < index : task !== index),
  );
}
