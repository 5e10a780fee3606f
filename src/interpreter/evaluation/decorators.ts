import type ts from 'typescript';
import type { Interpreter } from '../interpreter';
import type { ClassIr, Ir } from '../ir/nodes';
import { onlyObject } from '../state/lattice';
import { ownMember } from '../state/lookup';
import type { Scope } from '../state/scope';
import { TOP, type Call, type HeapObject, type Value } from '../state/values';
import { evaluateItems } from './calls';
import { prototypeOf } from './functions';
import { skip } from './unknown-calls';

function isInert(interpreter: Interpreter, decorator: Value): boolean {
  const path = onlyObject(decorator)?.path;
  return path !== undefined && interpreter.isInertDecorator(path);
}

/** Evaluates a decorator's expression, and says whether it is known to leave its target alone. */
function evaluateDecorator(interpreter: Interpreter, step: Ir, scope: Scope): boolean {
  if (step.is !== 'call' || !isInert(interpreter, interpreter.evaluate(step.callee, scope)))
    return isInert(interpreter, interpreter.evaluate(step, scope));
  evaluateItems(interpreter, step.given, scope);
  return true;
}

/** A function in the place of one that a decorator may have wrapped, delayed or replaced. */
function wrapped(interpreter: Interpreter, original: Value): (call: Call) => Value {
  return (call) => {
    interpreter.path.possibly(() => interpreter.call(original, call));
    return skip(interpreter, call, 'decorator');
  };
}

function replaceMember(interpreter: Interpreter, owner: HeapObject, name: string): void {
  const { heap } = interpreter;
  const original = ownMember(owner, name) ?? TOP;
  const member = onlyObject(original);
  const run = wrapped(interpreter, original);
  if (member?.kind === 'function') heap.define(owner, name, heap.function(run).value);
  else heap.define(owner, name, heap.accessor(run, heap.function(wrapped(interpreter, member?.setter ?? TOP)).value));
}

/** Makes unknown whatever a decorator without a model may have changed. Gives the fields among that. */
export function applyDecorators(interpreter: Interpreter, ir: ClassIr, made: HeapObject, scope: Scope): Set<ts.Node> {
  const unknown = new Set<ts.Node>();
  for (const { target, value } of ir.decorators)
    if (interpreter.path.isLive && !evaluateDecorator(interpreter, value, scope)) unknown.add(target);
  const prototype = prototypeOf(interpreter, made);
  const isWhole = made.code !== undefined && unknown.has(made.code);
  const fields = new Set<ts.Node>();
  for (const { node, key, place } of unknown.size > 0 ? ir.members : []) {
    if (!isWhole && !unknown.has(node)) continue;
    const owner = place === 'static' ? made : prototype;
    if (place === 'instance') fields.add(node);
    else if (owner && typeof key === 'string') replaceMember(interpreter, owner, key);
  }
  return fields;
}
