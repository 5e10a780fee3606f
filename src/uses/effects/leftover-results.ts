import type ts from '#typescript';
import type { Lapse } from '../../interpreter/lapses';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Call } from '../../interpreter/state/values';
import { append } from '../../syntax/file-index';
import { MockState } from '../mocking/mock-state';

/** Follows the results for one call that a test leaves in a mock's queue, through the tests in the order of the file. */
export class LeftoverResults {
  /** The call that defines the running test, while the tests are interpreted for the first time. */
  test: ts.Node | undefined;
  /** For each test, the results of earlier ones that it takes. */
  readonly found = new Map<ts.Node, Lapse[]>();
  private readonly queued = new Set<MockState>();
  private readonly pending = new Map<MockState, { told: ts.Node; givenAt: number }>();

  constructor(private readonly interpreter: Interpreter) {}

  noteQueued(state: MockState): void {
    if (this.test && state.object.born < this.interpreter.time.shared.since) this.queued.add(state);
  }

  noteForgotten(state: MockState): void {
    this.pending.delete(state);
  }

  /** A sure call, at which any mock may last have been reset at `resetAt`. */
  noteCall(state: MockState, { node }: Call, resetAt: () => number): void {
    const { test } = this;
    const left = test && this.pending.get(state);
    if (!test || !left) return;
    this.pending.delete(state);
    if (left.givenAt >= resetAt())
      append(this.found, test, { is: 'left-over', told: left.told, call: node, taker: test });
  }

  /** The running test is over. Only if all of it was followed is a result surely left. */
  endTest(isComplete: boolean): void {
    for (const state of isComplete ? this.queued : []) {
      const [next] = state.queue.state;
      const isSure =
        next &&
        !next.isUncertain &&
        !state.isCalledOutOfTurn.state &&
        next.givenAt >= this.interpreter.time.shared.since;
      if (isSure && next.at?.getSourceFile() === this.interpreter.file)
        this.pending.set(state, { told: next.at, givenAt: next.givenAt });
    }
    this.queued.clear();
  }
}
