import ts from '#typescript';
import type { Obstacle, Reliance, Undoer } from '../../interpreter/lapses';
import { type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { type Call, HeapObject, Value } from '../../interpreter/state/values';
import { onlyObject } from '../../interpreter/state/lattice';
import { offerCallbacks, forEachWithin } from '../../interpreter/evaluation/escapes';
import { Undoings } from './undoings';
import { isFunctionNode, realParameters, returnedExpressions } from '../../syntax/functions';
import { lowerFunction } from '../../interpreter/ir/declarations';
import { occurrences } from '../../syntax/file-index';
import { contains } from '../../syntax/expressions';

interface Calls {
  /** What stands before each of them, if something does before all. */
  obstacle: Obstacle | undefined;
  /** The places from which the test has called it, unless anything else has too. */
  byTest: ts.Node[] | undefined;
}

/** A mock that is given functions does not call them. The test may still get at them. */
export function dropCallbacks(interpreter: Interpreter, { given, node }: Call, isTold: boolean): void {
  for (const [position, value] of interpreter.frame.isTest ? [] : given.entries())
    drop(interpreter, value, { is: 'dropped-callback', call: node, position, isTold });
  offerCallbacks(interpreter, given, node);
}

/** The same for a function of the test's that never names a parameter. Only an exploration follows what it drops. */
export function dropUnnamedCallbacks(
  interpreter: Interpreter,
  { code, origin }: HeapObject,
  { given, node }: Call,
): void {
  if (!interpreter.run.explores || !origin || !code || !isFunctionNode(code) || lowerFunction(code).usesArguments)
    return;
  const parameters = realParameters(code);
  const isTold = returnedExpressions(code).length > 0;
  for (const [position, value] of parameters.some((each) => each.dotDotDotToken) ? [] : given.entries()) {
    const name = parameters[position]?.name;
    const isNamed =
      name &&
      (!ts.isIdentifier(name) ||
        occurrences(code.getSourceFile(), name.text).some((word) => word !== name && contains(code, word)));
    if (!isNamed && drop(interpreter, value, { is: 'dropped-callback', call: node, position, isTold }))
      offerCallbacks(interpreter, [value], node);
  }
}

function drop(interpreter: Interpreter, value: Value, obstacle: Obstacle): boolean {
  const { run } = interpreter;
  const callback = onlyObject(value);
  if (!callback?.code || run.callbacks.has(callback)) return false;
  run.obstacles.set(callback, obstacle);
  partOfRun(interpreter, Reliances).dropped.add(callback);
  return true;
}

/** Follows the mocks that one test asserts on or gives results to, and what calls them. */
export class Reliances {
  private readonly open: (Pick<Reliance, 'how' | 'at' | 'removedBy'> & { mock: HeapObject })[] = [];
  private readonly calls = new Map<HeapObject, Calls>();
  /** The functions that mocks were given and did not call. */
  readonly dropped = new Set<HeapObject>();

  constructor(private readonly interpreter: Interpreter) {}

  add(how: Reliance['how'], at: ts.Node, mock: HeapObject): void {
    this.open.push({ how, at, mock, removedBy: how === 'result' ? undefined : this.removerOf(mock) });
  }

  noteCall(mock: HeapObject, { node }: Call): void {
    const { frame, run } = this.interpreter;
    const calls = this.calls.get(mock) ?? { obstacle: run.obstacle, byTest: [] };
    this.calls.set(mock, calls);
    if (!run.obstacle) calls.obstacle = undefined;
    if (frame.isTest) calls.byTest?.push(node);
    else calls.byTest = undefined;
  }

  isCalled(mock: HeapObject): boolean {
    return this.calls.has(mock);
  }

  /** Where the test calls a mock that nothing else calls. */
  callsByTest(mock: HeapObject): readonly ts.Node[] | undefined {
    return this.calls.get(mock)?.byTest;
  }

  close(): void {
    const { ledger, obstacles, handedOver } = this.interpreter.run;
    // Code out of sight may call a function that a mock does not.
    const lifted = new Set([...this.dropped].filter((each) => handedOver.has(each)).map((each) => obstacles.get(each)));
    for (const { mock, ...rest } of this.open) {
      let isOut = false;
      for (let each: HeapObject | undefined = mock; each?.kind === 'foreign'; each = each.holder?.owner)
        isOut ||= handedOver.has(each);
      const { obstacle } = this.calls.get(mock) ?? {};
      const stands = obstacle && !isOut && !lifted.has(obstacle);
      ledger.reliances.push({
        ...rest,
        maker: mock.origin,
        isCalled: isOut || this.calls.has(mock),
        obstacle: stands ? obstacle : undefined,
      });
    }
  }

  private removerOf(mock: HeapObject): Undoer | undefined {
    const holds = (value: Value): boolean => {
      let found = false;
      forEachWithin([value], ({ atoms }) => (found ||= atoms.includes(mock)));
      return found;
    };
    for (const [{ value, changes }, by] of this.interpreter.part(Undoings).removed)
      if (holds(value) && changes.every(({ cell, before }) => cell.state.value === before.value)) return by;
    return undefined;
  }
}
