import type ts from 'typescript';
import type { Path } from './path';
import { ANYTHING, Entity, join, joinAll, NOTHING, opened, UNDEFINED, type Call, Cell, type Held } from './things';

/** Makes things, and changes what they and variables hold. */
export class Heap {
  /** What a module makes while it loads is there before any test, however late the replay comes to it. */
  isLoading = false;
  /** When the callback began that is being replayed ahead of its time; 0 outside one. */
  callbackSince = 0;
  private testSince = Infinity;
  /** What the running test has overwritten. */
  private before = new Map<Cell, Held>();

  constructor(private readonly path: Path) {}

  get now(): number {
    return this.isLoading ? 0 : this.path.clock;
  }

  make(kind: Entity['kind'], origin?: ts.Node): Entity {
    return new Entity(kind, this.now, origin);
  }

  object(members: Readonly<Record<string, Held>>, origin?: ts.Node): Entity {
    const object = this.make('object', origin);
    for (const [name, held] of Object.entries(members)) this.define(object, name, held);
    return object;
  }

  /** Without `items`, a list of unknown length. */
  list(items: Held[] | undefined, content: Held = joinAll(items ?? []), origin?: ts.Node): Entity {
    const list = this.make('list', origin);
    list.items = items;
    list.content = content;
    return list;
  }

  promise(content: Held, outcome: Entity['outcome'] = 'resolves', origin?: ts.Node): Entity {
    const promise = this.make('promise', origin);
    promise.content = content;
    promise.outcome = outcome;
    return promise;
  }

  function(run: (call: Call) => Held, origin?: ts.Node): Entity {
    const made = this.make('function', origin);
    made.run = run;
    return made;
  }

  cell(held: Held, born = this.now): Cell {
    return new Cell(held, born);
  }

  /** Gives a member its first value. */
  define(owner: Entity, name: string, held: Held): void {
    owner.put(name, this.cell(held, owner.born));
  }

  /** Whether a change to something born then is certain, as far as the present path goes. */
  isCertain(born: number): boolean {
    return born >= this.path.since && born >= this.callbackSince;
  }

  write(cell: Cell, held: Held, certain = true): void {
    if (cell.born < this.testSince && !this.isLoading && !this.before.has(cell)) this.before.set(cell, cell.held);
    if (cell.born < this.callbackSince) cell.volatile = true;
    cell.held = certain && this.isCertain(cell.born) ? held : join(cell.held, held);
  }

  set(owner: Entity, name: string, held: Held, certain = true): void {
    let cell = owner.member(name);
    if (!cell) {
      const inherited = findMember(owner, name) ?? (owner.sealed ? UNDEFINED : ANYTHING);
      owner.put(name, (cell = this.cell(inherited, owner.born)));
    }
    this.write(cell, held, certain);
  }

  /** Adds to a list, or forgets its order where the change may not happen. */
  add(list: Entity, held: Held): void {
    list.content = join(list.content, held);
    if (list.born >= this.testSince && this.isCertain(list.born)) list.items?.push(held);
    else list.items = undefined;
  }

  /** Runs a test. Whether later ones see what it changed depends on hooks and settings, so that becomes unknown. */
  isolate(test: () => void): void {
    this.testSince = ++this.path.clock;
    this.before = new Map();
    test();
    for (const [cell, held] of this.before) {
      cell.held = held === UNDEFINED || held === NOTHING ? ANYTHING : opened(held);
      cell.volatile = false;
    }
    this.testSince = Infinity;
  }
}

export function contentOf({ held, volatile }: Cell): Held {
  return volatile ? opened(held) : held;
}

/** Whether code that was not followed leaves a member as it is: a method, or a collaborator in a fixed field. */
function staysPut({ isFixed }: Entity, name: string, { things: [thing] }: Held): boolean {
  if (!thing || thing.kind === 'function' || thing.kind === 'getter') return true;
  const isPlainState = thing.kind === 'list' || (thing.kind === 'object' && !thing.origin && !thing.parent);
  return !isPlainState && isFixed !== undefined && isFixed(name);
}

/** A member of a thing or of its ancestors, without running a getter. */
export function findMember(start: Entity, name: string): Held | undefined {
  for (let owner: Entity | undefined = start; owner; owner = owner.parent) {
    const cell = owner.member(name);
    const held = cell ? contentOf(cell) : owner.lookUp?.(name);
    if (held) return owner.unsettled && !staysPut(owner, name, held) ? opened(held) : held;
  }
  return undefined;
}

/** Whether a thing has no members but those that the replay knows of. */
export function isSealed(start: Entity): boolean {
  for (let owner: Entity | undefined = start; owner; owner = owner.parent)
    if (!owner.sealed || owner.unsettled) return false;
  return true;
}
