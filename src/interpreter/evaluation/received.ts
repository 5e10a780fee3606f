import type ts from 'typescript';
import { partOfRun, type Interpreter } from '../interpreter';
import type { Received } from '../ledger';
import { isSealed, ownMembers } from '../state/lookup';
import type { Atom, Call } from '../state/values';
import { forEachWithin } from './escapes';
import { note } from './notes';

/** Levels of an argument that are described, and calls of one place. */
const DEEPEST_ARGUMENT = 6;
const MOST_CALLS = 50;

function describe(atom: Atom, into: Received): void {
  if (atom.kind !== 'scalar') for (const [name] of ownMembers(atom)) into.keys.add(name);
  into.isVague ||= atom.kind === 'foreign' || (atom.kind === 'object' && !isSealed(atom));
  // Production code's own values are of their declared types.
  if (!atom.origin) return;
  if (atom.kind === 'scalar') into.made.add(atom.value === undefined ? atom.type : `${atom.type} ${atom.value}`);
  else into.made.add(atom.kind === 'list' ? 'array' : atom.kind);
}

/** Counts the calls of doubles in a test, by their places. */
class Deliveries {
  readonly counts = new Map<ts.Node, number>();
}

/** Production code hands values to a double, which works whatever they are. */
export function noteReceived(interpreter: Interpreter, { node, given }: Call): void {
  if (interpreter.frame.isTest) return;
  const { counts } = partOfRun(interpreter, Deliveries);
  const count = (counts.get(node) ?? 0) + 1;
  counts.set(node, count);
  const received = interpreter.run.ledger.receivedBy(node, given.length);
  for (const [position, value] of given.entries()) {
    note(interpreter, value, 'holds', node);
    const into = received[position] as Received;
    into.isVague ||= value.isTop || count > MOST_CALLS;
    if (count <= MOST_CALLS)
      forEachWithin([value], ({ atoms }) => atoms.forEach((atom) => describe(atom, into)), DEEPEST_ARGUMENT);
  }
}
