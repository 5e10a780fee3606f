import type ts from 'typescript';
import type { Interpreter } from '../interpreter';
import { ANY_MEMBER } from '../ledger';
import {
  derived,
  gapIn,
  isNullish,
  join,
  joinAll,
  loosened,
  objectsIn,
  only,
  onlyObject,
  UNDEFINED,
  without,
} from '../state/lattice';
import { findMember, inheritsFrom, isSealed, ownMember, ownMembers, peek } from '../state/lookup';
import { Exposure } from '../state/timeline';
import { BOTTOM, holding, TOP, widen, type Atom, type HeapObject, type Value } from '../state/values';
import { share, store } from './escapes';
import { note, noteAtom, noteNeed, requirePresent } from './notes';

const isAccessor = ({ kind }: Atom): boolean => kind === 'accessor';

/** The value of a member, for which a getter may have to run. */
function valueOf(interpreter: Interpreter, found: Value, self: Value, at: ts.Node): Value {
  return found.atoms.some(isAccessor) ? throughGetters(interpreter, found, self, at) : found;
}

function throughGetters(interpreter: Interpreter, found: Value, self: Value, at: ts.Node): Value {
  const getters = found.atoms.filter(isAccessor);
  const get = (getter: Value): Value => interpreter.call(getter, { node: at, given: [], self });
  if (only(found)) return get(found);
  const others = without(found, isAccessor);
  return join(
    others,
    interpreter.path.possibly(() => get(holding(...getters))),
  );
}

export function readAtom(interpreter: Interpreter, atom: Atom, owner: Value, name: string, at: ts.Node): Value {
  const found = peek(atom, name);
  // A mock function has members of its framework's, but none of an original's.
  const lacks = !found || (atom.kind === 'function' && found === TOP && !(name in Function.prototype));
  noteAtom(interpreter, atom, owner, 'reads', at, lacks, name);
  if (found) {
    const value = valueOf(interpreter, found, atom.kind === 'scalar' ? owner : atom.value, at);
    note(interpreter, value, 'holds', at);
    return value;
  }
  if (atom.kind !== 'object' && atom.kind !== 'function') return TOP;
  if (!atom.origin) return UNDEFINED;
  const gap = { owner: atom.origin, mock: atom.mock, name, at };
  if (atom.refusesGaps) {
    noteNeed(interpreter, gap, 'reads', only(owner) === atom);
    return TOP;
  }
  return gapIn(gap);
}

/** What a key that is not known may pick. */
function readAny(interpreter: Interpreter, atom: Atom, owner: Value, at: ts.Node): Value {
  noteAtom(interpreter, atom, owner, atom.kind === 'list' ? 'holds' : 'escapes', at, false, ANY_MEMBER);
  if (atom.kind === 'scalar') return TOP;
  if (atom.kind === 'list') return widen(atom.content);
  const members = joinAll(ownMembers(atom).map(([, value]) => value));
  const hasMore = atom.parent ?? atom.lookUp ?? (atom.hidesCode || members.atoms.some(isAccessor));
  if (hasMore) share(interpreter, [atom.value], at);
  note(interpreter, members, 'escapes', at);
  // One member is not to be judged by what the code does with another.
  return hasMore || members === BOTTOM ? TOP : loosened(widen(members));
}

/** Without a name, any of the owner's members. */
export function read(interpreter: Interpreter, owner: Value, name: string | undefined, at: ts.Node): Value {
  if (!requirePresent(interpreter, owner, 'reads-through')) return TOP;
  const single = only(owner);
  let result = owner.isTop ? TOP : BOTTOM;
  for (const atom of owner.atoms) {
    if (isNullish(atom)) continue;
    if (name === undefined) result = join(result, readAny(interpreter, atom, owner, at));
    else if (single || atom.kind === 'scalar' || !hasAccessor(atom, name))
      result = join(result, readAtom(interpreter, atom, owner, name, at));
    else result = join(result, readPossibly(interpreter, atom, owner, name, at));
  }
  return derived(result === BOTTOM ? TOP : result, owner);
}

function hasAccessor(object: HeapObject, name: string): boolean {
  return findMember(object, name)?.atoms.some(isAccessor) ?? false;
}

function readPossibly(interpreter: Interpreter, atom: Atom, owner: Value, name: string, at: ts.Node): Value {
  return interpreter.path.possibly(() => readAtom(interpreter, atom, owner, name, at));
}

/** Gives an object that is being made a member. A getter and a setter of one name are one member. */
export function defineMember(
  interpreter: Interpreter,
  owner: HeapObject,
  name: string | undefined,
  value: Value,
  at: ts.Node,
): void {
  const { heap } = interpreter;
  if (name === undefined || name === '__proto__') {
    owner.change({ sealed: false });
    return share(interpreter, [value], at);
  }
  const added = onlyObject(value);
  const earlier = added?.kind === 'accessor' ? onlyObject(ownMember(owner, name)) : undefined;
  if (!added || earlier?.kind !== 'accessor') return heap.define(owner, name, value);
  const [getter, setter] = added.setter ? [earlier, added] : [added, earlier];
  heap.define(owner, name, heap.accessor(getter.run, setter.setter));
}

/** Puts a value in place of a member, whatever that was, as `Object.defineProperty` and a stub do. */
export function replace(
  interpreter: Interpreter,
  owner: Value,
  name: string | undefined,
  value: Value,
  at: ts.Node,
): void {
  writeEach(interpreter, owner, name, value, at, (object, key, certain) =>
    interpreter.heap.set(object, key, value, certain),
  );
}

