import { release } from '../replay/escapes';
import { originOf, type Machine, type Native } from '../replay/machine';
import { iterate } from '../replay/members';
import { Exit } from '../replay/path';
import { promised, promiseOf, settle } from '../replay/promises';
import { ANYTHING, entitiesIn, join, NOTHING, UNDEFINED, type Call, type Entity, type Held } from '../replay/things';
import { isWaitedFor } from '../summary/context';

/** `then`, `catch` and `finally`. */
export function callPromiseMethod(machine: Machine, promise: Entity, name: string, call: Call): Held | undefined {
  if (name !== 'then' && name !== 'catch' && name !== 'finally') return undefined;
  const { path } = machine;
  const { node, fate } = call;
  const isFunction = (held: Held | undefined): held is Held => held !== undefined && entitiesIn(held).length > 0;
  const [onValue, onError] = name === 'catch' ? [undefined, call.given[0]] : call.given;
  const run = (callback: Held, held: Held): Held => machine.call(callback, { node, given: [held], fate: 'awaited' });
  const { outcome, content } = promise;
  const resolve = (): Held => {
    const result = isFunction(onValue) ? run(onValue, content) : content;
    return name === 'finally' ? content : result;
  };
  const reject = (): Held => {
    const error = outcome === 'rejects' ? content : ANYTHING;
    if (isFunction(onError)) return run(onError, error);
    path.raise(error);
    return NOTHING;
  };
  return promised(machine, fate, () => {
    if (!isWaitedFor(fate)) path.mayLeave(Exit.Wait);
    if (outcome === 'unknown') path.doubt();
    return outcome === 'resolves' ? resolve() : outcome === 'rejects' ? reject() : path.fork([resolve, reject]);
  });
}

const construct: Native = (machine, call) => {
  const { heap, path } = machine;
  const promise = heap.promise(NOTHING, 'unknown', originOf(machine, call));
  let isStarting = true;
  const settler = (ends: (held: Held) => Entity): Held =>
    heap.function(({ given: [held = UNDEFINED] }) => {
      const { outcome, content } = ends(held);
      if (promise.outcome !== 'unknown') return UNDEFINED;
      if (isStarting && path.isSure) Object.assign(promise, { outcome, content });
      else if (outcome !== 'rejects') promise.content = join(promise.content, join(content, ANYTHING));
      return UNDEFINED;
    }).held;
  const given = [settler((held) => promiseOf(machine, held)), settler((held) => heap.promise(held, 'rejects'))];
  promised(machine, call.fate, () => machine.call(call.given[0] ?? ANYTHING, { node: call.node, given }));
  isStarting = false;
  // What production code waits for does come in a test that passes. One that a test makes may be meant never to.
  if (promise.outcome === 'unknown' && !machine.frame.isTest) promise.outcome = 'either';
  if (promise.content === NOTHING) promise.content = ANYTHING;
  return promise.held;
};

const all: Native = (machine, { given: [list = ANYTHING], node }) => {
  const { heap } = machine;
  const { items, content } = iterate(machine, list, node);
  const settled = items?.map(settle);
  const refusal = settled?.find(({ outcome }) => outcome === 'rejects');
  if (refusal) return heap.promise(refusal.error, 'rejects').held;
  const any = settle(content);
  const results = heap.list(
    settled?.map((each) => each.content),
    any.content,
  );
  return heap.promise(results.held, any.outcome === 'rejects' ? 'either' : any.outcome).held;
};

const race: Native = (machine, { given: [list = ANYTHING], node }) =>
  machine.heap.promise(join(settle(iterate(machine, list, node).content).content, ANYTHING), 'either').held;

export const promiseNatives: Readonly<Record<string, Native>> = {
  Promise: construct,
  'Promise.resolve': (machine, call) => promiseOf(machine, call.given[0] ?? UNDEFINED, originOf(machine, call)).held,
  'Promise.reject': (machine, call) =>
    machine.heap.promise(call.given[0] ?? UNDEFINED, 'rejects', originOf(machine, call)).held,
  'Promise.all': all,
  'Promise.race': race,
  'Promise.any': race,
  'Promise.allSettled'(machine, { given, node }) {
    release(machine, given, node);
    return machine.heap.promise(ANYTHING).held;
  },
};
