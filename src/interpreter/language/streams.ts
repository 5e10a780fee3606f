import { settle } from '../evaluation/promises';
import type { Interpreter } from '../interpreter';
import { joinAll, objectsIn, onlyObject } from '../state/lattice';
import { Reach, Path } from '../state/path';
import { Exposure } from '../state/timeline';
import { Trait } from '../state/trait';
import { TOP, widen, type Call, type Value } from '../state/values';
import { runnerConfigFor } from '../../program/runner-config';
import { occurrences } from '../../syntax/file-index';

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

/** An exception that nothing handles fails the run, except under Jest, which lets most go. */
function uncaughtIn({ project, file }: Interpreter): Path['catcher'] {
  const isJest = project.memo(
    'may run under Jest',
    file,
    () => runnerConfigFor(project, file).runner === 'jest' || occurrences(file, 'jest').length > 0,
  );
  return isJest ? 'partial' : 'runner';
}

/** A failure in a stream is `handled` by its subscriber, `kept` for later, or `uncaught`. It never goes to the code that subscribes. */
export function subscribe(
  interpreter: Interpreter,
  stream: Value,
  failure: 'handled' | 'kept' | 'uncaught',
  next?: (first: Value) => void,
): void {
  const { path, frame } = interpreter;
  if (!path.isMust) return;
  const { since } = path;
  path.aside(Reach.Must, () => {
    path.since = since;
    const uncaught = uncaughtIn(interpreter);
    const catchers = { handled: frame.isTest ? 'test' : 'code', kept: 'partial', uncaught } as const;
    const first = path.under(catchers[failure], () => firstOf(interpreter, stream));
    if (first) path.under(uncaught, () => next?.(first));
  });
}
