import type ts from 'typescript';
import { isFunctionNode } from '../../syntax/functions';
import { contentOf } from './heap';
import type { Machine } from './machine';
import { noteThing } from './notes';
import { Reach } from './path';
import { ANYTHING, opened, type Entity, type Held } from './things';

/** Levels of an argument in which a library is taken to look. */
const DEEPEST_LOOK = 3;

/** Visits the things in some values, and inside the plain objects and lists among them. */
export function forEachWithin(
  values: readonly Held[],
  visit: (held: Held, depth: number) => void,
  deepest = DEEPEST_LOOK,
): void {
  let seen: Set<Entity> | undefined;
  const enter = (held: Held, depth: number): void => {
    visit(held, depth);
    if (depth >= deepest) return;
    for (const thing of held.things) {
      if (thing.kind === 'scalar' || thing.kind === 'foreign' || thing.kind === 'function' || thing.parent) continue;
      if ((seen ??= new Set()).has(thing)) continue;
      seen.add(thing);
      if (thing.items) for (const item of thing.items) enter(item, depth + 1);
      else enter(thing.content, depth + 1);
      for (const cell of thing.members.values()) enter(contentOf(cell), depth + 1);
    }
  };
  for (const held of values) enter(held, 0);
}

/** Replays a function that something out of sight may call, at any time and with any arguments. */
export function callBack(machine: Machine, callback: Held, at: ts.Node, given: readonly Held[] = []): Held {
  const { heap, path } = machine;
  if (heap.isLoading || callback.things.length === 0) return ANYTHING;
  const outer = heap.callbackSince;
  const result = path.aside(Reach.Possible, () => {
    heap.callbackSince = path.since;
    return machine.call(callback, { node: at, given, more: true, fate: 'awaited' });
  });
  heap.callbackSince = outer;
  return opened(result);
}

function isSimple({ things }: Held): boolean {
  return things.every(({ kind }) => kind === 'scalar' || kind === 'foreign');
}

/** The functions that code gives away may be called back, now or later in the test. */
export function offerCallbacks(machine: Machine, given: readonly Held[], at: ts.Node): void {
  if (!machine.heap.isLoading && !given.every(isSimple)) offerFunctionsIn(machine, given, at);
}

function offerFunctionsIn(machine: Machine, given: readonly Held[], at: ts.Node): void {
  const offer = (held: Held): void => {
    for (const thing of held.things) {
      if (thing.kind !== 'function' || !thing.code || !isFunctionNode(thing.code)) continue;
      // The functions of a double that the test made are for production code to call.
      if ((thing.origin && !given.includes(held)) || machine.callbacks.has(thing)) continue;
      machine.callbacks.add(thing);
      callBack(machine, thing.held, at);
    }
  };
  forEachWithin(given, offer, machine.isThorough ? 2 : 1);
}

function noteEscapes(machine: Machine, given: readonly Held[], at: ts.Node): void {
  forEachWithin(given, (held) => {
    for (const thing of held.things) noteThing(machine, thing, held, 'escapes', at);
  });
}

/** Values go to code that the replay cannot follow, which may read them, change them or call them. */
export function release(machine: Machine, given: readonly Held[], at: ts.Node, mayChange = true): void {
  if (machine.isThorough && !machine.frame.isTest) noteEscapes(machine, given, at);
  offerCallbacks(machine, given, at);
  if (!mayChange) return;
  for (const { things } of given) {
    for (const thing of things) {
      if (thing.kind === 'scalar') continue;
      thing.sealed = false;
      thing.items = undefined;
    }
  }
}
