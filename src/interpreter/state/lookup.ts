import { agreed, isNullish, objectsIn, only, onlyObject, scalar, SOME_NUMBER, UNDEFINED } from './lattice';
import { Exposure } from './timeline';
import { inheritTraits } from './trait';
import { Cell, Content, HeapObject, TOP, widen, type Atom, type Value } from './values';

// What an object's members are now, with nothing noted and no getter run.

/** Members that the language gives to each kind of atom. Those of newer runtimes than this one are added by name. */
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

function isCode({ kind }: Atom): boolean {
  return kind === 'function' || kind === 'accessor';
}

function isData(atom: Atom): boolean {
  return atom.kind === 'scalar' || atom.kind === 'list' || (atom.kind === 'object' && !atom.origin && !atom.parent);
}

/** Whether the project's own code is written to change a member. */
function isAssignable({ isFixed, kind, lookUp, time }: HeapObject, name: string, { atoms }: Value): boolean {
  if (kind === 'foreign' || lookUp) return false;
  if (isFixed) return !isFixed(name) || (atoms.some(isData) && time.isWritten(name));
  return !atoms.every(isCode) && time.isWritten(name);
}

/** Whether a write to an unknown object may have been one to this member. */
function isHitByStrayWrite(owner: HeapObject, name: string, writtenAt: number): boolean {
  const { strayWrites } = owner.time;
  const stray = strayWrites.size > 0 ? strayWrites.get(name) : undefined;
  return stray !== undefined && writtenAt < stray.at && (stray.anywhere || owner.exposure > Exposure.None);
}

function mayHaveChanged(owner: HeapObject, name: string, { value, writtenAt }: Content): boolean {
  const { time, exposure } = owner;
  if (exposure === Exposure.All && writtenAt <= time.foreignAt && owner.kind !== 'foreign') return true;
  if (isHitByStrayWrite(owner, name, writtenAt)) return true;
  if (!time.isOutdated(owner.born, writtenAt, owner.origin !== undefined)) return false;
  return (exposure === Exposure.Data && value.atoms.some(isData)) || isAssignable(owner, name, value);
}

export function ownMember(owner: HeapObject, name: string): Value | undefined {
  const cell = owner.cells.get(name);
  return cell && memberIn(owner, name, cell);
}

function memberIn(owner: HeapObject, name: string, { state }: Cell): Value | undefined {
  if (state.presence === 'no') return undefined;
  return mayHaveChanged(owner, name, state) || state.isVolatile ? widen(state.value) : state.value;
}

/** Adds the values of an object's own members to a list. */
export function addOwnValues(owner: HeapObject, values: Value[], except?: string): Value[] {
  for (const [name, cell] of owner.cells) {
    const value = memberIn(owner, name, cell);
    if (value && name !== except) values.push(value);
  }
  return values;
}

/** The own members that an object may have. */
export function ownMembers(owner: HeapObject): [name: string, value: Value][] {
  const members: [string, Value][] = [];
  for (const [name, cell] of owner.cells) {
    const value = memberIn(owner, name, cell);
    if (value) members.push([name, value]);
  }
  return members;
}

/** A member of an object or of its ancestors. */
export function findMember(start: HeapObject, name: string): Value | undefined {
  for (let owner: HeapObject | undefined = start; owner; owner = owner.parent) {
    const value = ownMember(owner, name) ?? owner.lookUp?.(name);
    if (value)
      return value.isTop || !isHitByStrayWrite(start, name, owner === start ? Infinity : start.born)
        ? value
        : widen(value);
  }
  return undefined;
}

/** Whether an object has no members but those that the interpreter knows of. */
export function isSealed(start: HeapObject): boolean {
  for (let owner: HeapObject | undefined = start; owner; owner = owner.parent) {
    if (!owner.state.sealed || owner.exposure > Exposure.Read) return false;
    // Unseen code may fill its own objects by computed keys. It does not add to a double.
    if (!start.origin && owner.time.isOutdated(owner.born, owner.born, false)) return false;
  }
  return true;
}

/** The names of an object's own members, if those are all known. */
export function keysOf(owner: HeapObject): string[] | undefined {
  if (owner.kind !== 'object' || owner.parent || !isSealed(owner)) return undefined;
  const cells = [...owner.cells].filter(([, { state }]) => state.presence !== 'no');
  return cells.some(([, { state }]) => state.presence === 'maybe') ? undefined : cells.map(([name]) => name);
}

/** The member of a foreign object, which is the same each time, so that a stub on it is found again. */
export function foreignMember(owner: HeapObject, name: string): HeapObject {
  // An automatic mock's instances share their methods with its prototype.
  const home = owner.isDouble && owner.parent?.isDouble ? owner.parent : owner;
  const member = new HeapObject('foreign', home.time, home.born);
  member.holder = { owner, name };
  member.isDouble = owner.isDouble;
  member.hidesCode = owner.hidesCode;
  if (owner.existence === 'doubtful') member.existence = 'doubtful';
  const { path } = owner;
  if (path !== undefined) member.path = path === '' || path.endsWith(':') ? path + name : `${path}.${name}`;
  inheritTraits(owner, member, name);
  const content = new Content(member.value, home.born);
  const absent = home.cells.get(name);
  if (absent) absent.current = content;
  else home.put(name, new Cell(home.shared, content, home.born));
  return member;
}

/** A member's value; undefined if the atom surely lacks it. */
export function peek(atom: Atom, name: string): Value | undefined {
  if (atom.kind === 'scalar') {
    if (atom.type === 'string' && name === 'length')
      return typeof atom.value === 'string' ? scalar('number', atom.value.length) : SOME_NUMBER;
    return name in (BUILT_IN[atom.type] ?? {}) || (atom.type === 'string' && INDEX.test(name)) ? TOP : undefined;
  }
  const found = findMember(atom, name);
  if (found) return found;
  if (atom.kind === 'list') {
    const { items } = atom;
    if (name === 'length') return items ? scalar('number', items.length) : SOME_NUMBER;
    if (INDEX.test(name)) return items ? (items[Number(name)] ?? UNDEFINED) : widen(atom.content);
  }
  let last = atom;
  while (last.parent && last.kind !== 'foreign') last = last.parent;
  if (last.kind === 'foreign' && (last === atom || last.path !== undefined || last.isDouble || last.hidesCode))
    return foreignMember(last, name).value;
  const builtIn = BUILT_IN[atom.kind];
  if (!builtIn || name in builtIn || isHitByStrayWrite(atom, name, atom.born)) return TOP;
  if (atom.kind === 'list' || atom.kind === 'promise') return atom.exposure > Exposure.Read ? TOP : undefined;
  const mayBeAdded = atom.time.lostAt > atom.born && atom.time.isWritten(name);
  return isSealed(atom) && !mayBeAdded ? undefined : TOP;
}

/** A member of the options that test code gives to a framework. */
export function option(owner: Value | undefined, name: string): Value | undefined {
  const [object] = objectsIn(owner);
  const value = object?.kind === 'object' ? findMember(object, name) : undefined;
  return value && owner && !only(owner) ? widen(value) : value;
}

/** Whether options are left out, or are known to hold none but these. */
export function hasOnlyOptions(options: Value | undefined, names: readonly string[]): boolean {
  if (!options || agreed(options, isNullish)) return true;
  const object = onlyObject(options);
  return (object && keysOf(object)?.every((name) => names.includes(name))) ?? false;
}

export function inheritsFrom(start: HeapObject, ancestor: HeapObject): boolean {
  for (let each = start.parent; each; each = each.parent) if (each === ancestor) return true;
  return false;
}
