import type { Interpreter } from '../interpreter';
import type { Ir, Part, Target } from '../ir/nodes';
import { agreed, isUntyped, join, loosened, nameIn, UNDEFINED, without } from '../state/lattice';
import type { Scope } from '../state/scope';
import { TOP, widen, type Atom, type Value } from '../state/values';
import { copyMembers, iterate, read, write } from './members';
import { note } from './notes';

export function keyIn(interpreter: Interpreter, key: string | Ir, scope: Scope): string | undefined {
  if (typeof key === 'string') return key;
  return nameIn(interpreter.evaluate(key, scope));
}

export function loosen(interpreter: Interpreter, value: Value, step: { node: Part['node'] }): Value {
  if (interpreter.frame.isTest || value.loose || value.atoms.length === 0) return value;
  note(interpreter, value, 'escapes', step.node);
  return loosened(value);
}

function isUndefined(atom: Atom): boolean | undefined {
  return isUntyped(atom) ? undefined : atom.kind === 'scalar' && atom.type === 'undefined';
}

export function bindPart(interpreter: Interpreter, part: Part, given: Value, scope: Scope, declares: boolean): void {
  const { fallback } = part;
  let value = part.loosens ? loosen(interpreter, given, part) : given;
  const isMissing = fallback && agreed(value, isUndefined);
  if (fallback && isMissing) value = interpreter.evaluate(fallback, scope);
  else if (fallback && isMissing === undefined)
    value = join(
      without(value, isUndefined),
      interpreter.path.possibly(() => interpreter.evaluate(fallback, scope)),
    );
  bind(interpreter, part.target, value, scope, declares);
}

/** Puts a value in a variable or member, or takes it apart for a pattern. */
export function bind(interpreter: Interpreter, target: Target, value: Value, scope: Scope, declares: boolean): void {
  const { heap } = interpreter;
  if (target.is === 'name') {
    const cell = declares ? scope.cells.get(target.name) : scope.find(target.name);
    if (cell && declares) heap.initialise(cell, value);
    else if (cell) heap.write(cell, value);
    else if (declares) scope.cells.set(target.name, heap.cell(value));
    else write(interpreter, scope.home.outer('globalThis', target.node), target.name, value, target.node);
    return;
  }
  if (target.is === 'read') {
    const owner = interpreter.evaluate(target.of, scope);
    return write(interpreter, owner, keyIn(interpreter, target.key, scope), value, target.node);
  }
  const list = target.iterates ? iterate(interpreter, value, target.node) : undefined;
  for (const part of target.parts) {
    let taken: Value;
    if (list && part.key === undefined) taken = heap.list(undefined, list.content).value;
    else if (list) taken = list.items ? (list.items[Number(part.key)] ?? UNDEFINED) : widen(list.content);
    else if (part.key !== undefined) taken = read(interpreter, value, keyIn(interpreter, part.key, scope), part.node);
    else {
      const rest = heap.make('object');
      copyMembers(interpreter, rest, value, part.node);
      for (const { key } of target.parts) if (typeof key === 'string') heap.forget(rest, key);
      taken = rest.value;
    }
    bindPart(interpreter, part, interpreter.path.isLive ? taken : TOP, scope, declares);
  }
}
