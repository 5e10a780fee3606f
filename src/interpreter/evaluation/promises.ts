import type ts from 'typescript';
import { type Interpreter, isExploring } from '../interpreter';
import { isWaitedFor } from '../ir/context';
import type { Fate } from '../ir/nodes';
import { derived, join, objectsIn, only } from '../state/lattice';
import { findMember } from '../state/lookup';
import { Exit, Reach } from '../state/path';
import { BOTTOM, holding, TOP, type Atom, type HeapObject, type Outcome, type Value } from '../state/values';
import { share } from './escapes';

/** What a library gives may be a promise. What an automatic mock gives is none. */
function mayBePromise(atom: Atom): boolean {
  return atom.kind === 'foreign' && !atom.isDouble;
}

/** What a value gives once it has settled, and how it may settle. */
export function settle(value: Value): { content: Value; outcome: Outcome; error: Value } {
  const single = only(value);
  if (single?.kind === 'scalar') return { content: value, outcome: 'resolves', error: BOTTOM };
  let content = value.isTop ? TOP : BOTTOM;
  let error = BOTTOM;
  const outcomes = new Set<Outcome>(value.isTop ? ['either'] : []);
  for (const atom of value.atoms) {
    if (atom.kind === 'promise') {
      const { outcome } = atom.state;
      outcomes.add(outcome);
      if (outcome === 'rejects') error = join(error, atom.content);
      else content = join(content, atom.content);
    } else if (atom.kind !== 'scalar' && atom.kind !== 'foreign' && findMember(atom, 'then')) {
      outcomes.add('either');
      content = join(content, TOP);
    } else {
      outcomes.add(mayBePromise(atom) ? 'either' : 'resolves');
      content = join(content, only(value) ? value : holding(atom));
    }
  }
  const [first = 'resolves'] = outcomes;
  const outcome = outcomes.has('unknown') ? 'unknown' : outcomes.size > 1 ? 'either' : first;
  return { content: derived(content, value), outcome, error };
}

/** Other code gets its turn. What follows runs out of turn itself, unless the test waits for nothing else. */
export function yieldTurn(interpreter: Interpreter, floats: boolean, detachedAt: number): void {
  const { path, time, run } = interpreter;
  if (floats) path.mayLeave(Exit.Wait);
  time.unorderedSince = Math.max(time.unorderedSince, detachedAt);
  time.letForeignCodeRun();
  if (!run.isFrameworkDue || floats || time.unorderedSince) return;
  run.ledger.addLimit('framework');
  time.letProjectCodeRun();
}

export function awaited(interpreter: Interpreter, value: Value): Value {
  const { path, frame } = interpreter;
  const { content, outcome, error } = settle(value);
  // A `then` of its own is called, with functions that are out of sight.
  for (const each of objectsIn(value))
    if (each.kind !== 'foreign' && findMember(each, 'then')) share(interpreter, [each.value], interpreter.entry);
  const goesOn = frame.trails && outcome === 'resolves';
  yieldTurn(interpreter, frame.floats && !goesOn, goesOn ? 0 : frame.detachedAt);
  if (outcome === 'rejects' && !isExploring(interpreter)) path.raise(error);
  else if (outcome !== 'resolves') path.mayRaise(join(error, TOP));
  if (outcome === 'unknown') path.doubt();
  return content === BOTTOM ? TOP : content;
}

/** A promise of a value, which may itself be one. */
export function promiseOf({ heap }: Interpreter, value: Value, origin?: ts.Node): HeapObject {
  const { content, outcome, error } = settle(value);
  return heap.promise(outcome === 'rejects' ? error : content, outcome, origin);
}

/** Runs code whose exceptions reject a promise, as those of an `async` function do. */
export function promised(interpreter: Interpreter, fate: Fate | undefined, code: () => Value, origin?: ts.Node): Value {
  const { path, heap, frame, time } = interpreter;
  const { reach, exits, since, thrown } = path;
  const { unorderedSince } = time;
  const handler = frame.isTest ? 'test' : 'code';
  // A promise that is kept may be handled anywhere, which says as little as a test that expects a failure.
  const catcher =
    fate === 'caught' || fate === 'caught-later'
      ? handler
      : fate === 'kept'
        ? 'test'
        : fate === 'awaited'
          ? path.catcher
          : 'partial';
  path.exits = 0;
  path.thrown = BOTTOM;
  const { obstacle } = interpreter.run;
  const result = path.under(catcher, code);
  if (fate !== 'awaited') interpreter.run.obstacle = obstacle;
  const promise =
    path.reach === Reach.Never ? heap.promise(path.thrown, 'rejects', origin) : promiseOf(interpreter, result, origin);
  if (promise.state.outcome === 'resolves' && path.exits & Exit.Throw) promise.change({ outcome: 'either' });
  time.unorderedSince = unorderedSince;
  const lasting = isWaitedFor(fate) ? Exit.Doubt | Exit.Wait : Exit.Doubt;
  path.resume(reach, exits, since, path.exits & lasting, true);
  path.thrown = thrown;
  return promise.value;
}
