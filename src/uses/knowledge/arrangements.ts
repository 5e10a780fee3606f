import type ts from 'typescript';
import { isIgnored } from '../summary/context';
import type { Arrangement } from '../ledger';
import type { Machine } from '../replay/machine';
import { agreed, isNullish, onlyEntity, type Call, type Entity, type Held } from '../replay/things';

/** The name under which an object holds a mock. */
function nameOn(owner: Entity | undefined, mock: Entity): string | undefined {
  for (let each = owner; each; each = each.parent)
    for (const [name, { held }] of each.members) if (held.things.includes(mock)) return name;
  return undefined;
}

/** Follows the results that each test arranges: whether a call takes them, and which calls go unanswered meanwhile. */
export class Arrangements {
  private open: { arrangement: Arrangement; mock: Entity; bypass?: Arrangement['bypass'] }[] = [];
  private called = new Set<Entity>();
  private skipped = 0;

  constructor(private readonly machine: Machine) {}

  /** Gives the same behaviour, which now notes that it is used. */
  watch(at: ts.Node, mock: Entity, result: Held, behaviour: (call: Call) => Held): (call: Call) => Held {
    // A helper's default of `undefined` or `null` answers no more than a bare mock does.
    if (at.getSourceFile() !== this.machine.file)
      return agreed(result, isNullish) ? (call): Held => (this.noteUnanswered(mock, call), behaviour(call)) : behaviour;
    const { arrangements } = this.machine.ledger;
    const arrangement = arrangements.get(at) ?? { mayBeUsed: false, times: 0 };
    arrangements.set(at, arrangement);
    arrangement.times += 1;
    // A callback is replayed when it is handed over, and may really run after this.
    arrangement.mayBeUsed ||= this.called.has(mock);
    this.open.push({ arrangement, mock });
    return (call) => ((arrangement.mayBeUsed = true), behaviour(call));
  }

  noteCall(mock: Entity): void {
    this.called.add(mock);
  }

  /** A mock has no answer for a call. */
  noteUnanswered(mock: Entity, { node, self }: Call): void {
    const { frame, path } = this.machine;
    if (frame.isTest || !path.isSure || this.open.length === 0 || isIgnored(node)) return;
    for (const each of this.open) {
      if (each.arrangement.mayBeUsed || (each.bypass && each.mock !== mock)) continue;
      const sibling = each.mock === mock ? undefined : nameOn(onlyEntity(self), each.mock);
      if (each.mock === mock || sibling !== undefined) each.bypass = { at: node, sibling };
    }
  }

  /** A test begins or ends. What was arranged outside one, or before a call that was not followed, may be used unseen. */
  close(wasTest: boolean): void {
    const { skipped } = this.machine.budget;
    for (const { arrangement, mock, bypass } of this.open) {
      arrangement.mayBeUsed ||= !wasTest || skipped !== this.skipped;
      if (bypass?.sibling === undefined || !this.called.has(mock)) arrangement.bypass ??= bypass;
    }
    this.open = [];
    this.called = new Set();
    this.skipped = skipped;
  }
}
