import type ts from 'typescript';
import type { Cell, Held } from './things';

/** What the code of one loaded file has in common. */
export interface Home {
  readonly file: ts.SourceFile;
  readonly isTest: boolean;
  /** An imported or global name. */
  outer(name: string, at: ts.Node): Held;
}

/** The variables of one run of a function or block. */
export class Scope {
  readonly cells = new Map<string, Cell>();

  constructor(
    readonly home: Home,
    readonly parent?: Scope,
    /** It holds a function's parameters. */
    private readonly isCall = false,
  ) {}

  find(name: string): Cell | undefined {
    let cell = this.cells.get(name);
    for (let scope = this.parent; !cell && scope; scope = scope.parent) cell = scope.cells.get(name);
    return cell;
  }

  /** A variable that lasts no longer than the running call. */
  findInFunction(name: string): Cell | undefined {
    const cell = this.cells.get(name);
    if (this.isCall || !this.parent) return this.isCall ? cell : undefined;
    return cell ?? this.parent.findInFunction(name);
  }
}
