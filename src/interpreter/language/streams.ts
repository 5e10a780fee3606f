import { settle } from '../evaluation/promises';
import type { Interpreter } from '../interpreter';
import { joinAll, objectsIn, onlyObject } from '../state/lattice';
import { Reach } from '../state/path';
import { Exposure } from '../state/timeline';
import { Trait } from '../state/trait';
import { TOP, widen, type Call, type Value } from '../state/values';

/** Interprets what subscribing surely sets off. Gives the first value, if one surely comes at once. */
export type Emit = () => Value | undefined;

const emitters = new Trait<Emit>();

/** `content` is anything that the stream may deliver, whenever and whether it is subscribed to. */
export function streamOf({ heap, frame }: Interpreter, content: Value, { node }: Call, emit?: Emit): Value {
  const stream = heap.make('stream', frame.isTest ? node : undefined).change({ content });
  if (emit) emitters.give(stream, emit);
  return stream.value;
}

export function deliveredBy(value: Value | undefined): Value {
  const contents = objectsIn(value).map((each) =>
    each.kind === 'stream' ? each.content : each.kind === 'promise' ? settle(each.value).content : TOP,
  );
  return contents.length > 0 && !value?.isTop ? joinAll(contents) : widen(joinAll(contents));
}

export function firstOf({ path, budget }: Interpreter, value: Value | undefined): Value | undefined {
  const stream = onlyObject(value);
  budget.spend();
  const first =
    stream && stream.exposure < Exposure.All && path.isMust && !budget.isSpent ? emitters.of(stream)?.() : undefined;
  return path.isMust ? first : undefined;
}

/** A failure in a stream goes to its subscriber's handler, and never to the code that subscribes. */
export function subscribe(
  interpreter: Interpreter,
  stream: Value,
  isHandled: boolean,
  next?: (first: Value) => void,
): void {
  const { path, frame } = interpreter;
  if (!path.isMust) return;
  const { since } = path;
  path.aside(Reach.Must, () => {
    path.since = since;
    const first = path.under(isHandled ? (frame.isTest ? 'test' : 'code') : 'partial', () =>
      firstOf(interpreter, stream),
    );
    if (first) path.under('partial', () => next?.(first));
  });
}
