import { type Interpreter, isExploring } from '../interpreter';
import type { Ir } from '../ir/nodes';
import { agreed, isTruthy, join, joinAll, onlyObject, SOME_STRING } from '../state/lattice';
import { Exit } from '../state/path';
import { Scope } from '../state/scope';
import { BOTTOM, widen, type HeapObject, type Value, TOP } from '../state/values';
import { bind } from './bindings';
import { loseTrack } from './escapes';
import { iterate, type Elements } from './members';
import { note } from './notes';
import { awaited } from './promises';

/** Turns of a loop over known elements that are interpreted one by one. The rest are interpreted as one. */
const TURNS_IN_PRODUCTION = 6;
const TURNS_IN_A_TEST = 2500;
const MOST_WIDENINGS = 4;

/** Interprets any number of turns: all that one writes is widened, until another makes nothing more unknown. */
function toFixpoint(interpreter: Interpreter, turn: () => Value): Value {
  const { heap, path, time } = interpreter;
  const { widenSince, oldestWidened } = heap;
  const since = (heap.widenSince = time.tick());
  let [result, oldest] = [BOTTOM, oldestWidened];
  let rounds = 0;
  do {
    heap.oldestWidened = Infinity;
    if (interpreter.budget.isSpent || (rounds += 1) > MOST_WIDENINGS) loseTrack(interpreter, 'loop');
    else result = join(result, path.possibly(turn));
    oldest = Math.min(oldest, heap.oldestWidened);
  } while (heap.oldestWidened < since && path.isLive && !time.isLoading);
  Object.assign(heap, { widenSince, oldestWidened: oldest });
  return result;
}

/** Runs a turn for each element: one that must run where they are known, and otherwise may. Gives each turn's result. */
export function forEachItem(
  interpreter: Interpreter,
  { items, content }: Elements,
  turn: (item: Value, index?: number) => Value,
): Elements {
  const { path, frame, budget } = interpreter;
  const results: Value[] = [];
  for (const item of items?.slice(0, frame.isTest ? TURNS_IN_A_TEST : TURNS_IN_PRODUCTION) ?? []) {
    if (!path.isLive || budget.isSpent) break;
    results.push(turn(item, results.length));
  }
  if (items?.length === 0 && isExploring(interpreter)) path.possibly(() => turn(TOP));
  if (results.length === items?.length) return { items: results, content: joinAll(results) };
  const rest = items ? joinAll(items.slice(results.length)) : content;
  return { content: joinAll([...results, path.isLive ? toFixpoint(interpreter, () => turn(rest)) : BOTTOM]) };
}

/** The same for a list that the turns themselves may change, which then decides how many are left. */
export function forEachOfList(
  interpreter: Interpreter,
  list: HeapObject | undefined,
  elements: Elements,
  turn: (item: Value, index?: number) => Value,
): Elements {
  const { path } = interpreter;
  const shape = list?.state;
  const hasChanged = (): boolean => list?.state.items !== shape?.items || list?.state.content !== shape?.content;
  const results = forEachItem(interpreter, elements, (item, index) => (hasChanged() ? BOTTOM : turn(item, index)));
  if (!list || !hasChanged() || !path.isLive) return results;
  return {
    content: join(
      results.content,
      toFixpoint(interpreter, () => turn(widen(list.content))),
    ),
  };
}

export function runEach(interpreter: Interpreter, step: Extract<Ir, { is: 'each' }>, outer: Scope): void {
  const { path } = interpreter;
  const value = interpreter.evaluate(step.of, outer);
  if (!path.isLive) return;
  if (step.keys) note(interpreter, value, 'escapes', step.node);
  const list = step.keys ? { content: SOME_STRING } : iterate(interpreter, value, step.node);

  const turn = (item: Value): Value => {
    const scope = new Scope(outer.home, outer);
    const element = step.awaits ? awaited(interpreter, item) : item;
    if (step.target && path.isLive) bind(interpreter, step.target, element, scope, step.declares);
    return path.isLive ? path.within(Exit.Continue, () => interpreter.evaluate(step.body, scope)) : BOTTOM;
  };
  path.within(Exit.Break, () => forEachOfList(interpreter, step.keys ? undefined : onlyObject(value), list, turn));
}

/** The first turn must run if its test must hold. */
export function runRepeat(
  interpreter: Interpreter,
  { test, body, next, startsWithBody }: Extract<Ir, { is: 'repeat' }>,
  scope: Scope,
): void {
  const { path } = interpreter;
  const holds = (): boolean | undefined => !test || agreed(interpreter.evaluate(test, scope), isTruthy);
  const turn = (): boolean | undefined => {
    path.within(Exit.Continue, () => interpreter.evaluate(body, scope));
    if (next && path.isLive) interpreter.evaluate(next, scope);
    return path.isLive && holds();
  };
  path.within(Exit.Break, () => {
    let enters = startsWithBody ?? holds();
    if (enters && path.isLive) enters = turn();
    if ((enters !== false || isExploring(interpreter)) && path.isLive) toFixpoint(interpreter, () => (turn(), BOTTOM));
  });
}
