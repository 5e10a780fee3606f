import type ts from 'typescript';
import { assignmentsIn } from '../ir/variables';
import { objectsIn } from './lattice';
import type { Timeline } from './timeline';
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
  readonly cells = new Map<string, Cell>();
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

  /** The scope that declares a name. */
  declaring(name: string): Scope | undefined {
    if (this.cells.has(name)) return this;
    let scope = this.parent;
    while (scope && !scope.cells.has(name)) scope = scope.parent;
    return scope;
  }

  find(name: string): Cell | undefined {
    return this.declaring(name)?.cells.get(name);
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
    if (!cell) return undefined;
    const { value, born } = cell;
    const { isTest } = this.home;
    if (value.isTop || !time.isOutdated(born, cell.state.writtenAt, isTest)) return value;
    const assigned = assignmentsIn(this.code).get(name);
    if (time.isOutOfTurn(born)) return assigned ? widen(value) : value;
    // Hooks fill a test's variables with objects, and no hook is among the code that is lost sight of.
    return assigned === 'in-closure' && (!isTest || objectsIn(value).length === 0) ? widen(value) : value;
  }
}
