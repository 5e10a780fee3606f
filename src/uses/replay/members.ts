import type ts from 'typescript';
import { apiMember } from '../../libraries';
import { findMember, isSealed } from './heap';
import type { Machine } from './machine';
import { note, noteNeed, noteThing, requirePresent } from './notes';
import {
  Cell,
  ANYTHING,
  derived,
  Entity,
  entitiesIn,
  gapIn,
  isNullish,
  join,
  NOTHING,
  only,
  opened,
  scalar,
  SOME_NUMBER,
  UNDEFINED,
  type Held,
  type Thing,
} from './things';

/** Members that the language gives to each kind of thing. Those of newer runtimes than this one are added by name. */
const BUILT_IN: Readonly<Record<string, object | undefined>> = {
  string: String.prototype,
  number: Number.prototype,
  bigint: BigInt.prototype,
  boolean: Boolean.prototype,
  list: Array.prototype,
  promise: Promise.prototype,
  function: Function.prototype,
  object: Object.prototype,
};

const INDEX = /^\d+$/;

/** The member of a foreign thing, which is the same each time, so that a stub on it is found again. */
export function foreignMember(owner: Entity, name: string): Entity {
  // Jasmine reaches a spy's methods through this.
  if (name === 'and' && owner.path === undefined) return owner;
  // An automatic mock's instances share their methods with its prototype.
  const home = owner.isDouble && owner.parent?.isDouble ? owner.parent : owner;
  const member = new Entity('foreign', home.born);
  member.isDouble = owner.isDouble;
  member.api = owner.api && apiMember(owner.api, name);
  const { path } = owner;
  if (path !== undefined) member.path = path === '' || path.endsWith(':') ? path + name : `${path}.${name}`;
  home.put(name, new Cell(member.held, home.born));
  return member;
}

/** A member's value, with nothing noted and no getter run; undefined if the thing surely lacks it. */
export function peek(thing: Thing, name: string): Held | undefined {
  if (thing.kind === 'scalar') {
    if (thing.type === 'string' && name === 'length')
      return typeof thing.value === 'string' ? scalar('number', thing.value.length) : SOME_NUMBER;
    return name in (BUILT_IN[thing.type] ?? {}) || (thing.type === 'string' && INDEX.test(name)) ? ANYTHING : undefined;
  }
  const found = findMember(thing, name);
  if (found) return found;
  if (thing.kind === 'list') {
    if (name === 'length') return thing.items ? scalar('number', thing.items.length) : SOME_NUMBER;
    if (INDEX.test(name)) return thing.items ? (thing.items[Number(name)] ?? UNDEFINED) : opened(thing.content);
  }
  let last = thing;
  while (last.parent && last.kind !== 'foreign') last = last.parent;
  if (last.kind === 'foreign' && (last === thing || last.path !== undefined || last.isDouble))
    return foreignMember(last, name).held;
  const builtIn = BUILT_IN[thing.kind];
  if (!builtIn || name in builtIn) return ANYTHING;
  return thing.kind === 'list' || thing.kind === 'promise' || isSealed(thing) ? undefined : ANYTHING;
}

export function readThing(machine: Machine, thing: Thing, owner: Held, name: string, at: ts.Node): Held {
  const found = peek(thing, name);
  // A mock function has members of its framework's, but none of an original's.
  const lacks = !found || (thing.kind === 'function' && found === ANYTHING && !(name in Function.prototype));
  noteThing(machine, thing, owner, 'reads', at, lacks, name);
  if (found) {
    const getter = found.things[0]?.kind === 'getter';
    const held = getter
      ? machine.call(found, { node: at, given: [], self: thing.kind === 'scalar' ? owner : thing.held })
      : found;
    note(machine, held, 'holds', at);
    return held;
  }
  if (thing.kind !== 'object' && thing.kind !== 'function') return ANYTHING;
  if (!thing.origin) return UNDEFINED;
  const gap = { owner: thing.origin, mock: thing.mock, name, at };
  if (thing.refusesGaps) {
    noteNeed(machine, gap, 'reads', only(owner) === thing);
    return ANYTHING;
  }
  return gapIn(gap);
}

