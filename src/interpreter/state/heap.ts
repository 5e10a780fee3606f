import type ts from 'typescript';
import { join, joinAll, UNDEFINED } from './lattice';
import { findMember, isSealed } from './lookup';
import type { Path } from './path';
import type { Slot } from './shared-state';
import { Exposure, type Timeline } from './timeline';
import { BOTTOM, Cell, Content, HeapObject, Shape, TOP, widen, type Call, type Outcome, type Value } from './values';

const ABSENT = new Content(BOTTOM, 0, false, 'no');

/** Makes objects, and changes what they and variables hold. */
export class Heap {
  /** When the turns of a loop began to be interpreted as one; 0 outside any. What is older is widened when written. */
  widenSince = 0;
  /** The birth of the oldest thing that this has made less known. */
  oldestWidened = Infinity;

  constructor(
    private readonly time: Timeline,
    private readonly path: Path,
  ) {}

  make(kind: HeapObject['kind'], origin?: ts.Node, born = this.time.now): HeapObject {
    return new HeapObject(kind, this.time, born, origin);
  }

  /** The same, with a shape from the start. */
  shaped(kind: HeapObject['kind'], origin: ts.Node | undefined, shape: Shape | undefined): HeapObject {
    return new HeapObject(kind, this.time, this.time.now, origin, shape);
  }

  /** A part of an object that is made when it is first asked for, and counts as having been there all along. */
  permanent(kind: HeapObject['kind'], whole: HeapObject, shape: Partial<Shape> = {}): HeapObject {
    const part = this.make(kind, undefined, whole.born);
    part.current = Object.assign(new Shape(), shape);
    return part;
  }

  /** It may have more members than these. */
  object(members: Readonly<Record<string, Value>>, origin?: ts.Node): HeapObject {
    return this.defineAll(this.make('object', origin), members);
  }

  /** An object of a library's, whose other members are out of sight. */
  foreign(members: Readonly<Record<string, Value>> = {}, origin?: ts.Node, born?: number): HeapObject {
    const made = this.make('foreign', origin, born);
    made.existence = 'sure';
    return this.defineAll(made, members);
  }

  /** Stands for something of the project's that is not followed. Calling any part of it runs unknown project code. */
  opaque(): Value {
    const made = this.make('foreign');
    made.hidesCode = true;
    return made.value;
  }

  /** Without `items`, a list of unknown length. */
  list(items: readonly Value[] | undefined, content: Value = joinAll(items ?? []), origin?: ts.Node): HeapObject {
    return this.shaped('list', origin, new Shape(undefined, false, content, 'resolves', items, this.time.stamp));
  }

  promise(content: Value, outcome: Outcome = 'resolves', origin?: ts.Node): HeapObject {
    return this.shaped('promise', origin, new Shape(undefined, false, content, outcome));
  }

  function(run: (call: Call) => Value, origin?: ts.Node): HeapObject {
    const made = this.make('function', origin);
    made.run = run;
    return made;
  }

  accessor(get: ((call: Call) => Value) | undefined, setter?: Value): Value {
    const made = this.make('accessor');
    made.run = get ?? ((): Value => UNDEFINED);
    made.setter = setter;
    return made.value;
  }

  cell(value: Value, born = this.time.now, isVolatile = false): Cell {
    return new Cell(this.time.shared, new Content(value, Math.min(born, this.time.stamp), isVolatile), born);
  }

  /** Gives a variable its first value. */
  initialise(cell: Cell, value: Value): void {
    cell.state = new Content(value, this.time.stamp, cell.state.isVolatile);
  }

  /** Gives a member the value that it has had from the start. */
  define(owner: HeapObject, name: string, value: Value): void {
    const writtenAt = owner.born < this.time.shared.since ? owner.born : this.time.stamp;
    owner.put(name, new Cell(this.time.shared, new Content(value, writtenAt), owner.born));
  }

  /** Whether an update of something born then is a strong one, as far as the present path goes. */
  isCertain(born: number): boolean {
    return born >= this.path.since && born >= this.time.unorderedSince;
  }

  write(cell: Cell, value: Value, certain = true): void {
    const { time } = this;
    const isStrong = certain && this.isCertain(cell.born);
    if (isStrong) {
      // What it held is not read, so the test does not depend on it.
      cell.state = new Content(value, time.stamp, cell.current.isVolatile);
      return;
    }
    const before = cell.state;
    let joined = join(before.value, value);
    if (cell.born < this.widenSince && joined !== before.value) {
      if (!before.value.isTop) this.noteWidened(cell);
      joined = widen(joined);
    }
    const isVolatile = before.isVolatile || cell.born < time.unorderedSince;
    cell.state = new Content(joined, before.writtenAt, isVolatile, before.presence === 'yes' ? 'yes' : 'maybe');
  }

  /** The cell of an own member, which is absent until something writes to it. */
  cellOf(owner: HeapObject, name: string): Cell {
    let cell = owner.cells.get(name);
    if (!cell) {
      owner.put(name, (cell = new Cell(this.time.shared, ABSENT, owner.born)));
      if (owner.born < this.time.shared.since) owner.grewIn = this.time.shared.run;
    }
    return cell;
  }

  set(owner: HeapObject, name: string, value: Value, certain = true): void {
    const cell = this.cellOf(owner, name);
    const mayStayAbsent = !(certain && this.isCertain(cell.born)) && cell.state.presence === 'no';
    const otherwise = mayStayAbsent ? (findMember(owner, name) ?? (isSealed(owner) ? UNDEFINED : TOP)) : BOTTOM;
    this.write(cell, join(otherwise, value), certain);
  }

  /** The member may be gone, or hold anything. */
  forget(owner: HeapObject, name: string): void {
    const cell = this.cellOf(owner, name);
    if (!cell.value.isTop) this.noteWidened(cell);
    cell.state = new Content(TOP, this.time.stamp, cell.state.isVolatile, 'maybe');
  }

  /** Adds to a list, and forgets its order where the change may not happen or its place is not the end. */
  add(list: HeapObject, added: readonly Value[], isAtEnd = true): void {
    const known = isAtEnd && this.isCertain(list.born) ? list.items : undefined;
    if (!known && list.items) this.noteWidened(list);
    list.change({ items: known?.concat(added), itemsAt: this.time.stamp, content: added.reduce(join, list.content) });
  }

  expose(object: HeapObject, exposure: Exposure): void {
    if (object.exposure >= exposure) return;
    if (exposure > Exposure.Read) this.noteWidened(object);
    object.change({ exposure });
  }

  private noteWidened({ born }: Slot<unknown>): void {
    this.oldestWidened = Math.min(this.oldestWidened, born);
  }

  private defineAll(owner: HeapObject, members: Readonly<Record<string, Value>>): HeapObject {
    for (const name in members) this.define(owner, name, members[name] as Value);
    return owner;
  }
}
