import type ts from 'typescript';
import type { Project } from '../program/project';
import type { Fate, Ir } from './ir/nodes';
import { Ledger } from './ledger';
import type { Budget } from './state/budget';
import type { Heap } from './state/heap';
import type { Path } from './state/path';
import type { Scope } from './state/scope';
import type { Exposure, Timeline } from './state/timeline';
import { BOTTOM, type Atom, type Call, type HeapObject, type Value } from './state/values';
import type { Obstacle } from './lapses';

/** The function that is being interpreted. */
export interface Frame {
  readonly isTest: boolean;
  /** Nobody waits for it, or for one of its callers. */
  readonly floats: boolean;
  /** It floats, but the test has nothing left to do, so it goes on past promises that have settled. */
  readonly trails?: boolean;
  /** When it began to float, or a call whose turns interleave with those of others. After an `await`, it runs out of turn. */
  readonly detachedAt: number;
  /** What becomes of a promise that it returns. */
  readonly fate?: Fate;
  returned: Value;
}

/** What is kept for one test, or for the code that runs before any. */
export class Run {
  readonly ledger = new Ledger();
  /** The atoms that production code has checked. */
  readonly guarded = new Set<Atom>();
  /** Functions that were given away, with where, to be interpreted once more when the test ends. */
  readonly callbacks = new Map<HeapObject, ts.Node>();
  readonly handedOver = new Map<HeapObject, Exposure>();
  /** A framework holds objects of the project's, so any call that the test makes out of sight may run their code. */
  hasLiveFramework = false;
  /** It will also do so when the test next waits. */
  isFrameworkDue = false;
  /** A double has lacked something, and the interpreter has gone on as if that were mended. */
  hasFailed = false;
  /** How often production code, or code out of sight, has been called. */
  outerCalls = 0;
  /** What keeps the running code, and some callbacks, from really running. */
  obstacle: Obstacle | undefined;
  readonly obstacles = new Map<HeapObject, Obstacle>();
  /**
   * The test's own result, if this run explores what its code could do with other data. Production code then goes
   * every way, and past each failure of a double.
   */
  explores: Ledger | undefined;
  readonly parts = new Map<unknown, unknown>();

  constructor(
    readonly isTest: boolean,
    /** The test's function, or the test file. */
    public code?: ts.Node,
  ) {}
}

/** The abstract interpreter of one test file. Interpreting is recursive, so its parts call each other through this. */
export interface Interpreter {
  readonly project: Project;
  readonly file: ts.SourceFile;
  readonly time: Timeline;
  readonly path: Path;
  readonly heap: Heap;
  budget: Budget;
  run: Run;
  frame: Frame;
  /** The call in the test file that the interpreter is inside. */
  entry: ts.Node;
  evaluate(step: Ir, scope: Scope): Value;
  call(callee: Value, call: Call): Value;
  /** Calls something that a library or the platform provides. */
  callForeign(callee: HeapObject, call: Call): Value;
  /** Calls a method that the language or a library gives to an atom, or to an unknown value; undefined if there is none. */
  callBuiltIn(receiver: Atom | undefined, name: string, call: Call): Value | undefined;
  /** Told of each call that is written in the test file, before it is made. */
  noteTestCall(node: ts.Node, scope: Scope): void;
  /** Told of each call by production code whose callee is known. */
  noteProductionCall(callee: HeapObject, call: Call): void;
  /** Whether a library's decorator is known to leave what it decorates as it is. */
  isInertDecorator(path: string): boolean;
  /** The one instance, for this file, of a part that keeps state. */
  part<Part>(make: new (interpreter: Interpreter) => Part): Part;
}

/** The one instance of a part for the running test. */
export function partOfRun<Part>(interpreter: Interpreter, make: new (interpreter: Interpreter) => Part): Part {
  const { parts } = interpreter.run;
  let part = parts.get(make);
  if (!part) parts.set(make, (part = new make(interpreter)));
  return part as Part;
}

/** Interprets code of one side that no function of its own holds, such as a class's fields. */
export function inFrame<Result>(interpreter: Interpreter, isTest: boolean, code: () => Result): Result {
  const { frame } = interpreter;
  interpreter.frame = { isTest, floats: frame.floats, detachedAt: frame.detachedAt, returned: BOTTOM };
  const result = code();
  interpreter.frame = frame;
  return result;
}

/** What a call makes is known by that call, if test code makes it. */
export function originOf({ frame }: Interpreter, { node }: Call): ts.Node | undefined {
  return frame.isTest ? node : undefined;
}

/** Whether the running code goes every way, whatever its values. */
export function isExploring({ run, frame }: Interpreter): boolean {
  return run.explores !== undefined && !frame.isTest;
}
