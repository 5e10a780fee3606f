import type { Block, Step, Switch, Try } from '../summary/steps';
import { bind } from './bindings';
import { CaughtFailures } from './caught-failures';
import type { Machine } from './machine';
import { iterate } from './members';
import { note } from './notes';
import { equals, isSame, truthOf } from './operations';
import { Exit, Reach } from './path';
import { Scope } from './scope';
import { choiceIn, forkByTag } from './tags';
import { agreed, ANYTHING, isTruthy, joinAll, NOTHING, SOME_STRING, UNDEFINED, type Held, type Thing } from './things';

/** Turns of a loop over known elements that are replayed one by one. The rest are replayed as one. */
const TURNS_IN_PRODUCTION = 6;
const TURNS_IN_A_TEST = 2500;

export function runBlock(machine: Machine, { steps, names }: Block, outer: Scope): Held {
  const scope = names.length > 0 ? new Scope(outer.home, outer) : outer;
  for (const name of names) scope.cells.set(name, machine.heap.cell(ANYTHING));
  let result = UNDEFINED;
  for (const step of steps) {
    if (!machine.path.isLive) break;
    result = machine.evaluate(step, scope);
  }
  return result;
}

export function runBranch(machine: Machine, step: Extract<Step, { is: 'branch' }>, scope: Scope): Held {
  const truth = truthOf(machine, machine.evaluate(step.test, scope), step.node);
  if (!machine.path.isLive) return ANYTHING;
  if (truth !== undefined) return take(machine, truth ? step.then : step.otherwise, scope);
  // Bound, since a closure would cost every decided branch a context too.
  const { then, otherwise } = step;
  const ways = [take.bind(undefined, machine, then, scope), take.bind(undefined, machine, otherwise, scope)];
  return forkByTag(machine, ways, scope, choiceIn(machine, step.test, scope, true, step.node));
}

function take(machine: Machine, way: Step | undefined, scope: Scope): Held {
  return way ? machine.evaluate(way, scope) : UNDEFINED;
}

/** Runs a turn for each element: surely where they are known, and otherwise possibly. Gives each turn's result. */
export function forEachItem(
  machine: Machine,
  { items, content }: { items?: readonly Held[]; content: Held },
  turn: (item: Held, index?: number) => Held,
): { items?: Held[]; content: Held } {
  const { path, frame, budget } = machine;
  const results: Held[] = [];
  for (const item of items?.slice(0, frame.isTest ? TURNS_IN_A_TEST : TURNS_IN_PRODUCTION) ?? []) {
    if (!path.isLive || budget.isSpent) break;
    results.push(turn(item, results.length));
  }
  if (results.length === items?.length) return { items: results, content: joinAll(results) };
  const rest = items ? joinAll(items.slice(results.length)) : content;
  return { content: joinAll([...results, path.isLive ? path.possibly(() => turn(rest)) : NOTHING]) };
}

export function runEach(machine: Machine, step: Extract<Step, { is: 'each' }>, outer: Scope): void {
  const { path } = machine;
  const held = machine.evaluate(step.of, outer);
  if (!path.isLive) return;
  if (step.keys) note(machine, held, 'escapes', step.node);
  const list = step.keys ? { content: SOME_STRING } : iterate(machine, held, step.node);
  const turn = (item: Held): Held => {
    const scope = new Scope(outer.home, outer);
    if (step.target) bind(machine, step.target, item, scope, true);
    return path.within(Exit.Continue, () => machine.evaluate(step.body, scope));
  };
  path.within(Exit.Break, () => forEachItem(machine, list, turn));
}

/** The first turn is sure if its test is. One more stands for all the others. */
export function runRepeat(machine: Machine, { test, body, next }: Extract<Step, { is: 'repeat' }>, scope: Scope): void {
  const { path } = machine;
  const holds = (): boolean | undefined => !test || agreed(machine.evaluate(test, scope), isTruthy);
  const turn = (): Held => {
    path.within(Exit.Continue, () => machine.evaluate(body, scope));
    return next && path.isLive ? machine.evaluate(next, scope) : NOTHING;
  };
  path.within(Exit.Break, () => {
    let enters = holds();
    if (enters && path.isLive) {
      turn();
      enters = path.isLive && holds();
    }
    if (enters !== false && path.isLive && !machine.budget.isSpent) path.possibly(turn);
  });
}