/** An assignment, which runs a setter. */
export function write(
  interpreter: Interpreter,
  owner: Value,
  name: string | undefined,
  value: Value,
  at: ts.Node,
): void {
  if (!requirePresent(interpreter, owner, 'reads-through')) return;
  writeEach(interpreter, owner, name, value, at, (object, key, certain) =>
    assign(interpreter, object, key, value, certain, at),
  );
}

function assign(
  interpreter: Interpreter,
  object: HeapObject,
  name: string,
  value: Value,
  certain: boolean,
  at: ts.Node,
): void {
  // What an own data member holds makes no difference, and to read it would make the test depend on that.
  const own = object.cells.get(name)?.current;
  const isData = own?.presence === 'yes' && !own.value.atoms.some(isAccessor);
  if (isData) return interpreter.heap.set(object, name, value, certain);
  const found = findMember(object, name);
  const accessors = objectsIn(found).filter(isAccessor);
  const isSure = certain && found !== undefined && only(found) !== undefined;
  for (const { setter } of accessors) {
    const set = (): Value =>
      setter ? interpreter.call(setter, { node: at, given: [value], self: object.value }) : BOTTOM;
    if (isSure) set();
    else interpreter.path.possibly(set);
  }
  if (accessors.length === 0 || !found || !only(found))
    interpreter.heap.set(object, name, value, certain && accessors.length === 0);
}

function writeEach(
  interpreter: Interpreter,
  owner: Value,
  name: string | undefined,
  value: Value,
  at: ts.Node,
  put: (object: HeapObject, name: string, certain: boolean) => void,
): void {
  const { heap, time, frame } = interpreter;
  const objects = objectsIn(owner);
  if (owner.isTop) {
    share(interpreter, [value], at);
    const anywhere = (frame.isTest && objects.length === 0) || (time.strayWrites.get(name ?? '')?.anywhere ?? false);
    if (name !== undefined && !time.isLoading) time.strayWrites.set(name, { at: time.tick(), anywhere });
  }
  for (const object of objects) {
    store(interpreter, object, value, at);
    if (object.kind === 'list' && (name === undefined || name === 'length' || !Number.isNaN(Number(name))))
      heap.add(object, name === 'length' ? [] : [value], false);
    else if (name === undefined || name === '__proto__') {
      blur(interpreter, object, value);
      share(interpreter, [value], at);
    } else put(object, name, only(owner) === object && !object.state.isCopied);
  }
}

/** `delete`. */
export function remove(interpreter: Interpreter, owner: Value, name: string | undefined, at: ts.Node): void {
  if (!requirePresent(interpreter, owner, 'reads-through')) return;
  writeEach(interpreter, owner, name, TOP, at, (object, key) => {
    if (!isSealed(object) || ownMember(object, key)) interpreter.heap.forget(object, key);
  });
}

/** Any member of an object may now hold a value, and it may have more of them. */
export function blur({ heap }: Interpreter, object: HeapObject, value: Value = TOP): void {
  if (object.state.sealed) object.change({ sealed: false });
  for (const cell of object.cells.values()) heap.write(cell, widen(value), false);
}

/** Whether an object's members cannot be listed, and are looked up when asked for: a module, or something foreign. */
function isUnlisted(object: HeapObject | undefined): boolean {
  return object?.kind === 'foreign' || (object?.kind === 'object' && object.lookUp !== undefined);
}

/** Copies the members of one value to an object, as a spread or `Object.assign` does. */
export function copyMembers(
  interpreter: Interpreter,
  target: HeapObject,
  source: Value,
  at: ts.Node,
  assigns = false,
): void {
  note(interpreter, source, 'escapes', at);
  const single = only(source);
  if (source.isTop || source.atoms.some((atom) => atom.kind === 'scalar' && atom.type === 'string'))
    blur(interpreter, target);
  for (const object of objectsIn(source)) {
    const { parent } = object;
    const isComplete = object.state.sealed && (parent ? object.exposure < Exposure.Data : isSealed(object));
    if (!isComplete) blur(interpreter, target);
    const inherited = [object, parent].find(isUnlisted);
    if (object.mock && parent) copyMembers(interpreter, target, parent.value, at);
    if (inherited && single && !target.parent && inherited !== target && !inheritsFrom(inherited, target))
      target.change({ parent: inherited });
    if (object.kind === 'foreign') continue;
    for (const [name, found] of ownMembers(object)) {
      const value = derived(valueOf(interpreter, found, object.value, at), source);
      const certain = single === object && object.cells.get(name)?.state.presence === 'yes';
      store(interpreter, target, value, at);
      if (assigns) assign(interpreter, target, name, value, certain, at);
      else interpreter.heap.set(target, name, value, certain);
    }
  }
}

/** Each element if they are known, and any of them. */
export interface Elements {
  readonly items?: readonly Value[];
  readonly content: Value;
}

/** What a loop over a value yields. */
export function iterate(interpreter: Interpreter, value: Value, at: ts.Node): Elements {
  if (!requirePresent(interpreter, value, 'reads-through')) return { content: TOP };
  const cannot = (atom: Atom): boolean =>
    atom.kind === 'scalar'
      ? atom.type !== 'string' && !isNullish(atom)
      : atom.kind === 'promise' || ((atom.kind === 'object' || atom.kind === 'function') && isSealed(atom));
  note(interpreter, value, 'iterates', at, cannot);
  let content = value.isTop ? TOP : BOTTOM;
  for (const atom of value.atoms) {
    content = join(content, atom.kind === 'list' ? atom.content : TOP);
    // Its own code, or the language, gives out what it holds.
    if (atom.kind !== 'list' && atom.kind !== 'scalar' && !cannot(atom)) share(interpreter, [atom.value], at);
  }
  const list = only(value);
  const items = list?.kind === 'list' ? list.items?.map((item) => derived(item, value)) : undefined;
  return { items, content: derived(items ? content : widen(content), value) };
}
