import { share } from '../evaluation/escapes';
import { iterate } from '../evaluation/members';
import { promised, promiseOf, settle, yieldTurn } from '../evaluation/promises';
import { originOf, type Interpreter, isExploring } from '../interpreter';
import { isOneOfSeveral, isWaitedFor } from '../ir/context';
import type { FunctionModel } from '../library-model';
import { agreed, isNullish, join, onlyObject, UNDEFINED } from '../state/lattice';
import { BOTTOM, TOP, widen, type Call, type HeapObject, type Value } from '../state/values';

/** `then`, `catch` and `finally`. */
export function callPromiseMethod(
  interpreter: Interpreter,
  promise: HeapObject,
  name: string,
  call: Call,
): Value | undefined {
  if (name !== 'then' && name !== 'catch' && name !== 'finally') return undefined;
  const { path } = interpreter;
  const { node, fate } = call;
  const isFunction = (value: Value | undefined): value is Value =>
    value !== undefined && agreed(value, isNullish) !== true;
  const [onValue, onError] = name === 'catch' ? [undefined, call.given[0]] : call.given;
  const run = (callback: Value, value: Value): Value =>
    interpreter.call(callback, { node, given: [value], fate: 'awaited' });
  const { outcome, content } = promise.state;
  const { frame, time } = interpreter;
  const resolve = (): Value => {
    const result = isFunction(onValue) ? run(onValue, name === 'finally' ? UNDEFINED : content) : content;
    return name === 'finally' ? content : result;
  };
  const reject = (): Value => {
    const error = outcome === 'rejects' ? content : TOP;
    if (name === 'finally' && isFunction(onValue)) run(onValue, UNDEFINED);
    else if (isFunction(onError)) return run(onError, error);
    path.raise(error);
    return BOTTOM;
  };
  return promised(interpreter, fate, () => {
    const floats = frame.floats || !isWaitedFor(fate);
    yieldTurn(interpreter, floats, frame.detachedAt || (floats || isOneOfSeveral(node) ? time.tick() : 0));
    if (outcome === 'unknown') path.doubt();
    if (isExploring(interpreter)) return path.fork([resolve, reject]);
    return outcome === 'resolves' ? resolve() : outcome === 'rejects' ? reject() : path.fork([resolve, reject]);
  });
}

const construct: FunctionModel = (interpreter, call) => {
  const { heap, path } = interpreter;
  const promise = heap.promise(BOTTOM, 'unknown', originOf(interpreter, call));
  let [isStarting, mayHaveEnded] = [true, false];
  const settler = (ends: (value: Value) => HeapObject): Value =>
    heap.function(({ given: [value = UNDEFINED] }) => {
      const { outcome, content } = ends(value).state;
      if (promise.state.outcome !== 'unknown') return UNDEFINED;
      if (isStarting && path.isMust && !mayHaveEnded) promise.change({ outcome, content });
      else {
        mayHaveEnded = true;
        if (outcome !== 'rejects') promise.change({ content: join(promise.content, widen(content)) });
        // Whoever waits for it may have been interpreted already.
        if (!isStarting) share(interpreter, [content], call.node);
      }
      return UNDEFINED;
    }).value;
  const given = [settler((value) => promiseOf(interpreter, value)), settler((value) => heap.promise(value, 'rejects'))];
  const started = onlyObject(
    promised(interpreter, call.fate, () => interpreter.call(call.given[0] ?? TOP, { node: call.node, given })),
  );
  isStarting = false;
  // What production code waits for does come in a test that passes. One that a test makes may be meant never to.
  const mayEnd = !interpreter.frame.isTest || started?.state.outcome === 'rejects';
  if (promise.state.outcome === 'unknown' && mayEnd) promise.change({ outcome: 'either' });
  if (promise.content === BOTTOM) promise.change({ content: TOP });
  return promise.value;
};

const all: FunctionModel = (interpreter, { given: [list = TOP], node }) => {
  const { heap } = interpreter;
  const { items, content } = iterate(interpreter, list, node);
  const settled = items?.map(settle);
  const refusal = settled?.find(({ outcome }) => outcome === 'rejects');
  if (refusal) return heap.promise(refusal.error, 'rejects').value;
  const any = settle(content);
  const results = heap.list(
    settled?.map((each) => each.content),
    any.content,
  );
  return heap.promise(results.value, any.outcome === 'rejects' ? 'either' : any.outcome).value;
};

const race: FunctionModel = (interpreter, { given: [list = TOP], node }) =>
  interpreter.heap.promise(join(settle(iterate(interpreter, list, node).content).content, TOP), 'either').value;

export const promiseFunctions: Readonly<Record<string, FunctionModel>> = {
  Promise: construct,
  'Promise.resolve': (interpreter, call) =>
    promiseOf(interpreter, call.given[0] ?? UNDEFINED, originOf(interpreter, call)).value,
  'Promise.reject': (interpreter, call) =>
    interpreter.heap.promise(call.given[0] ?? UNDEFINED, 'rejects', originOf(interpreter, call)).value,
  'Promise.all': all,
  'Promise.race': race,
  'Promise.any': race,
  'Promise.allSettled'(interpreter, { given, node }) {
    share(interpreter, given, node);
    return interpreter.heap.promise(TOP).value;
  },
};
