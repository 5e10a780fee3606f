import type { Machine } from '../replay/machine';
import { Reach } from '../replay/path';
import { settle } from '../replay/promises';
import { ANYTHING, entitiesIn, joinAll, onlyEntity, opened, type Call, type Held } from '../replay/things';
import { Trait } from '../replay/trait';

/** Replays what subscribing surely sets off. Gives the first value, if one surely comes at once. */
export type Emit = () => Held | undefined;

const emitters = new Trait<Emit>();

/** `content` is anything that the stream may deliver, whenever and whether it is subscribed to. */
export function streamOf({ heap, frame }: Machine, content: Held, { node }: Call, emit?: Emit): Held {
  const stream = heap.make('stream', frame.isTest ? node : undefined);
  stream.content = content;
  if (emit) emitters.give(stream, emit);
  return stream.held;
}

export function deliveredBy(held: Held | undefined): Held {
  const contents = entitiesIn(held).map((each) =>
    each.kind === 'stream' ? each.content : each.kind === 'promise' ? settle(each.held).content : ANYTHING,
  );
  return contents.length > 0 && !held?.open ? joinAll(contents) : opened(joinAll(contents));
}

export function firstOf({ path, budget }: Machine, held: Held | undefined): Held | undefined {
  const stream = onlyEntity(held);
  budget.spend();
  const first = stream && path.isSure && !budget.isSpent ? emitters.of(stream)?.() : undefined;
  return path.isSure ? first : undefined;
}

/** A failure in a stream goes to its subscriber's handler, and never to the code that subscribes. */
export function subscribe(machine: Machine, stream: Held, isHandled: boolean, next?: (first: Held) => void): void {
  const { path, frame } = machine;
  if (!path.isSure) return;
  path.aside(Reach.Sure, () => {
    const first = path.under(isHandled ? (frame.isTest ? 'test' : 'code') : undefined, () => firstOf(machine, stream));
    if (first) next?.(first);
  });
}
