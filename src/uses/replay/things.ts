import type ts from 'typescript';
import type { Api } from '../../libraries';
import type { Fate, Literal, ScalarType } from '../summary/steps';

// These are classes because V8, once a literal's objects have mostly lasted, makes all its later ones in the old heap.
// They would then keep every test's things from dying young.

/** What a variable, a member or an expression may be at one moment of a test. */
export class Held {
  constructor(
    readonly things: readonly Thing[],
    /** It may also be anything else. */
    readonly open = false,
    /** Production code has cast it, or taken it as `any` or `unknown`. */
    readonly loose?: boolean,
    /** The stubs on real objects that it was made from. */
    readonly stubs?: readonly ts.Node[],
  ) {}
}

export type Thing = Scalar | Entity;

export class Scalar {
  readonly kind = 'scalar';

  constructor(
    readonly type: ScalarType,
    readonly value?: Literal,
    /** The node of test code that makes it. */
    readonly origin?: ts.Node,
    readonly gap?: Gap,
    readonly untold?: Untold,
  ) {}
}

/** The mock that gave an `undefined` for want of being told anything. */
export interface Untold {
  readonly mock: ts.Node;
  readonly call: ts.Node;
}

/** The `undefined` that comes of reading a member which a double lacks. */
export interface Gap {
  readonly owner: ts.Node;
  readonly mock?: ts.Node;
  readonly name: string;
  readonly at: ts.Node;
}

export class Cell {
  constructor(
    public held: Held,
    /** On the heap's clock. */
    readonly born: number,
    /** Code that runs at a time unknown writes to it. */
    public volatile = false,
  ) {}
}

export interface Call {
  readonly node: ts.Node;
  readonly given: readonly Held[];
  readonly self?: Held;
  readonly constructs?: boolean;
  readonly fate?: Fate;
  /** A spread may add arguments after those given. */
  readonly more?: boolean;
}

/** A rest parameter, since an array literal would be made in the old heap too. */
export function holding(...things: Thing[]): Held {
  return new Held(things);
}

export class Traits {
  constructor(
    readonly trait: object,
    readonly value: unknown,
    readonly earlier: Traits | undefined,
  ) {}
}

const NO_MEMBERS: ReadonlyMap<string, Cell> = new Map();

/** Something with an identity. `foreign` is whatever a library or the platform provides. */
export class Entity {
  /** Most things never get a member. */
  private cells: Map<string, Cell> | undefined;
  /** Where a member that it lacks is looked for next. */
  parent: Entity | undefined;
  /** Works out members that are costly to list: a module's exports. */
  lookUp: ((name: string) => Held | undefined) | undefined;
  /** Its members are all known, so that another name gives `undefined`. */
  sealed = false;
  /** Code that was not followed may have changed its members. */
  unsettled = false;
  /** Whether a field is one that only the constructor sets, which such code then leaves as it is. */
  isFixed: ((name: string) => boolean) | undefined;
  /** What calling or constructing it does. */
  run: ((call: Call) => Held) | undefined;
  /** The function or class that it is, if the project wrote it. */
  code: ts.Node | undefined;
  /** A list's elements, while their number and order are known. */
  items: Held[] | undefined;
  /** Any element of a list, or what a promise or stream delivers. */
  content: Held = NOTHING;
  /** How a promise ends. */
  outcome: 'resolves' | 'rejects' | 'either' | 'unknown' = 'resolves';
  /** A foreign thing's name: `Object.assign`, `react:useMemo`. */
  path: string | undefined;
  api: Api | undefined;
  /** A foreign thing that a mocking library made. It answers to any name, and none of its calls throws. */
  isDouble = false;
  /** A foreign thing that is surely an object. */
  exists = false;
  /** The call that mocks the module whose exports it holds. */
  mock: ts.Node | undefined;
  /** Reading a member that it lacks throws. */
  refusesGaps = false;
  traits: Traits | undefined;
  readonly held: Held = holding(this);

  constructor(
    readonly kind:
      'object' | 'list' | 'collection' | 'function' | 'getter' | 'promise' | 'stream' | 'element' | 'foreign',
    readonly born: number,
    public origin?: ts.Node,
  ) {}

  get members(): ReadonlyMap<string, Cell> {
    return this.cells ?? NO_MEMBERS;
  }

