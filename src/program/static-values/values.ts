/** What an expression in a configuration file is, as far as reading it can tell. */
export type Static = string | number | boolean | null | undefined | RegExp | URL | List | Table | Callable | Unknown;

export class Unknown {
  constructor(
    /** Values that it may be, or be built from. */
    readonly candidates: readonly Static[] = [],
    /** The package that it came from. */
    readonly origin?: string,
    /** The arguments of the call that gave it. */
    readonly given: readonly Static[] = [],
  ) {}
}

export const UNKNOWN = new Unknown();

/** An array. An open one may have more items. */
export class List {
  constructor(
    public items: Static[] = [],
    public open = false,
  ) {}
}

/** An object. An open one may have more fields. */
export class Table {
  readonly fields: Map<string, Static>;

  constructor(
    fields: Iterable<readonly [string, Static]> = [],
    public open = false,
  ) {
    this.fields = new Map(fields);
  }

  /** Does what `{ ...this, ...source }` does. */
  spread(source: Static): this {
    if (source instanceof Unknown || (source instanceof Table && source.open)) this.doubt();
    for (const table of possibilities(source).filter((each) => each instanceof Table)) {
      for (const [name, value] of table.fields)
        this.fields.set(name, table === source ? value : new Unknown([this.fields.get(name), value]));
    }
    return this;
  }

  /** Allows for any field having been written. */
  doubt(): void {
    this.open = true;
    for (const [name, value] of this.fields)
      if (!(value instanceof Unknown)) this.fields.set(name, new Unknown([value]));
  }
}

export class Callable {
  constructor(
    readonly call: (...given: Static[]) => Static,
    readonly members: Table = new Table([], true),
  ) {}
}

export function tableOf(fields: Record<string, Static>, open = false): Table {
  return new Table(Object.entries(fields), open);
}

export function fromJson(json: unknown): Static {
  if (Array.isArray(json)) return new List(json.map(fromJson));
  if (typeof json !== 'object' || json === null) return json as Static;
  return new Table(Object.entries(json).map(([name, value]) => [name, fromJson(value)]));
}

/** The known values that something may be. */
export function possibilities(value: Static): Static[] {
  const all = new Set([value]);
  for (const each of all) if (each instanceof Unknown) for (const candidate of each.candidates) all.add(candidate);
  return [...all].filter((each) => !(each instanceof Unknown));
}

export function fieldOf(owner: Static, ...names: string[]): Static {
  return names.reduce((value: Static, name) => {
    if (value instanceof Table) return value.fields.has(name) || !value.open ? value.fields.get(name) : UNKNOWN;
    if (value instanceof Unknown) {
      const candidates = possibilities(value).map((each) => fieldOf(each, name));
      return new Unknown(candidates, value.origin);
    }
    if (value instanceof List)
      return value.open ? UNKNOWN : name === 'length' ? value.items.length : value.items[+name];
    if (value instanceof Callable) return fieldOf(value.members, name);
    if (value instanceof URL) return name === 'pathname' || name === 'href' ? value[name] : UNKNOWN;
    return value === undefined || value === null ? undefined : UNKNOWN;
  }, owner);
}

/** The items that a list may have. A single value counts as a list of one. */
export function itemsOf(value: Static): Static[] {
  if (value instanceof List) return value.items;
  if (value instanceof Unknown && value.candidates.length > 0) return possibilities(value).flatMap(itemsOf);
  return value === undefined || value === null ? [] : [value];
}

export function stringsOf(value: Static): string[] {
  return itemsOf(value)
    .flatMap(possibilities)
    .filter((item) => typeof item === 'string');
}

/** Whether a list or object may hold more than was read. */
export function isOpen(value: Static): boolean {
  return value instanceof Unknown || ((value instanceof List || value instanceof Table) && value.open);
}

export function truthOf(value: Static): boolean | undefined {
  return value instanceof Unknown ? undefined : Boolean(value);
}

const DEEPEST_JOIN = 6;

/** A value that is one of two. What two objects agree on stays known. */
export function either(one: Static, other: Static, depth = 0): Static {
  if (one === other) return one;
  if (!(one instanceof Table && other instanceof Table) || depth > DEEPEST_JOIN) return new Unknown([one, other]);
  const names = [...new Set([...one.fields.keys(), ...other.fields.keys()])];
  const fields = names.map((name) => [name, either(fieldOf(one, name), fieldOf(other, name), depth + 1)] as const);
  return new Table(fields, one.open || other.open);
}

const LONGEST_LIST = 2000;

export function concatenated(...parts: Static[]): List {
  const items = parts.flatMap((part) =>
    part instanceof Unknown ? itemsOf(part).map((item) => either(item, UNKNOWN)) : itemsOf(part),
  );
  return new List(items.slice(0, LONGEST_LIST), items.length > LONGEST_LIST || parts.some(isOpen));
}
