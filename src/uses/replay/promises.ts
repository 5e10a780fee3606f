import type ts from 'typescript';
import { isWaitedFor } from '../summary/context';
import type { Fate } from '../summary/steps';
import { findMember } from './heap';
import type { Machine } from './machine';
import { Exit, Reach } from './path';
import { ANYTHING, derived, holding, join, NOTHING, only, type Entity, type Held } from './things';

/** What a value gives once it has settled, and how it may settle. */
export function settle(held: Held): { content: Held; outcome: Entity['outcome']; error: Held } {
  const single = only(held);
  if (single?.kind === 'scalar') return { content: held, outcome: 'resolves', error: NOTHING };
  let content = held.open ? ANYTHING : NOTHING;
  let error = NOTHING;
  const outcomes = new Set<Entity['outcome']>(held.open ? ['either'] : []);
  for (const thing of held.things) {
    if (thing.kind === 'promise') {
      outcomes.add(thing.outcome);
      if (thing.outcome === 'rejects') error = join(error, thing.content);
      else content = join(content, thing.content);
    } else if (thing.kind !== 'scalar' && thing.kind !== 'foreign' && findMember(thing, 'then')) {
      outcomes.add('either');
      content = join(content, ANYTHING);
    } else {
      outcomes.add('resolves');
      content = join(content, only(held) ? held : holding(thing));
    }
  }
  const [first = 'resolves'] = outcomes;
  const outcome = outcomes.has('unknown') ? 'unknown' : outcomes.size > 1 ? 'either' : first;
  return { content: derived(content, held), outcome, error };
}

export function awaited({ path, frame }: Machine, held: Held): Held {
  const { content, outcome, error } = settle(held);
  if (frame.floats) path.mayLeave(Exit.Wait);
  if (outcome === 'rejects') path.raise(error);
  else if (outcome !== 'resolves') path.mayRaise(join(error, ANYTHING));
  if (outcome === 'unknown') path.doubt();
  return content === NOTHING ? ANYTHING : content;
}

/** A promise of a value, which may itself be one. */
export function promiseOf({ heap }: Machine, held: Held, origin?: ts.Node): Entity {
  const { content, outcome, error } = settle(held);
  return heap.promise(outcome === 'rejects' ? error : content, outcome, origin);
}

/** Runs code whose exceptions reject a promise, as those of an `async` function do. */
export function promised(machine: Machine, fate: Fate | undefined, code: () => Held, origin?: ts.Node): Held {
  const { path, heap, frame } = machine;
  const { reach, exits, since, thrown } = path;
  const handler = frame.isTest ? 'test' : 'code';
  // A promise that is kept may be handled anywhere, which says as little as a test that expects a failure.
  const catcher =
    fate === 'caught' || fate === 'caught-later'
      ? handler
      : fate === 'kept'
        ? 'test'
        : fate === 'awaited'
          ? path.catcher
          : undefined;
  path.exits = 0;
  path.thrown = NOTHING;
  const result = path.under(catcher, code, fate === 'awaited' ? path.trying : undefined);
  const promise =
    path.reach === Reach.Never ? heap.promise(path.thrown, 'rejects', origin) : promiseOf(machine, result, origin);
  if (promise.outcome === 'resolves' && path.exits & Exit.Throw) promise.outcome = 'either';
  const lasting = isWaitedFor(fate) ? Exit.Doubt | Exit.Wait : Exit.Doubt;
  path.resume(reach, exits, since, path.exits & lasting, true);
  path.thrown = thrown;
  return promise.held;
}
