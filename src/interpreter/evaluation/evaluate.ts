import ts from '#typescript';
import { isAccess, unwrap } from '../../syntax/expressions';
import { type Interpreter, isExploring } from '../interpreter';
import type { Entry, Ir } from '../ir/nodes';
import {
  agreed,
  boolean,
  derived,
  isNullish,
  isTruthy,
  join,
  joinAll,
  scalar,
  UNDEFINED,
  without,
} from '../state/lattice';
import { Exit } from '../state/path';
import type { Scope } from '../state/scope';
import { BOTTOM, SEALED, TOP, type Atom, type Value } from '../state/values';
import { bind, keyIn, loosen } from './bindings';
import { evaluateCall, evaluateItems, evaluateRead } from './calls';
import { makeClass } from './classes';
import { runBlock, runBranch, runSwitch, runTry } from './control';
import { convert, share } from './escapes';
import { makeFunction } from './functions';
import { runEach, runRepeat } from './loops';
import { blur, copyMembers, defineMember, remove } from './members';
import { note, noteProbes } from './notes';
import { operate, textOf, truthOf, typeOf } from './operations';
import { awaited } from './promises';
import { choiceIn, forkByTag } from './tags';

/**
 * Interprets one step of the IR with the values that the test has given. This and the functions for reads and calls
 * hold no closure, for which V8 would allocate a context at each of millions of calls.
 */
export function evaluate(interpreter: Interpreter, step: Ir, scope: Scope): Value {
  const { path, heap } = interpreter;
  const { isTest } = scope.home;
  interpreter.budget.spend();
  switch (step.is) {
    case 'name':
      return scope.lookUp(step.name, interpreter.time) ?? scope.home.outer(step.name, step.node);
    case 'read':
      return evaluateRead(interpreter, step, scope);
    case 'call':
      return evaluateCall(interpreter, step, scope);
    case 'constant':
      return scalar(step.type, step.value, isTest ? step.node : undefined);
    case 'block':
      return runBlock(interpreter, step, scope);
    case 'assign': {
      const value = evaluate(interpreter, step.value, scope);
      if (path.isLive) bind(interpreter, step.target, value, scope, step.declares);
      return value;
    }
    case 'function':
      return makeFunction(interpreter, step.node, scope);
    case 'class':
      return makeClass(interpreter, step.node, scope);
    case 'object':
      return evaluateObject(interpreter, step.entries, step.node, scope);
    case 'list': {
      const { items, more } = evaluateItems(interpreter, step.items, scope);
      return heap.list(
        more ? undefined : items,
        joinAll(more ? [...items, more] : items),
        isTest ? step.node : undefined,
      ).value;
    }
    case 'element': {
      const element = heap.make('element', isTest ? step.node : undefined);
      element.code = step.node;
      const tag = evaluate(interpreter, step.tag, scope);
      heap.define(element, 'type', tag);
      heap.define(element, 'props', evaluate(interpreter, step.props, scope));
      return element.value;
    }
    case 'branch':
      return runBranch(interpreter, step, scope);
    case 'and':
    case 'or':
    case 'otherwise':
      return evaluateLogic(interpreter, step, scope);
    case 'operation':
      return operate(
        interpreter,
        step,
        evaluate(interpreter, step.left, scope),
        evaluate(interpreter, step.right, scope),
      );
    case 'text': {
      const { items } = evaluateItems(interpreter, step.parts, scope);
      for (const item of items) convert(interpreter, item, step.node);
      return textOf(items, isTest ? step.node : undefined);
    }
    case 'loosen':
      return loosen(interpreter, evaluate(interpreter, step.of, scope), step);
    case 'await': {
      const value = evaluate(interpreter, step.of, scope);
      return path.isLive ? awaited(interpreter, value) : TOP;
    }
    case 'yield':
      share(interpreter, [evaluate(interpreter, step.of, scope)], step.node);
      return TOP;
    case 'opaque':
      return heap.opaque();
    case 'not': {
      const value = evaluate(interpreter, step.of, scope);
      const truth = truthOf(interpreter, value, step.node);
      return derived(boolean(truth === undefined ? undefined : !truth), value);
    }
    case 'typeof': {
      const value = evaluate(interpreter, step.of, scope);
      note(interpreter, value, 'guards', step.node);
      return scalar('string', agreed(value, typeOf));
    }
    case 'delete':
      if (step.of.is === 'read')
        remove(
          interpreter,
          evaluate(interpreter, step.of.of, scope),
          keyIn(interpreter, step.of.key, scope),
          step.node,
        );
      return boolean(true);
    case 'return':
    case 'throw': {
      const value = step.value ? evaluate(interpreter, step.value, scope) : UNDEFINED;
      if (!path.isLive) return value;
      if (step.is === 'throw') path.raise(value);
      else {
        interpreter.frame.returned = join(interpreter.frame.returned, value);
        path.leave(Exit.Return);
      }
      return value;
    }
    case 'jump':
      path.leave(step.exit);
      break;
    case 'labelled':
      path.within(step.exit, evaluate.bind(undefined, interpreter, step.body, scope));
      break;
    case 'each':
      runEach(interpreter, step, scope);
      break;
    case 'repeat':
      runRepeat(interpreter, step, scope);
      break;
    case 'switch':
      runSwitch(interpreter, step, scope);
      break;
    case 'try':
      runTry(interpreter, step, scope);
      break;
  }
  return TOP;
}

