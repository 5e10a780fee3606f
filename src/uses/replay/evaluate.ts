import type { Entry, Step } from '../summary/steps';
import { bind, keyIn, loosen } from './bindings';
import { evaluateCall, evaluateItems, evaluateRead } from './calls';
import { makeClass } from './classes';
import { runBlock, runBranch, runEach, runRepeat, runSwitch, runTry } from './control';
import { makeFunction } from './functions';
import { contentOf } from './heap';
import type { Machine } from './machine';
import { copyMembers, write } from './members';
import { note, noteProbes, requirePresent } from './notes';
import { operate, textOf, truthOf, typeOf } from './operations';
import { Exit } from './path';
import { awaited } from './promises';
import type { Scope } from './scope';
import { choiceIn, forkByTag } from './tags';
import {
  agreed,
  ANYTHING,
  boolean,
  derived,
  isNullish,
  isTruthy,
  join,
  joinAll,
  NOTHING,
  scalar,
  UNDEFINED,
  without,
  type Held,
  type Thing,
} from './things';
import type ts from 'typescript';

/**
 * Replays one step of a summary with the values that the test has given. This and the functions for reads and calls
 * hold no closure, for which V8 would allocate a context at each of millions of calls.
 */
export function evaluate(machine: Machine, step: Step, scope: Scope): Held {
  const { path, heap } = machine;
  const { isTest } = scope.home;
  machine.budget.spend();
  switch (step.is) {
    case 'name': {
      const cell = scope.find(step.name);
      return cell ? contentOf(cell) : scope.home.outer(step.name, step.node);
    }
    case 'read':
      return evaluateRead(machine, step, scope);
    case 'call':
      return evaluateCall(machine, step, scope);
    case 'constant':
      return scalar(step.type, step.value, isTest ? step.node : undefined);
    case 'block':
      return runBlock(machine, step, scope);
    case 'assign': {
      const held = evaluate(machine, step.value, scope);
      if (path.isLive) bind(machine, step.target, held, scope, step.declares);
      return held;
    }
    case 'function':
      return makeFunction(machine, step.node, scope).held;
    case 'class':
      return makeClass(machine, step.node, scope);
    case 'object':
      return evaluateObject(machine, step.entries, step.node, scope);
    case 'list': {
      const { items, more } = evaluateItems(machine, step.items, scope);
      return heap.list(
        more ? undefined : items,
        joinAll(more ? [...items, more] : items),
        isTest ? step.node : undefined,
      ).held;
    }
    case 'element': {
      const element = heap.make('element', isTest ? step.node : undefined);
      const tag = evaluate(machine, step.tag, scope);
      heap.define(element, 'type', tag);
      heap.define(element, 'props', evaluate(machine, step.props, scope));
      return element.held;
    }
    case 'branch':
      return runBranch(machine, step, scope);
    case 'and':
    case 'or':
    case 'otherwise':
      return evaluateLogic(machine, step, scope);
    case 'operation':
      return operate(machine, step, evaluate(machine, step.left, scope), evaluate(machine, step.right, scope));
    case 'text':
      return textOf(evaluateItems(machine, step.parts, scope).items, isTest ? step.node : undefined);
    case 'loosen':
      return loosen(machine, evaluate(machine, step.of, scope), step);
    case 'await': {
      const held = evaluate(machine, step.of, scope);
      return path.isLive ? awaited(machine, held) : ANYTHING;
    }
    case 'not': {
      const held = evaluate(machine, step.of, scope);
      const truth = truthOf(machine, held, step.node);
      return derived(boolean(truth === undefined ? undefined : !truth), held);
    }
    case 'typeof': {
      const held = evaluate(machine, step.of, scope);
      note(machine, held, 'guards', step.node);
      return scalar('string', agreed(held, typeOf));
    }
    case 'delete':
      if (step.of.is === 'read') {
        const owner = evaluate(machine, step.of.of, scope);
        if (requirePresent(machine, owner, 'reads-through'))
          write(machine, owner, keyIn(machine, step.of.key, scope), UNDEFINED);
      }
      return boolean(true);
    case 'return':
    case 'throw': {
      const held = step.value ? evaluate(machine, step.value, scope) : UNDEFINED;
      if (!path.isLive) return held;
      if (step.is === 'throw') path.raise(held);
      else {
        machine.frame.returned = join(machine.frame.returned, held);
        path.leave(Exit.Return);
      }
      return held;
    }
    case 'break':
    case 'continue':
      path.leave(step.is === 'break' ? Exit.Break : Exit.Continue);
      break;
    case 'each':
      runEach(machine, step, scope);
      break;
    case 'repeat':
      runRepeat(machine, step, scope);
      break;
    case 'switch':
      runSwitch(machine, step, scope);
      break;
    case 'try':
      runTry(machine, step, scope);
      break;
  }
  return ANYTHING;
}

function evaluateObject(machine: Machine, entries: readonly Entry[], node: ts.Node, scope: Scope): Held {
  const { heap } = machine;
  const { isTest } = scope.home;
  const object = heap.make('object', isTest ? node : undefined);
  // Other modules may add to what a module makes while it loads.
  object.sealed = isTest || !heap.isLoading;
  for (const entry of entries) {
    const name = entry.key === undefined ? undefined : keyIn(machine, entry.key, scope);
    const held = evaluate(machine, entry.value, scope);
    if (entry.key === undefined) copyMembers(machine, object, held, entry.node);
    else if (name === undefined || name === '__proto__') object.sealed = false;
    else heap.define(object, name, held);
  }
  return object.held;
}

function evaluateLogic(machine: Machine, step: Extract<Step, { is: 'and' | 'or' | 'otherwise' }>, scope: Scope): Held {
  const left = evaluate(machine, step.left, scope);
  if (!machine.path.isLive) return ANYTHING;
  note(machine, left, step.is === 'otherwise' ? 'holds' : 'tests', step.node);
  if (step.is === 'otherwise') noteProbes(machine, left);
  const goesOn = (thing: Thing): boolean | undefined => {
    if (step.is === 'otherwise') return isNullish(thing);
    const truth = isTruthy(thing);
    return truth === undefined ? undefined : truth === (step.is === 'and');
  };
  const needsRight = agreed(left, goesOn);
  if (needsRight !== undefined) return needsRight ? evaluate(machine, step.right, scope) : left;
  const choice = step.is === 'otherwise' ? undefined : choiceIn(machine, step.left, scope, step.is === 'and');
  const right = forkByTag(
    machine,
    [(): Held => evaluate(machine, step.right, scope), (): Held => NOTHING],
    scope,
    choice,
  );
  // `unknown && false` is false either way, and `unknown || true` is true.
  const truth = agreed(right, isTruthy);
  if (
    step.is !== 'otherwise' &&
    truth === (step.is === 'or') &&
    right.things[0]?.kind === 'scalar' &&
    right.things[0].type === 'boolean'
  )
    return boolean(truth);
  return join(without(left, goesOn), right);
}
