import type ts from '#typescript';
import { type Call, Value, HeapObject, Cell } from '../../interpreter/state/values';
import type { BehaviourKind } from '../../libraries/vocabulary';
import { Shared } from '../../interpreter/state/shared-state';

export type Behaviour = (call: Call) => Value;

/** A behaviour for some calls only: the next one, or those with certain arguments. */
export interface Special {
  /** The name of the method that gives it, if it is for whichever call comes next. */
  readonly at?: ts.Node;
  readonly behaviour: Behaviour;
  readonly applies: (call: Call) => boolean | undefined;
  readonly once: boolean;
  readonly givenAt: number;
  /** It may never have been given, or may have been used up. */
  readonly isUncertain: boolean;
}

/** How a test tells a mock what to do. */
export interface Telling {
  readonly at: ts.Node;
  readonly gives: BehaviourKind;
  readonly value: Value;
}

/** The member that a stub or a spy stands in. */
export interface Place {
  readonly owner: Value;
  readonly name: string;
  readonly original: Value;
  /** Puts the original back. */
  readonly restore: () => void;
}

export class MockState {
  place: Place | undefined;
  /** What it was made with, where a reset goes back to that. */
  first: Behaviour | undefined;
  /** Its calls that have not returned yet. */
  active = 0;
  /** Code that runs at a time unknown calls it, and may take any result that is for one call. */
  readonly isCalledOutOfTurn: Shared<boolean>;

  constructor(
    readonly object: HeapObject,
    /** Holds functions that do what it was told to. */
    readonly usual: Cell,
    /** The results for one call each, in order, and those for calls with certain arguments, the latest last. */
    readonly queue: Shared<readonly Special[]>,
    readonly selective: Shared<readonly Special[]>,
    readonly untold: Behaviour,
  ) {
    this.isCalledOutOfTurn = new Shared(object.shared, false, object.born, (state) => state);
    this.isCalledOutOfTurn.isSame = (): boolean => true;
  }
}
