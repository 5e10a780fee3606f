import ts from '#typescript';
import { calledName } from '../../syntax/expressions';
import type { Interpreter } from '../interpreter';
import { isIgnored } from '../ir/context';
import type { Limit } from '../ledger';
import { derived, objectsIn } from '../state/lattice';
import { Exposure } from '../state/timeline';
import { BOTTOM, TOP, type Call, type Value } from '../state/values';
import { escape, glance, loseTrack, offerCallbacks } from './escapes';
import { note } from './notes';

const hasAtoms = ({ atoms }: Value): boolean => atoms.length > 0;

function isCondition({ parent }: ts.Node): boolean {
  return (
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isConditionalExpression(parent)
  );
}

/** Whether a call is written as one of a method that strings or lists have. */
function looksBuiltIn(node: ts.Node): boolean {
  const name = ts.isCallExpression(node) ? calledName(node) : undefined;
  return name !== undefined && (name in String.prototype || name in Array.prototype);
}

/** A method that an object does not hold itself comes from code out of sight, which may do anything with it. */
function giveReceiver(interpreter: Interpreter, { self, node }: Call): void {
  if (!self?.atoms.length) return;
  const name = ts.isCallExpression(node) ? calledName(node) : undefined;
  for (const object of objectsIn(self)) {
    if (object.kind === 'foreign' || object.lookUp || (name !== undefined && object.cells.has(name))) continue;
    if (!object.isFixed) escape(interpreter, [object.value], node);
    else {
      // A base class knows nothing of its heir's collaborators, but may call the methods that the heir overrides.
      interpreter.heap.expose(object, Exposure.Data);
      loseTrack(interpreter, 'methods');
    }
  }
}

/** What every call out of sight has in common, whatever it may do to its arguments. */
export function callOut(interpreter: Interpreter, { given, node }: Call, isOfLibrary: boolean): Value {
  const { path, run, frame } = interpreter;
  run.ledger.callsOut = true;
  run.outerCalls += 1;
  // What is handed over for no result, or for a yes or no, is being checked.
  if (given.some(hasAtoms) && (isIgnored(node) || (node.parent && isCondition(node))))
    for (const value of given) note(interpreter, value, 'guards', node);
  // A test gets hold of the project's own code in ways that are not followed, such as from a mock's calls or a page.
  const mayRunProject = (run.hasLiveFramework || !isOfLibrary) && frame.isTest && !looksBuiltIn(node);
  if (mayRunProject) loseTrack(interpreter, run.hasLiveFramework ? 'framework' : 'unknown-call');
  path.mayRaise();
  return given.reduce(derived, TOP);
}

/** A call of something that the interpreter knows nothing of, or only that a library exports it. */
export function callUnknown(interpreter: Interpreter, call: Call, isOfLibrary = false): Value {
  giveReceiver(interpreter, call);
  escape(interpreter, call.given, call.node);
  return callOut(interpreter, call, isOfLibrary);
}

/** A call of the project's own code that is not followed. That code does not add to a double. */
export function skip(interpreter: Interpreter, { self = BOTTOM, given, node }: Call, limit: Limit): Value {
  for (const { atoms } of [self, ...given])
    for (const atom of atoms) if (!atom.origin && atom.kind === 'object') interpreter.heap.expose(atom, Exposure.Data);
  glance(interpreter, given, node);
  // What a callback does to the variables around it is lost with the rest, and past a limit there is no time for more.
  if (limit !== 'steps') offerCallbacks(interpreter, given, node);
  return loseTrack(interpreter, limit);
}
