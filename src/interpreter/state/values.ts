import type ts from 'typescript';
import type { Fate, Literal, ScalarType } from '../ir/nodes';
import { Slot } from './shared-state';
import { Exposure, type Timeline } from './timeline';

// These are classes because V8, once a literal's objects have mostly lasted, makes all its later ones in the old heap.
// They would then keep every test's objects from dying young.

/** An abstract value: the set of atoms that a variable, a member or an expression may be at one moment of a test. */
export class Value {
  constructor(
    readonly atoms: readonly Atom[],
    /** It may also be anything else. The atoms still tell what may be used. */
    readonly isTop = false,
    /** Production code has cast it, or taken it as `any` or `unknown`. */
    readonly loose?: boolean,
    /** The stubs on real objects that it was made from. */
    readonly stubs?: readonly ts.Node[],
    /** A join has left objects out, so their uses go unseen. */
    readonly overflows?: boolean,
  ) {}
}

/** A rest parameter, since an array literal would be made in the old heap too. */
export function holding(...atoms: Atom[]): Value {
  return new Value(atoms);
}

export const BOTTOM: Value = holding();
export const TOP: Value = new Value([], true);

export function widen(value: Value): Value {
  return value.isTop ? value : new Value(value.atoms, true, value.loose, value.stubs);
}

export type Atom = Scalar | HeapObject;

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

export interface Call {
  readonly node: ts.Node;
  readonly given: readonly Value[];
  readonly self?: Value;
  readonly constructs?: boolean;
  readonly fate?: Fate;
  /** A spread may add arguments after those given. */
  readonly more?: boolean;
}

/** Written out, since a spread of calls, which come in many layouts, is slow. */
export function withSelf({ node, given, constructs, fate, more }: Call, self: Value | undefined): Call {
  return { node, given, constructs, fate, more, self };
}

export class Content {
  constructor(
    readonly value: Value,
    readonly writtenAt: number,
    /** Code that runs at a time unknown writes to it. */
    readonly isVolatile = false,
    /** For a member: whether its object has it. */
    readonly presence: 'yes' | 'no' | 'maybe' = 'yes',
  ) {}
}

/** A variable or a member. */
export class Cell extends Slot<Content> {
  get value(): Value {
    const { value, isVolatile } = this.state;
    return isVolatile ? widen(value) : value;
  }

  widened({ value, writtenAt, presence }: Content): Content {
    return new Content(widen(value), writtenAt, false, presence === 'yes' ? presence : 'maybe');
  }

  override isSame(a: Content, b: Content): boolean {
    return a.value === b.value && a.presence === b.presence;
  }
}

export type Outcome = 'resolves' | 'rejects' | 'either' | 'unknown';

/** What may change about an object, beside its members. */
export class Shape {
  constructor(
    /** Where a member that it lacks is looked for next. */
    readonly parent: HeapObject | undefined = undefined,
    /** It has no members but those that were seen to be put there. */
    readonly sealed = false,
    /** Any element of a list, or what a promise or stream delivers. */
    readonly content: Value = BOTTOM,
    /** How a promise ends. */
    readonly outcome: Outcome = 'resolves',
    /** A list's elements, while their number and order are known, and when they last changed. */
    readonly items: readonly Value[] | undefined = undefined,
    readonly itemsAt = 0,
    readonly exposure: Exposure = Exposure.None,
    /** For the prototype of an automatic mock: an instance has been made, which may have copied its members. */
    readonly isCopied = false,
  ) {}
}

function copyOf({ parent, sealed, content, outcome, items, itemsAt, exposure, isCopied }: Shape): Shape {
  return new Shape(parent, sealed, content, outcome, items, itemsAt, exposure, isCopied);
}

const BLANK = new Shape();
export const SEALED = new Shape(undefined, true);

export class Traits {
  constructor(
    readonly trait: object,
    readonly value: unknown,
    readonly earlier: Traits | undefined,
  ) {}
}

const NO_CELLS: ReadonlyMap<string, Cell> = new Map();

/** Something with an identity. `foreign` is whatever a library or the platform provides. */
export class HeapObject extends Slot<Shape> {
  /** Most objects never get a member. */
  private table: Map<string, Cell> | undefined;
  /** Works out members that are costly to list: a module's exports. */
  lookUp: ((name: string) => Value | undefined) | undefined;
  /** For an instance: whether a field is one that only its constructors set. */
  isFixed: ((name: string) => boolean) | undefined;
  /** What calling or constructing it does; for an accessor, reading it. */
  run: ((call: Call) => Value) | undefined;
  setter: Value | undefined;
  /** The function, class or element that it is, if the project wrote it. */
  code: ts.Node | undefined;
  /** A foreign object's name: `Object.assign`, `react:useMemo`. */
  path: string | undefined;
  /** The foreign object that it is a member of, and under which name. */
  holder: { readonly owner: HeapObject; readonly name: string } | undefined;
  /** A foreign object that a mocking library made. It answers to any name, and none of its calls throws. */
  isDouble = false;
  /** A foreign object that stands for project code which is not followed. */
  hidesCode = false;
  /** Whether a foreign object is surely an object, or is the result of a call and may well be none. */
  existence: 'sure' | 'likely' | 'doubtful' = 'likely';
  /** The call that mocks the module whose exports it holds. */
  mock: ts.Node | undefined;
  /** Reading a member that it lacks throws. */
  refusesGaps = false;
  traits: Traits | undefined;
  readonly value: Value = holding(this);

  constructor(
    readonly kind:
      'object' | 'list' | 'collection' | 'function' | 'accessor' | 'promise' | 'stream' | 'element' | 'foreign',
    readonly time: Timeline,
    born: number,
    public origin?: ts.Node,
    shape: Shape = BLANK,
  ) {
    super(time.shared, shape, born);
  }

  get parent(): HeapObject | undefined {
    return this.state.parent;
  }

  get exposure(): Exposure {
    return this.state.exposure;
  }

  get content(): Value {
    return this.state.content;
  }

  get items(): readonly Value[] | undefined {
    const { items, itemsAt, exposure } = this.state;
    if (!items || exposure > Exposure.Read) return undefined;
    // A list that a module fills where it declares it is a constant.
    const isConstant = itemsAt === 0 && items.length > 0;
    return !isConstant && this.time.isOutdated(this.born, itemsAt, this.origin !== undefined) ? undefined : items;
  }

  /** Its own members, with any that only another test adds. */
  get cells(): ReadonlyMap<string, Cell> {
    return this.table ?? NO_CELLS;
  }

  put(name: string, cell: Cell): void {
    (this.table ??= new Map()).set(name, cell);
  }

  change(changes: Partial<Shape>): this {
    this.state = Object.assign(copyOf(this.state), changes);
    return this;
  }

  widened(shape: Shape): Shape {
    const outcome = this.kind === 'promise' ? 'unknown' : shape.outcome;
    return Object.assign(copyOf(shape), { exposure: Exposure.All, content: widen(shape.content), outcome });
  }

  override isSame(a: Shape, b: Shape): boolean {
    const mayDiffer = a.exposure !== b.exposure && Math.max(a.exposure, b.exposure) > (Exposure.Read as number);
    return (
      !mayDiffer && a.parent === b.parent && a.sealed === b.sealed && a.items === b.items && a.content === b.content
    );
  }
}
