import type ts from '#typescript';
import { type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { Value, type Call } from '../../interpreter/state/values';
import { contains } from '../../syntax/expressions';
import { derived, onlyObject } from '../../interpreter/state/lattice';
import { Reliances } from './reliances';

/** Finds the test that only calls its own mocks, and asserts on what they give back or on those very calls. */
export class Echoes {
  private readonly calls = new Set<ts.Node>();
  private readonly assertions: { node: ts.Node; calls: readonly ts.Node[] }[] = [];
  /** Whether what it asserts on could not come of production code that its hooks have run. */
  private isCanned = true;

  constructor(private readonly interpreter: Interpreter) {}

  /** Marks the result of a call by the test itself, which this file has given to the mock at `told`. */
  mark(result: Value, { node }: Call, told: ts.Node, isCanned: boolean): Value {
    const { frame, run, file } = this.interpreter;
    if (!frame.isTest || !run.isTest || !run.code || told.getSourceFile() !== file || !contains(run.code, node))
      return result;
    this.calls.add(node);
    this.isCanned &&= isCanned;
    return derived(result, new Value([], false, undefined, [node]));
  }

  noteAssertion({ node, given: [subject] }: Call): void {
    const mock = onlyObject(subject);
    const made = mock && partOfRun(this.interpreter, Reliances).callsByTest(mock);
    const echoed = subject?.stubs?.filter((call) => this.calls.has(call)) ?? [];
    this.assertions.push({ node, calls: made ?? echoed });
  }

  /** Runs a test's own function. */
  watch(body: () => void): void {
    const { run } = this.interpreter;
    const { outerCalls } = run;
    const earlier = this.assertions.length;
    body();
    const assertions = this.assertions.slice(earlier);
    const [first] = assertions;
    if (
      !first ||
      run.outerCalls > (this.isCanned ? outerCalls : 0) ||
      assertions.some(({ calls }) => calls.length === 0)
    )
      return;
    const calls = assertions.flatMap((each) => each.calls);
    // Code that a hook has set off unseen may have called the mock too.
    const isSeen =
      run.ledger.complete || (calls.every((call) => this.calls.has(call)) && !run.ledger.limits.has('late-module'));
    // A function of the file's own, outside the test, may be what is being tested.
    const isDirect = calls.every((call) => run.code && contains(run.code, call));
    if (isSeen && isDirect) run.ledger.lapses.push({ is: 'echo', assertion: first.node, calls });
  }
}
