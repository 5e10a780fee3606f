import type { Part, Step, Target } from '../summary/steps';
import type { Machine } from './machine';
import { copyMembers, iterate, read, write } from './members';
import { note } from './notes';
import type { Scope } from './scope';
import {
  agreed,
  ANYTHING,
  join,
  literalIn,
  loosened,
  opened,
  UNDEFINED,
  without,
  type Held,
  type Thing,
} from './things';

export function keyIn(machine: Machine, key: string | Step, scope: Scope): string | undefined {
  if (typeof key === 'string') return key;
  const literal = literalIn(machine.evaluate(key, scope));
  return literal === undefined ? undefined : String(literal);
}

export function loosen(machine: Machine, held: Held, step: { node: Part['node'] }): Held {
  if (!machine.isThorough || machine.frame.isTest || held.loose || held.things.length === 0) return held;
  note(machine, held, 'escapes', step.node);
  return loosened(held);
}

function isUndefined(thing: Thing): boolean | undefined {
  return thing.kind === 'foreign' && !thing.exists ? undefined : thing.kind === 'scalar' && thing.type === 'undefined';
}

export function bindPart(machine: Machine, part: Part, given: Held, scope: Scope, declares: boolean): void {
  const { fallback } = part;
  let held = part.loosens ? loosen(machine, given, part) : given;
  const isMissing = fallback && agreed(held, isUndefined);
  if (fallback && isMissing) held = machine.evaluate(fallback, scope);
  else if (fallback && isMissing === undefined)
    held = join(
      without(held, isUndefined),
      machine.path.possibly(() => machine.evaluate(fallback, scope)),
    );
  bind(machine, part.target, held, scope, declares);
}

/** Puts a value in a variable or member, or takes it apart for a pattern. */
export function bind(machine: Machine, target: Target, held: Held, scope: Scope, declares: boolean): void {
  const { heap } = machine;
  if (target.is === 'name') {
    const cell = declares ? scope.cells.get(target.name) : scope.find(target.name);
    if (cell && declares) cell.held = held;
    else if (cell) heap.write(cell, held);
    else if (declares) scope.cells.set(target.name, heap.cell(held));
    return;
  }
  if (target.is === 'read') {
    const owner = machine.evaluate(target.of, scope);
    return write(machine, owner, keyIn(machine, target.key, scope), held);
  }
  const list = target.iterates ? iterate(machine, held, target.node) : undefined;
  for (const part of target.parts) {
    let value: Held;
    if (list && part.key === undefined) value = heap.list(undefined, list.content).held;
    else if (list) value = list.items ? (list.items[Number(part.key)] ?? UNDEFINED) : opened(list.content);
    else if (part.key !== undefined) value = read(machine, held, keyIn(machine, part.key, scope), part.node);
    else {
      const rest = heap.make('object');
      copyMembers(machine, rest, held, part.node);
      for (const { key } of target.parts) if (typeof key === 'string') rest.remove(key);
      value = rest.held;
    }
    bindPart(machine, part, machine.path.isLive ? value : ANYTHING, scope, declares);
  }
}