/** Without a name, any of the owner's members. */
export function read(machine: Machine, owner: Held, name: string | undefined, at: ts.Node): Held {
  if (!requirePresent(machine, owner, 'reads-through')) return ANYTHING;
  let result = owner.open ? ANYTHING : NOTHING;
  for (const thing of owner.things) {
    if (isNullish(thing)) continue;
    if (name !== undefined) result = join(result, readThing(machine, thing, owner, name, at));
    else {
      noteThing(machine, thing, owner, thing.kind === 'list' ? 'holds' : 'escapes', at);
      result = join(result, thing.kind === 'list' ? opened(thing.content) : ANYTHING);
    }
  }
  return derived(result === NOTHING ? ANYTHING : result, owner);
}

export function write(machine: Machine, owner: Held, name: string | undefined, held: Held): void {
  const { heap } = machine;
  if (!requirePresent(machine, owner, 'reads-through')) return;
  for (const entity of entitiesIn(owner)) {
    if (entity.kind === 'list') {
      entity.items = undefined;
      entity.content = join(entity.content, name === 'length' ? NOTHING : held);
    } else if (name === undefined || name === '__proto__') entity.unsettled = true;
    else if (findMember(entity, name)?.things[0]?.kind === 'getter') entity.unsettled = true;
    else heap.set(entity, name, held, only(owner) === entity);
  }
}

/** The own member of an object that test code gives to a framework. */
export function option(owner: Held | undefined, name: string): Held | undefined {
  const [entity] = entitiesIn(owner);
  return entity?.kind === 'object' ? findMember(entity, name) : undefined;
}

/** Copies the members of one value to a thing, as a spread or `Object.assign` does. */
export function copyMembers(machine: Machine, target: Entity, source: Held, at: ts.Node): void {
  const { heap } = machine;
  note(machine, source, 'escapes', at);
  const single = only(source);
  const blur = (): void => {
    target.sealed = false;
    for (const cell of target.members.values()) heap.write(cell, ANYTHING, false);
  };
  if (source.open) blur();
  for (const entity of entitiesIn(source)) {
    if (!entity.sealed || entity.unsettled) blur();
    // The members of a module or of something foreign cannot be listed, so they are looked up when asked for.
    const isUnlisted = (each?: Entity): boolean =>
      each?.kind === 'foreign' || (each?.kind === 'object' && each.lookUp !== undefined);
    const inherited = [entity, entity.parent].find(isUnlisted);
    if (entity.mock && entity.parent) copyMembers(machine, target, entity.parent.held, at);
    if (inherited && single && !target.parent && inherited !== target && !descendsFrom(inherited, target))
      target.parent = inherited;
    if (entity.kind === 'foreign') continue;
    for (const name of [...entity.members.keys()]) {
      const held = findMember(entity, name) ?? ANYTHING;
      heap.set(target, name, derived(held.things[0]?.kind === 'getter' ? ANYTHING : held, source), single === entity);
    }
  }
}

export function descendsFrom(start: Entity, ancestor: Entity): boolean {
  for (let each = start.parent; each; each = each.parent) if (each === ancestor) return true;
  return false;
}

/** What a loop over a value yields: each element if they are known, else any of them. */
export function iterate(machine: Machine, held: Held, at: ts.Node): { items?: readonly Held[]; content: Held } {
  if (!requirePresent(machine, held, 'reads-through')) return { content: ANYTHING };
  const cannot = (thing: Thing): boolean =>
    thing.kind === 'scalar'
      ? thing.type !== 'string' && !isNullish(thing)
      : thing.kind === 'promise' || ((thing.kind === 'object' || thing.kind === 'function') && isSealed(thing));
  note(machine, held, 'iterates', at, cannot);
  let content = held.open ? ANYTHING : NOTHING;
  for (const thing of held.things) content = join(content, thing.kind === 'list' ? thing.content : ANYTHING);
  const list = only(held);
  const items = list?.kind === 'list' ? list.items?.map((item) => derived(item, held)) : undefined;
  return { items, content: derived(items ? content : opened(content), held) };
}