/** Whether a member's key is written as one of the language's own symbols, which no name can equal. */
function isSymbol(member: ts.Node): boolean {
  const { name } = member as ts.NamedDeclaration;
  const key = name && ts.isComputedPropertyName(name) ? unwrap(name.expression) : undefined;
  return key !== undefined && isAccess(key) && ts.isIdentifier(key.expression) && key.expression.text === 'Symbol';
}

function evaluateObject(interpreter: Interpreter, entries: readonly Entry[], node: ts.Node, scope: Scope): Value {
  const { heap } = interpreter;
  const { isTest } = scope.home;
  // Other modules may add to what a module makes while it loads.
  const object = heap.shaped(
    'object',
    isTest ? node : undefined,
    isTest || !interpreter.time.isLoading ? SEALED : undefined,
  );
  for (const entry of entries) {
    const name = entry.key === undefined ? undefined : keyIn(interpreter, entry.key, scope);
    const value = evaluate(interpreter, entry.value, scope);
    if (entry.key === undefined) copyMembers(interpreter, object, value, entry.node);
    else {
      // A key that is not known may be one of those before it.
      if (name === undefined && !isSymbol(entry.node)) blur(interpreter, object, value);
      defineMember(interpreter, object, name, value, entry.node);
    }
  }
  return object.value;
}

function evaluateLogic(
  interpreter: Interpreter,
  step: Extract<Ir, { is: 'and' | 'or' | 'otherwise' }>,
  scope: Scope,
): Value {
  const left = evaluate(interpreter, step.left, scope);
  if (!interpreter.path.isLive) return TOP;
  note(interpreter, left, step.is === 'otherwise' ? 'holds' : 'tests', step.node);
  if (step.is === 'otherwise') noteProbes(interpreter, left);
  const goesOn = (atom: Atom): boolean | undefined => {
    if (step.is === 'otherwise') return isNullish(atom);
    const truth = isTruthy(atom);
    return truth === undefined ? undefined : truth === (step.is === 'and');
  };
  const needsRight = agreed(left, goesOn);
  if (needsRight !== undefined && !isExploring(interpreter))
    return needsRight ? evaluate(interpreter, step.right, scope) : left;
  const choice = step.is === 'otherwise' ? undefined : choiceIn(interpreter, step.left, scope, step.is === 'and');
  const right = forkByTag(
    interpreter,
    [(): Value => evaluate(interpreter, step.right, scope), (): Value => BOTTOM],
    scope,
    choice,
  );
  // `unknown && false` is false either way, and `unknown || true` is true.
  const truth = agreed(right, isTruthy);
  if (
    step.is !== 'otherwise' &&
    truth === (step.is === 'or') &&
    right.atoms[0]?.kind === 'scalar' &&
    right.atoms[0].type === 'boolean'
  )
    return boolean(truth);
  return join(without(left, goesOn), right);
}
