import type ts from 'typescript';
import type { Project } from '../../program/project';
import type { Ledger } from '../ledger';
import type { Step } from '../summary/steps';
import type { Budget } from './budget';
import type { Heap } from './heap';
import type { Path } from './path';
import type { Scope } from './scope';
import type { Call, Entity, Held, Thing } from './things';

/** The function that is being replayed. */
export interface Frame {
  readonly isTest: boolean;
  /** Nobody waits for it, or for one of its callers. */
  readonly floats: boolean;
  returned: Held;
}

/** One replay of a test file. Replaying is recursive, so its parts call each other through this. */
export interface Machine {
  readonly project: Project;
  readonly file: ts.SourceFile;
  /** It follows calls that are only possible, and notes every use. Otherwise it looks only for what a test surely needs. */
  readonly isThorough: boolean;
  readonly ledger: Ledger;
  readonly path: Path;
  readonly heap: Heap;
  readonly budget: Budget;
  /** The things that production code has checked during this test. */
  guarded: Set<Thing>;
  /** Callbacks that were given away during this test, to be replayed once more when it ends. */
  callbacks: Set<Entity>;
  frame: Frame;
  /** The call in the test file that the replay is inside. */
  entry: ts.Node;
  evaluate(step: Step, scope: Scope): Held;
  call(callee: Held, call: Call): Held;
  /** Calls something that a library or the platform provides. */
  callForeign(callee: Entity, call: Call): Held;
  /** Calls a method that the language or a mocking library gives to a thing; undefined if there is none. */
  callBuiltIn(receiver: Thing, name: string, call: Call): Held | undefined;
  /** The one instance, for this replay, of a part that keeps state. */
  part<Part>(make: new (machine: Machine) => Part): Part;
}

/** What a function of the platform or of a library does. Undefined leaves the call to be taken as any unknown one. */
export type Native = (machine: Machine, call: Call) => Held | undefined;

/** What a call makes is known by that call, if test code makes it. */
export function originOf({ frame }: Machine, { node }: Call): ts.Node | undefined {
  return frame.isTest ? node : undefined;
}
