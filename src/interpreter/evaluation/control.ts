import { type Interpreter, isExploring } from '../interpreter';
import type { Block, Ir, Switch, Try } from '../ir/nodes';
import { agreed, UNDEFINED } from '../state/lattice';
import { Exit, Reach } from '../state/path';
import { Scope } from '../state/scope';
import { BOTTOM, TOP, type Atom, type Value } from '../state/values';
import { bind } from './bindings';
import { equals, isSame, truthOf } from './operations';
import { choiceIn, forkByTag } from './tags';

export function runBlock(interpreter: Interpreter, { steps, names }: Block, outer: Scope): Value {
  const scope = names.length > 0 ? new Scope(outer.home, outer) : outer;
  for (const name of names) scope.cells.set(name, interpreter.heap.cell(TOP));
  let result = UNDEFINED;
  for (const step of steps) {
    if (!interpreter.path.isLive) break;
    result = interpreter.evaluate(step, scope);
  }
  return result;
}

export function runBranch(interpreter: Interpreter, step: Extract<Ir, { is: 'branch' }>, scope: Scope): Value {
  const truth = truthOf(interpreter, interpreter.evaluate(step.test, scope), step.node);
  if (!interpreter.path.isLive) return TOP;
  if (truth !== undefined && !isExploring(interpreter))
    return take(interpreter, truth ? step.then : step.otherwise, scope);
  // Bound, since a closure would cost every decided branch a context too.
  const { then, otherwise } = step;
  const ways = [take.bind(undefined, interpreter, then, scope), take.bind(undefined, interpreter, otherwise, scope)];
  return forkByTag(interpreter, ways, scope, choiceIn(interpreter, step.test, scope, true, step.node));
}

function take(interpreter: Interpreter, way: Ir | undefined, scope: Scope): Value {
  return way ? interpreter.evaluate(way, scope) : UNDEFINED;
}

export function runSwitch(interpreter: Interpreter, { of, cases }: Switch, scope: Scope): void {
  const { path } = interpreter;
  const subject = interpreter.evaluate(of, scope);
  const fallback = cases.findIndex(({ test }) => !test);
  const starts: number[] = [];
  const tested: [index: number, value: Value][] = [];
  let isDecided = false;
  for (const [index, { test, node }] of cases.entries()) {
    if (!test || isDecided || !path.isLive) continue;
    const value = interpreter.evaluate(test, scope);
    tested.push([index, value]);
    const same = isExploring(interpreter) ? undefined : equals(interpreter, subject, value, node, fallback !== -1);
    if (same !== false) starts.push(index);
    isDecided = same === true;
  }
  const otherwise = fallback === -1 ? cases.length : fallback;
  if (!isDecided) starts.push(otherwise);
  const runFrom = (start: number): Value => {
    for (const { body } of cases.slice(start)) if (path.isLive) interpreter.evaluate(body, scope);
    return BOTTOM;
  };
  // Empty cases fall through to the same code.
  const isEmpty = (body: Ir | undefined): boolean => body?.is === 'block' && body.steps.length === 0;
  const ways = starts.filter((start) => !isEmpty(cases[start]?.body) || !starts.includes(start + 1));
  const wayOf = (tag: Atom): number | undefined => {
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
    return forkByTag(interpreter, runs, scope, { tag: of, wayOf, subject: of.is === 'read' ? of.node : undefined });
  });
}

/** The case at which a value enters a `switch`, if that is known. */
function startOf(atom: Atom, tested: readonly [index: number, value: Value][], otherwise: number): number | undefined {
  for (const [index, value] of tested) {
    const same = agreed(value, (each) => isSame(atom, each));
    if (same !== false) return same && index;
  }
  return otherwise;
}

export function runTry(interpreter: Interpreter, step: Try, scope: Scope): void {
  const { path } = interpreter;
  const { reach, exits, since } = path;
  path.exits = 0;
  runGuarded(interpreter, step, scope);
  const [left, survives] = [path.exits, path.isLive];
  if (step.last) {
    // `finally` runs whichever way the rest has ended.
    path.resume(reach, 0, since, left & (Exit.Doubt | Exit.Wait), true);
    interpreter.evaluate(step.last, scope);
  }
  path.resume(reach, exits, since, left | path.exits, survives && path.isLive);
}

function runGuarded(interpreter: Interpreter, { body, handler }: Try, outer: Scope): void {
  const { path, frame } = interpreter;
  if (!handler) return void interpreter.evaluate(body, outer);
  const { reach, since, thrown } = path;
  path.thrown = BOTTOM;
  const { obstacle } = interpreter.run;
  const run = (): Value => interpreter.evaluate(body, outer);
  if (handler.rethrows === 'not-at-the-end') {
    path.under(frame.isTest ? 'test' : 'code', run);
    interpreter.run.obstacle = obstacle;
  } else
    path.under(
      handler.rethrows === 'sometimes' && (path.catcher ?? 'runner') === 'runner' ? 'partial' : path.catcher,
      run,
    );
  const error = path.thrown;
  const [left, completes, throws] = [path.exits & ~Exit.Throw, path.isLive, (path.exits & Exit.Throw) !== 0];
  path.thrown = thrown;
  if (!throws && !isExploring(interpreter)) return;
  const handle = (): Value => {
    const scope = new Scope(outer.home, outer);
    if (handler.target) bind(interpreter, handler.target, error === BOTTOM ? TOP : error, scope, true);
    return interpreter.evaluate(handler.body, scope);
  };
  path.resume(reach, 0, since, left, true);
  if (completes) path.possibly(handle);
  else handle();
  if (left && path.reach === Reach.Must) path.reach = Reach.May;
}
