import type ts from 'typescript';
import { assignmentsIn } from '../ir/variables';
import { objectsIn } from './lattice';
import type { Timeline } from './timeline';
import { Variables } from './variables';
import { widen, type Cell, type Value } from './values';

/** What the code of one loaded file has in common. */
export interface Home {
  readonly file: ts.SourceFile;
  readonly isTest: boolean;
  /** An imported or global name. */
  outer(name: string, at: ts.Node): Value;
}

/** The variables of one run of a function or block. */
export class Scope {
  readonly cells = new Variables();
  /** The function or file that it is part of. */
  readonly code: ts.Node;

  constructor(
    readonly home: Home,
    readonly parent?: Scope,
    /** The function whose parameters it holds. */
    private readonly called?: ts.Node,
  ) {
    this.code = called ?? parent?.code ?? home.file;
  }

  find(name: string): Cell | undefined {
    let cell = this.cells.get(name);
    for (let scope = this.parent; scope && !cell; scope = scope.parent) cell = scope.cells.get(name);
    return cell;
  }

  /** A variable that lasts no longer than the running call. */
  findInFunction(name: string): Cell | undefined {
    const cell = this.cells.get(name);
    if (this.called || !this.parent) return this.called ? cell : undefined;
    return cell ?? this.parent.findInFunction(name);
  }

  /** One of its own variables, widened if code that was not followed, or not in its turn, may have assigned to it. */
  read(name: string, time: Timeline): Value | undefined {
    const cell = this.cells.get(name);
    return cell && this.valueIn(cell, name, time);
  }

  /** The same for a variable of this scope or of one around it. */
  lookUp(name: string, time: Timeline): Value | undefined {
    const own = this.cells.get(name);
    if (own) return this.valueIn(own, name, time);
    for (let scope = this.parent; scope; scope = scope.parent) {
      const cell = scope.cells.get(name);
      if (cell) return scope.valueIn(cell, name, time);
    }
    return undefined;
  }

  private valueIn(cell: Cell, name: string, time: Timeline): Value {
    const { value, born } = cell;
    const { isTest } = this.home;
    if (value.isTop || !time.isOutdated(born, cell.state.writtenAt, isTest)) return value;
    const assigned = assignmentsIn(this.code).get(name);
    if (time.isOutOfTurn(born)) return assigned ? widen(value) : value;
    // Hooks fill a test's variables with objects, and no hook is among the code that is lost sight of.
    return assigned === 'in-closure' && (!isTest || objectsIn(value).length === 0) ? widen(value) : value;
  }
}
