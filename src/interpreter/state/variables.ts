import type { Cell } from './values';

/** Past this many, a table is quicker than the list. */
const MOST_LISTED = 12;

class Variable {
  constructor(
    readonly name: string,
    public cell: Cell,
    readonly earlier: Variable | undefined,
  ) {}
}

/** Cells by name. Most scopes have a few and last for one call, so that making a `Map` would cost more than using it. */
export class Variables {
  private latest: Variable | undefined = undefined;
  private count = 0;
  private table: Map<string, Cell> | undefined = undefined;

  get(name: string): Cell | undefined {
    return this.table ? this.table.get(name) : this.listed(name)?.cell;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, cell: Cell): void {
    if (this.table) return void this.table.set(name, cell);
    const known = this.listed(name);
    if (known) return void (known.cell = cell);
    this.latest = new Variable(name, cell, this.latest);
    if ((this.count += 1) <= MOST_LISTED) return;
    this.table = new Map();
    for (let each: Variable | undefined = this.latest; each; each = each.earlier) this.table.set(each.name, each.cell);
  }

  private listed(name: string): Variable | undefined {
    let each = this.latest;
    while (each !== undefined && each.name !== name) each = each.earlier;
    return each;
  }
}
