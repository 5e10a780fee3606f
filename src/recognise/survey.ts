import type ts from 'typescript';
import type { Checker } from '../program/checker';
import type { Project } from '../program/project';
import type { Tracer } from '../trace/tracer';
import type { Behaviour, Holder, Member, Value } from '../trace/values';
import type { Facts } from './facts';
import type { Role } from './roles';

/** What the recognisers read from, and write to, as they go through one test file. */
export interface Survey {
  readonly project: Project;
  readonly checker: Checker;
  readonly file: ts.SourceFile;
  readonly tracer: Tracer;
  readonly facts: Facts;
  readonly links: Linker;
  owns(node: ts.Node): boolean;
}

/** Takes each meeting of a value and an original that the recognisers find. */
export interface Linker {
  link(node: ts.Node, role: Role, values?: readonly Value[]): void;
  /** Gives a value a role, without a place to report it at. */
  cast(value: Value, role: Role): void;
  /** Calls back for each original that the values have or are later found to have. */
  whenLinked(values: readonly Value[], site: ts.Node, label: string, listener: (role: Role) => void): void;
  /** A member that is assigned, defined or stubbed on an object after it was made. */
  addMember(owners: readonly Value[], member: Member, adjust?: (role: Role) => Role): void;
  applyBehaviour(behaviour: Behaviour, role: Role, mock?: ts.Node): void;
  hasFunctions(holder: Holder): boolean;
}
