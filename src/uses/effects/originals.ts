import { Trait } from '../../interpreter/state/trait';
import { type Standing, Undoings } from './undoings';
import { Value, HeapObject, type Call } from '../../interpreter/state/values';
import { type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { onlyObject } from '../../interpreter/state/lattice';
import { inheritsFrom } from '../../interpreter/state/lookup';
import { exportedNames } from '../loading/loaded-module';
import type { Lapse } from '../../interpreter/lapses';
import { Reliances } from './reliances';
import { append } from '../../syntax/file-index';

/** Calls of one function that are kept, each from another place. */
const MOST_WITNESSES = 4;

/** The latest spy or global that was put in an original's place, and on what. */
const replacements = new Trait<{ latest: { standing: Standing; owner: Value } }>();

export function watchOriginal({ path }: Interpreter, original: Value, owner: Value, standing: Standing): void {
  const object = onlyObject(original);
  if (!object || object.origin || object.isDouble || !path.isLive) return;
  const known = replacements.of(object);
  if (known) known.latest = { standing, owner };
  else replacements.give(object, { latest: { standing, owner } });
}

/** An inherited method that runs on another object is none of the spy's business. */
function isOnOwner(owner: HeapObject, { before }: Standing['changes'][number], self: Value | undefined): boolean {
  const receiver = onlyObject(self);
  if (receiver && (receiver === owner || inheritsFrom(receiver, owner))) return true;
  return before.presence !== 'no' || exportedNames.of(owner) !== undefined;
}

function lapseAt(interpreter: Interpreter, callee: HeapObject, { self, node }: Call): Lapse | undefined {
  // A global that is an object is reached through its members.
  const ofHolder = callee.holder && replacements.of(callee.holder.owner)?.latest;
  const { standing, owner: holder } = replacements.of(callee)?.latest ?? ofHolder ?? {};
  const owner = onlyObject(holder);
  const change = standing?.changes[0];
  if (!standing || !owner || !change || !isOnOwner(owner, change, self)) return undefined;
  const { maker, name, value, what } = standing;
  const call = { at: node, sure: interpreter.path.isMust };
  const present = change.cell.state.value;
  const by = interpreter.part(Undoings).removed.get(standing);
  if (by)
    return present === change.before.value
      ? { is: 'removed', maker, name, call, by, isGlobal: what === 'globals' }
      : undefined;
  const double = onlyObject(value);
  // A spy that is running has been called, and calls its original itself.
  const isInPlace = double && onlyObject(present) === double && !partOfRun(interpreter, Reliances).isCalled(double);
  return isInPlace && (what === 'spies' || !ofHolder)
    ? { is: 'passed-by', maker: double.origin ?? maker, name, call }
    : undefined;
}

/** Notes where production code calls the real thing. */
export function noteRealCall(interpreter: Interpreter, callee: HeapObject, call: Call): void {
  const { run, path } = interpreter;
  if (!run.isTest || callee.origin || interpreter.time.isLoading) return;
  const { lapses, realCalls } = run.ledger;
  const lapse = (callee.traits ?? callee.holder) && lapseAt(interpreter, callee, call);
  if (lapse) lapses.push(lapse);
  if (!callee.code || !(path.isMust || run.explores)) return;
  const known = realCalls.get(callee.code) ?? [];
  if (known.length < MOST_WITNESSES && !known.some(({ at }) => at === call.node))
    append(realCalls, callee.code, { at: call.node, sure: path.isMust });
}