  member(name: string): Cell | undefined {
    return this.cells?.get(name);
  }

  put(name: string, cell: Cell): void {
    (this.cells ??= new Map()).set(name, cell);
  }

  remove(name: string): void {
    this.cells?.delete(name);
  }
}

/** Things that one place may hold; any more count as unknown. */
const MOST_THINGS = 12;

export const NOTHING: Held = holding();
export const ANYTHING: Held = new Held([], true);

export function scalar(type: ScalarType, value?: Literal, origin?: ts.Node): Held {
  return holding(new Scalar(type, value, origin));
}

export function gapIn(gap: Gap): Held {
  return holding(new Scalar('undefined', undefined, undefined, gap));
}

export function untoldResult(untold: Untold): Held {
  return holding(new Scalar('undefined', undefined, undefined, undefined, untold));
}

export const UNDEFINED = scalar('undefined');
export const SOME_STRING = scalar('string');
export const SOME_NUMBER = scalar('number');
const BOOLEANS = [scalar('boolean', false), scalar('boolean', true), scalar('boolean')] as const;

export function boolean(value: boolean | undefined): Held {
  return BOOLEANS[value === undefined ? 2 : value ? 1 : 0];
}

function unionOf<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a.length === 0) return b;
  let all: Item[] | undefined;
  for (const item of b) if (!a.includes(item)) (all ??= a.slice()).push(item);
  return all ?? a;
}

export function join(a: Held, b: Held): Held {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  if (a === ANYTHING || b === ANYTHING) return opened(a === ANYTHING ? b : a);
  const all = unionOf(a.things, b.things);
  const isFull = all.length > MOST_THINGS;
  return new Held(
    isFull ? all.slice(0, MOST_THINGS) : all,
    a.open || b.open || isFull,
    a.loose || b.loose,
    a.stubs && b.stubs ? unionOf(a.stubs, b.stubs) : (a.stubs ?? b.stubs),
  );
}

export function joinAll(all: readonly Held[]): Held {
  return all.reduce(join, NOTHING);
}

export function opened(held: Held): Held {
  return held.open ? held : new Held(held.things, true, held.loose, held.stubs);
}

export function loosened({ things, open, stubs }: Held): Held {
  return new Held(things, open, true, stubs);
}

/** A value that was taken from, or made of, another keeps its marks. */
export function derived(held: Held, source: Held): Held {
  if (!source.loose && !source.stubs) return held;
  return join(new Held([], false, source.loose, source.stubs), held);
}

/** The one thing that a place surely holds. */
export function only({ things, open }: Held): Thing | undefined {
  return things.length === 1 && !open ? things[0] : undefined;
}

export function onlyEntity(held: Held | undefined): Entity | undefined {
  const thing = held && only(held);
  return thing?.kind === 'scalar' ? undefined : thing;
}

export function entitiesIn(held: Held | undefined): Entity[] {
  return held?.things.filter((thing) => thing.kind !== 'scalar') ?? [];
}

export function literalIn(held: Held | undefined): Literal | undefined {
  const thing = held && only(held);
  return thing?.kind === 'scalar' ? thing.value : undefined;
}

/** The answer that every thing in a place gives to a question; undefined if they differ or one cannot tell. */
export function agreed<Answer>({ things, open }: Held, ask: (thing: Thing) => Answer | undefined): Answer | undefined {
  if (open || !things[0]) return undefined;
  const answer = ask(things[0]);
  for (let index = 1; index < things.length; index += 1) if (ask(things[index] as Thing) !== answer) return undefined;
  return answer;
}

export function isNullish(thing: Thing): boolean | undefined {
  if (thing.kind === 'scalar') return thing.type === 'null' || thing.type === 'undefined';
  return thing.kind === 'foreign' && !thing.exists ? undefined : false;
}

export function isTruthy(thing: Thing): boolean | undefined {
  const nullish = isNullish(thing);
  if (nullish !== false) return nullish && false;
  return thing.kind !== 'scalar' || (thing.value === undefined ? undefined : Boolean(thing.value));
}

/** The same place, where some of its things are ruled out. */
export function without(held: Held, isRuledOut: (thing: Thing) => boolean | undefined): Held {
  const things = held.things.filter((thing) => isRuledOut(thing) !== true);
  return things.length === held.things.length ? held : new Held(things, held.open, held.loose, held.stubs);
}
