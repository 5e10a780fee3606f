import type ts from 'typescript';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { isIgnored } from '../../interpreter/ir/context';
import type { Arrangement } from '../../interpreter/ledger';
import { agreed, isNullish, onlyObject } from '../../interpreter/state/lattice';
import { ownMembers } from '../../interpreter/state/lookup';
import type { Call, HeapObject, Value } from '../../interpreter/state/values';
import { Reliances } from '../effects/reliances';

/** The name under which an object holds a mock. */
function nameOn(owner: HeapObject | undefined, mock: HeapObject): string | undefined {
  for (let each = owner; each; each = each.parent)
    for (const [name, value] of ownMembers(each)) if (value.atoms.includes(mock)) return name;
  return undefined;
}

/** Follows the results that one test arranges: whether a call takes them, and which calls go unanswered meanwhile. */
export class Arrangements {
  private readonly open: { arrangement: Arrangement; mock: HeapObject; bypass?: Arrangement['bypass'] }[] = [];

  constructor(private readonly interpreter: Interpreter) {}

  /** Gives the same behaviour, which now notes that it is used. */
  watch(at: ts.Node, mock: HeapObject, result: Value, behaviour: (call: Call) => Value): (call: Call) => Value {
    // A helper's default of `undefined` or `null` answers no more than a bare mock does.
    if (at.getSourceFile() !== this.interpreter.file)
      return agreed(result, isNullish)
        ? (call): Value => (partOfRun(this.interpreter, Arrangements).noteUnanswered(mock, call), behaviour(call))
        : behaviour;
    const {
      isTest,
      ledger: { arrangements },
    } = this.interpreter.run;
    // What is arranged outside a test may be used by any.
    const arrangement = arrangements.get(at) ?? { mayBeUsed: !isTest, isTaken: false, maker: mock.origin, times: 0 };
    arrangements.set(at, arrangement);
    arrangement.times += 1;
    // A callback is interpreted when it is handed over, and may really run after this.
    if (partOfRun(this.interpreter, Reliances).isCalled(mock)) arrangement.mayBeUsed = arrangement.isTaken = true;
    partOfRun(this.interpreter, Reliances).add('result', at, mock);
    this.open.push({ arrangement, mock });
    return (call) => {
      if (!this.interpreter.run.explores) arrangement.mayBeUsed = arrangement.isTaken = true;
      return behaviour(call);
    };
  }

  /** A mock has no answer for a call. */
  noteUnanswered(mock: HeapObject, { node, self }: Call): void {
    const { frame, path } = this.interpreter;
    if (frame.isTest || !path.isMust || this.open.length === 0 || isIgnored(node)) return;
    for (const each of this.open) {
      if (each.arrangement.mayBeUsed || (each.bypass && each.mock !== mock)) continue;
      const sibling = each.mock === mock ? undefined : nameOn(onlyObject(self), each.mock);
      if (each.mock === mock || sibling !== undefined) each.bypass = { at: node, sibling };
    }
  }

  /** The test ends. Code that was not followed may have used anything. */
  close(): void {
    for (const { arrangement, mock, bypass } of this.open) {
      arrangement.mayBeUsed ||= !this.interpreter.run.ledger.complete;
      if (bypass?.sibling === undefined || !partOfRun(this.interpreter, Reliances).isCalled(mock))
        arrangement.bypass ??= bypass;
    }
  }
}