export function runSwitch(machine: Machine, { of, cases }: Switch, scope: Scope): void {
  const { path } = machine;
  const held = machine.evaluate(of, scope);
  const fallback = cases.findIndex(({ test }) => !test);
  const starts: number[] = [];
  const tested: [index: number, value: Held][] = [];
  let isDecided = false;
  for (const [index, { test, node }] of cases.entries()) {
    if (!test || isDecided || !path.isLive) continue;
    const value = machine.evaluate(test, scope);
    tested.push([index, value]);
    const same = equals(machine, held, value, node, fallback !== -1);
    if (same !== false) starts.push(index);
    isDecided = same === true;
  }
  const otherwise = fallback === -1 ? cases.length : fallback;
  if (!isDecided) starts.push(otherwise);
  const runFrom = (start: number): Held => {
    for (const { body } of cases.slice(start)) if (path.isLive) machine.evaluate(body, scope);
    return NOTHING;
  };
  // Empty cases fall through to the same code.
  const isEmpty = (body: Step | undefined): boolean => body?.is === 'block' && body.steps.length === 0;
  const ways = starts.filter((start) => !isEmpty(cases[start]?.body) || !starts.includes(start + 1));
  const wayOf = (tag: Thing): number | undefined => {
    const start = startOf(tag, tested, otherwise);
    if (start === undefined || !starts.includes(start)) return undefined;
    let first = start;
    while (!ways.includes(first)) first += 1;
    return ways.indexOf(first);
  };
  if (!path.isLive) return;
  path.within(Exit.Break, () => {
    if (ways.length === 1) return runFrom(ways[0] ?? 0);
    const runs = ways.map((start) => () => runFrom(start));
    return forkByTag(machine, runs, scope, { tag: of, wayOf, subject: of.is === 'read' ? of.node : undefined });
  });
}

/** The case at which a value enters a `switch`, if that is known. */
function startOf(thing: Thing, tested: readonly [index: number, value: Held][], otherwise: number): number | undefined {
  for (const [index, value] of tested) {
    const same = agreed(value, (each) => isSame(thing, each));
    if (same !== false) return same && index;
  }
  return otherwise;
}

export function runTry(machine: Machine, step: Try, scope: Scope): void {
  const { path } = machine;
  const { reach, exits, since } = path;
  path.exits = 0;
  runGuarded(machine, step, scope);
  machine.part(CaughtFailures).reach(step.node, 'after');
  const [left, survives] = [path.exits, path.isLive];
  if (step.last) {
    // `finally` runs whichever way the rest has ended.
    path.resume(reach, 0, since, left & (Exit.Doubt | Exit.Wait), true);
    machine.evaluate(step.last, scope);
  }
  path.resume(reach, exits, since, left | path.exits, survives && path.isLive);
}

function runGuarded(machine: Machine, { node, body, handler }: Try, outer: Scope): void {
  const { path, frame } = machine;
  if (!handler) return void machine.evaluate(body, outer);
  const { reach, since, thrown } = path;
  path.thrown = NOTHING;
  const run = (): Held => machine.evaluate(body, outer);
  if (handler.rethrows) path.under(path.catcher, run, path.trying);
  else path.under(frame.isTest ? 'test' : 'code', run, node);
  const error = path.thrown;
  const [left, completes, throws] = [path.exits & ~Exit.Throw, path.isLive, (path.exits & Exit.Throw) !== 0];
  path.thrown = thrown;
  if (!throws) return;
  machine.part(CaughtFailures).reach(node, 'catch');
  const handle = (): Held => {
    const scope = new Scope(outer.home, outer);
    if (handler.target) bind(machine, handler.target, error === NOTHING ? ANYTHING : error, scope, true);
    return machine.evaluate(handler.body, scope);
  };
  path.resume(reach, 0, since, left, true);
  if (completes) path.possibly(handle);
  else handle();
  if (left && path.reach === Reach.Sure) path.reach = Reach.Possible;
}
