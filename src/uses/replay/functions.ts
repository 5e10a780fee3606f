import ts from '#typescript';
import { type FunctionNode } from '../../syntax/functions';
import { type Block, type FunctionSummary } from '../summary/steps';
import { isLastStatement, isWaitedFor } from '../summary/context';
import { summaryOfFunction, usesOuterVariables } from '../summary/summaries';
import { bindPart } from './bindings';
import { callBack, release } from './escapes';
import { findMember } from './heap';
import type { Machine } from './machine';
import { fromStub } from './notes';
import { Exit, Reach } from './path';
import { promised } from './promises';
import { Scope } from './scope';
import {
  ANYTHING,
  entitiesIn,
  join,
  NOTHING,
  onlyEntity,
  UNDEFINED,
  type Call,
  type Entity,
  type Held,
} from './things';

export function makeFunction(machine: Machine, node: FunctionNode, scope: Scope): Entity {
  const made = machine.heap.make(ts.isGetAccessor(node) ? 'getter' : 'function', scope.home.isTest ? node : undefined);
  made.code = node;
  made.sealed = scope.home.isTest;
  if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node))
    made.lookUp = (name) => (name === 'prototype' ? prototypeOf(machine, made)?.held : undefined);
  made.run = (call) =>
    call.constructs
      ? construct(machine, made, node, scope, call)
      : fromStub(machine, runFunction(machine, node, scope, call), made.origin, call);
  return made;
}

/** The object that a function's or a class's instances inherit from. */
export function prototypeOf({ heap }: Machine, maker: Entity): Entity | undefined {
  if (!maker.members.has('prototype')) {
    const prototype = heap.make('object');
    prototype.sealed = maker.sealed;
    heap.define(maker, 'prototype', prototype.held);
  }
  return onlyEntity(findMember(maker, 'prototype'));
}

/** `new` gives what the constructor returns if that is an object, and otherwise the instance. */
export function constructed(instance: Held, returned: Held): Held {
  if (returned.things.every(({ kind }) => kind === 'scalar')) return returned.open ? ANYTHING : instance;
  return returned;
}

function construct(machine: Machine, maker: Entity, node: FunctionNode, scope: Scope, call: Call): Held {
  const instance = onlyEntity(call.self) ?? machine.heap.make('object', maker.origin);
  if (!call.self) {
    instance.parent = prototypeOf(machine, maker);
    instance.sealed = maker.sealed && instance.parent !== undefined;
  }
  return constructed(instance.held, runFunction(machine, node, scope, { ...call, self: instance.held }));
}

/** `begin` runs once the parameters are bound, as a constructor's fields do. */
export function runFunction(
  machine: Machine,
  node: FunctionNode,
  outer: Scope,
  call: Call,
  begin?: (scope: Scope) => void,
): Held {
  const mayBeCut = !machine.isThorough && !outer.home.isTest && !machine.heap.isLoading && !usesOuterVariables(node);
  return mayBeCut && !machine.path.isSure ? skip(machine, call) : follow(machine, node, outer, call, mayBeCut, begin);
}

function follow(
  machine: Machine,
  node: FunctionNode,
  outer: Scope,
  call: Call,
  mayBeCut: boolean,
  begin?: (scope: Scope) => void,
): Held {
  const { path, budget, frame, heap } = machine;
  const { isTest } = outer.home;
  const summary = summaryOfFunction(node);
  if (frame.isTest && !isTest && path.isSure) machine.ledger.exercised.add(node);
  if (machine.isThorough) machine.ledger.files.add(outer.home.file);
  // After a test's last statement, nothing of the test's can come between a promise and what follows it.
  const floats =
    frame.floats || (summary.isAsync && !isWaitedFor(call.fate) && !(frame.isTest && isLastStatement(call.node)));
  const body = (): Held => {
    machine.frame = { isTest, floats, returned: NOTHING };
    const scope = new Scope(outer.home, outer, true);
    if (summary.hasOwnThis) scope.cells.set('this', heap.cell(call.self ?? ANYTHING));
    const returned = runBody(machine, summary, scope, call, mayBeCut, begin);
    machine.frame = frame;
    return returned;
  };
  const result = budget.afford(node, isTest, path.isSure, () => {
    if (!summary.isGenerator)
      return summary.isAsync ? promised(machine, call.fate, body, isTest ? node : undefined) : body();
    // A generator's body runs when, and as far as, something iterates over it.
    callBack(machine, heap.function(body).held, call.node);
    return ANYTHING;
  });
  if (!result) return skip(machine, call);
  // What fails a test that passes is a fault of the replay, and the rest of the test still counts for something.
  if (frame.isTest && !isTest && !path.isLive && !path.catcher) {
    path.reach = Reach.Possible;
    path.mayLeave(Exit.Doubt);
    return ANYTHING;
  }
  return result;
}

function runBody(
  machine: Machine,
  summary: FunctionSummary,
  scope: Scope,
  call: Call,
  mayBeCut: boolean,
  begin?: (scope: Scope) => void,
): Held {
  const { path, heap, frame } = machine;
  const { given, more } = call;
  path.within(Exit.Return, () => {
    let index = 0;
    for (const part of summary.parameters) {
      const rest = part.key === undefined ? given.slice(index) : undefined;
      const held = rest ? heap.list(more ? undefined : rest).held : (given[index] ?? (more ? ANYTHING : UNDEFINED));
      bindPart(machine, part, held, scope, true);
      index += 1;
    }
    begin?.(scope);
    const { body } = summary;
    if (path.isLive && body.is === 'block') runStatements(machine, body, scope, mayBeCut && !begin ? call : undefined);
    else if (path.isLive) machine.evaluate(body, scope);
    if (path.isLive) frame.returned = join(frame.returned, UNDEFINED);
  });
  return frame.returned === NOTHING ? ANYTHING : frame.returned;
}

/** What follows a possible `return` can need nothing for sure, so with `cuttable` it is left out as a possible call is. */
function runStatements(machine: Machine, { names, steps }: Block, scope: Scope, cuttable: Call | undefined): void {
  const { path, frame, heap } = machine;
  for (const name of names) scope.cells.set(name, heap.cell(ANYTHING));
  for (const step of steps) {
    if (!path.isLive) return;
    if (cuttable && !path.isSure && step.is !== 'return') {
      frame.returned = join(frame.returned, skip(machine, cuttable));
      return path.leave(Exit.Return);
    }
    machine.evaluate(step, scope);
  }
}

/** A call that is not followed may change its receiver and its arguments, and call any mock. */
function skip(machine: Machine, { self, given, node }: Call): Held {
  machine.budget.skipped += 1;
  machine.ledger.limits.set('steps', machine.budget.skipped);
  for (const entity of entitiesIn(self)) entity.unsettled = true;
  for (const held of given) {
    // The project's own code does not add to a double.
    for (const thing of held.things) {
      if (thing.kind === 'scalar') continue;
      thing.unsettled ||= !thing.origin;
      thing.items = undefined;
    }
  }
  release(machine, given, node, false);
  machine.path.mayRaise();
  return ANYTHING;
}
