import ts from '#typescript';
import type { FunctionNode } from '../../syntax/functions';
import type { Frame, Interpreter } from '../interpreter';
import { endsCode, isOneOfSeveral, isWaitedFor } from '../ir/context';
import { lowerFunction } from '../ir/declarations';
import type { FunctionIr } from '../ir/nodes';
import { join, joinAll, onlyObject, UNDEFINED, without, agreed } from '../state/lattice';
import { ownMember } from '../state/lookup';
import { Exit, Reach } from '../state/path';
import { Scope } from '../state/scope';
import { BOTTOM, SEALED, TOP, withSelf, type Call, type HeapObject, type Value } from '../state/values';
import { bindPart } from './bindings';
import { loseTrack, share } from './escapes';
import { fromStub } from './notes';
import { promised } from './promises';
import { skip } from './unknown-calls';
import { typeOf } from './operations';

const { SyntaxKind: Kind } = ts;

export function makeFunction(interpreter: Interpreter, node: FunctionNode, scope: Scope): Value {
  const { heap } = interpreter;
  const made = scope.home.isTest ? heap.shaped('function', node, SEALED) : heap.make('function');
  made.code = node;
  let inner = scope;
  const { kind } = node;
  if (kind === Kind.FunctionExpression && node.name) {
    inner = new Scope(scope.home, scope);
    inner.cells.set(node.name.text, heap.cell(made.value));
  }
  if (kind === Kind.FunctionDeclaration || kind === Kind.FunctionExpression)
    made.lookUp = (name) => (name === 'prototype' ? prototypeOf(interpreter, made)?.value : undefined);
  const run = (made.run = (call): Value =>
    call.constructs
      ? construct(interpreter, made, node, inner, call)
      : fromStub(interpreter, runFunction(interpreter, node, inner, call), made.origin, call));
  if (kind === Kind.GetAccessor) return heap.accessor(run);
  return kind === Kind.SetAccessor ? heap.accessor(undefined, made.value) : made.value;
}

/** The object that a function's or a class's instances inherit from. */
export function prototypeOf({ heap }: Interpreter, maker: HeapObject): HeapObject | undefined {
  if (!maker.cells.has('prototype')) {
    const prototype = heap.permanent('object', maker, { sealed: maker.current.sealed });
    heap.define(maker, 'prototype', prototype.value);
  }
  return onlyObject(ownMember(maker, 'prototype'));
}

/** `new` gives what the constructor returns if that is an object, and otherwise the instance. */
export function constructed(instance: Value, returned: Value): Value {
  const objects = without(returned, ({ kind }) => kind === 'scalar');
  return objects === returned && !returned.isTop ? returned : join(instance, objects);
}

function construct(interpreter: Interpreter, maker: HeapObject, node: FunctionNode, scope: Scope, call: Call): Value {
  const instance = onlyObject(call.self) ?? interpreter.heap.make('object', maker.origin);
  if (!call.self) {
    const parent = prototypeOf(interpreter, maker);
    instance.change({ parent, sealed: maker.state.sealed && parent !== undefined });
  }
  return constructed(instance.value, runFunction(interpreter, node, scope, withSelf(call, instance.value)));
}

function frameFor({ frame, time, run }: Interpreter, isTest: boolean, isAsync: boolean, { fate, node }: Call): Frame {
  const floats = isAsync && !isWaitedFor(fate);
  return {
    isTest,
    floats: frame.floats || floats,
    trails: floats ? !frame.floats && endsCode(node, run.code) : frame.trails,
    detachedAt: frame.detachedAt || (floats || (isAsync && isOneOfSeveral(node)) ? time.tick() : 0),
    fate: isAsync ? 'awaited' : fate,
    returned: BOTTOM,
  };
}

/** `begin` runs once the parameters are bound, as a constructor's fields do. */
export function runFunction(
  interpreter: Interpreter,
  node: FunctionNode,
  outer: Scope,
  call: Call,
  begin?: (scope: Scope) => void,
): Value {
  const { path, budget, frame, heap } = interpreter;
  const { ledger } = interpreter.run;
  const { isTest } = outer.home;
  const ir = lowerFunction(node);
  if (frame.isTest && !isTest && path.isMust) ledger.exercised.add(node);
  ledger.files.add(outer.home.file);
  if (!isTest) interpreter.run.outerCalls += 1;
  else if (!frame.isTest && path.isMust && !call.more)
    ledger.addStubCall(node, { at: call.node, types: call.given.map((value) => agreed(value, typeOf)) });
  const body = (): Value => {
    const caller = interpreter.frame;
    interpreter.frame = frameFor(interpreter, isTest, ir.isAsync, call);
    const scope = new Scope(outer.home, outer, node);
    if (ir.hasOwnThis) scope.cells.set('this', heap.cell(call.self ?? TOP));
    const returned = runBody(interpreter, ir, scope, call, begin);
    interpreter.frame = caller;
    return returned;
  };
  const result = budget.afford(node, isTest, path.isMust, () => {
    if (!ir.isGenerator) return ir.isAsync ? promised(interpreter, call.fate, body, isTest ? node : undefined) : body();
    // A generator's body runs when, and as far as, something iterates over it.
    share(interpreter, [heap.function(body).value], call.node);
    return TOP;
  });
  if (typeof result === 'string') return skip(interpreter, call, result);
  // What fails a test that passes is a fault of the interpreter, and the rest of the test still counts for something.
  if (frame.isTest && !isTest && !path.isLive && !path.catcher) {
    path.reach = Reach.May;
    path.mayLeave(Exit.Doubt);
    return loseTrack(interpreter, 'contradiction');
  }
  return result;
}

function argumentsFrom({ heap }: Interpreter, { given, more }: Call, start: number): Value {
  const values = given.slice(start);
  return heap.list(more ? undefined : values, joinAll(values)).value;
}

function runBody(
  interpreter: Interpreter,
  ir: FunctionIr,
  scope: Scope,
  call: Call,
  begin?: (scope: Scope) => void,
): Value {
  const { path, heap, frame } = interpreter;
  const { given, more } = call;
  const { reach, exits, since } = path;
  path.exits = 0;
  if (ir.usesArguments) scope.cells.set('arguments', heap.cell(argumentsFrom(interpreter, call, 0)));
  let index = 0;
  for (const part of ir.parameters) {
    const value =
      part.key === undefined ? argumentsFrom(interpreter, call, index) : (given[index] ?? (more ? TOP : UNDEFINED));
    bindPart(interpreter, part, value, scope, true);
    index += 1;
  }
  for (const name of ir.hoisted) if (!scope.cells.has(name)) scope.cells.set(name, heap.cell(UNDEFINED));
  begin?.(scope);
  const { body } = ir;
  if (body.is === 'block') {
    for (const name of body.names) scope.cells.set(name, heap.cell(TOP));
    for (const step of body.steps) if (path.isLive) interpreter.evaluate(step, scope);
  } else if (path.isLive) interpreter.evaluate(body, scope);
  if (path.isLive) frame.returned = join(frame.returned, UNDEFINED);
  path.rejoin(Exit.Return, reach, exits, since);
  return frame.returned === BOTTOM ? TOP : frame.returned;
}
