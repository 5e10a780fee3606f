import type ts from 'typescript';
import type { ClassSummary } from '../summary/steps';
import { summaryOfClass, summaryOfFunction } from '../summary/summaries';
import { keyIn } from './bindings';
import { release } from './escapes';
import { constructed, prototypeOf, runFunction } from './functions';
import type { Machine } from './machine';
import { peek } from './members';
import { requirePresent } from './notes';
import { Scope } from './scope';
import { ANYTHING, NOTHING, onlyEntity, UNDEFINED, type Call, type Entity, type Held } from './things';
import { Trait } from './trait';

/** The scope that each class was defined in, for a container that reads its constructor's parameters. */
export const classScopes = new Trait<Scope>();

interface Definition {
  summary: ClassSummary;
  scope: Scope;
  base: Held | undefined;
}

export function makeClass(machine: Machine, node: ts.ClassLikeDeclaration, outer: Scope): Held {
  const { heap } = machine;
  const { isTest } = outer.home;
  const summary = summaryOfClass(node);
  const base = summary.base && machine.evaluate(summary.base, outer);
  if (base) requirePresent(machine, base, 'reads-through');
  const parent = onlyEntity(base);
  const made = heap.make('function', isTest ? node : undefined);
  const prototype = heap.make('object');
  made.code = node;
  made.parent = parent;
  prototype.parent =
    parent && (parent.kind === 'foreign' ? onlyEntity(peek(parent, 'prototype')) : prototypeOf(machine, parent));
  made.sealed = prototype.sealed = isTest && (!base || prototype.parent !== undefined);
  heap.define(made, 'prototype', prototype.held);
  heap.define(prototype, 'constructor', made.held);

  const scope = new Scope(outer.home, outer);
  classScopes.give(made, scope);
  scope.cells.set('this', heap.cell(made.held));
  scope.cells.set('super', heap.cell(prototype.parent?.held ?? ANYTHING));
  if (node.name) scope.cells.set(node.name.text, heap.cell(made.held));
  made.run = (call) => instantiate(machine, made, { summary, scope, base }, call);
  for (const place of ['prototype', 'static'] as const)
    defineMembers(machine, summary, place, place === 'static' ? made : prototype, scope);
  if (machine.path.isSure && heap.isLoading)
    for (const decorator of summary.decorators) machine.evaluate(decorator, scope);
  return made.held;
}

function defineMembers(machine: Machine, summary: ClassSummary, wanted: string, owner: Entity, scope: Scope): void {
  for (const { place, key, value } of summary.members) {
    if (place !== wanted || !machine.path.isLive) continue;
    const name = keyIn(machine, key, scope);
    // A field that is only declared leaves what the base class or a parameter has put there.
    if (name !== undefined && value.is === 'constant' && value.type === 'undefined' && owner.members.has(name))
      continue;
    const held = machine.evaluate(value, scope);
    if (name === undefined) owner.sealed = false;
    else machine.heap.define(owner, name, held);
    // Any module may have changed a static field before the test.
    const cell = place === 'static' && value.is !== 'function' && name !== undefined ? owner.member(name) : undefined;
    if (cell && !scope.home.isTest && held.things[0]?.kind === 'scalar') cell.volatile = true;
  }
}

/** With a receiver, the call comes from a subclass. */
function instantiate(machine: Machine, made: Entity, { summary, scope, base }: Definition, call: Call): Held {
  const { heap } = machine;
  const instance = onlyEntity(call.self) ?? heap.make('object', made.origin);
  if (!call.self) {
    instance.parent = prototypeOf(machine, made);
    instance.sealed = made.sealed;
  }
  const self = instance.held;
  const { isFixed } = instance;
  const { changing } = summary;
  instance.isFixed = isFixed
    ? (name): boolean => isFixed(name) && !changing().has(name)
    : (name): boolean => !changing().has(name);
  const initialise = (parameters?: Scope): void => {
    for (const name of summary.construct ? summaryOfFunction(summary.construct).fields : [])
      heap.define(instance, name, parameters?.find(name)?.held ?? ANYTHING);
    const fields = new Scope(scope.home, scope);
    fields.cells.set('this', heap.cell(self));
    const { frame } = machine;
    machine.frame = { isTest: scope.home.isTest, floats: frame.floats, returned: NOTHING };
    defineMembers(machine, summary, 'instance', instance, fields);
    machine.frame = frame;
  };
  const runBase = (inner: Call): void => {
    const parent = onlyEntity(base);
    if (parent?.run && parent.code) machine.call(parent.held, { ...inner, self, constructs: true });
    else release(machine, inner.given, inner.node, false);
  };

  if (!summary.construct) {
    const result = machine.budget.afford(made.code ?? call.node, scope.home.isTest, machine.path.isSure, () => {
      if (base) runBase(call);
      initialise();
      return self;
    });
    instance.unsettled ||= !result;
    return self;
  }
  const begin = (parameters: Scope): void => {
    if (!base) return initialise(parameters);
    const callSuper = heap.function((inner) => {
      runBase(inner);
      initialise(parameters);
      return UNDEFINED;
    });
    callSuper.parent = onlyEntity(scope.find('super')?.held);
    parameters.cells.set('super', heap.cell(callSuper.held));
  };
  const returned = runFunction(machine, summary.construct, scope, { ...call, self }, begin);
  return returned.things.length === 0 ? self : constructed(self, returned);
}
