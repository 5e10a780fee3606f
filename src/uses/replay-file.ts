import ts from '#typescript';
import type { Model } from '../link/model';
import type { Project } from '../program/project';
import type { ModuleMock } from '../recognise/facts';
import { callBuiltIn, callForeign } from './knowledge/foreign-calls';
import { Ledger } from './ledger';
import { Modules } from './loading/modules';
import { Budget } from './replay/budget';
import { callHeld } from './replay/calls';
import { evaluate } from './replay/evaluate';
import { Heap } from './replay/heap';
import type { Frame, Machine } from './replay/machine';
import { Path, Reach } from './replay/path';
import type { Scope } from './replay/scope';
import { NOTHING, type Call, type Entity, type Held, type Thing } from './replay/things';
import { stepOf } from './summary/expressions';
import type { Step } from './summary/steps';

class Replay implements Machine {
  readonly ledger = new Ledger();
  readonly path = new Path();
  readonly heap = new Heap(this.path);
  readonly budget = new Budget();
  guarded = new Set<Thing>();
  callbacks = new Set<Entity>();
  frame: Frame = { isTest: true, floats: false, returned: NOTHING };
  entry: ts.Node;
  private readonly parts = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly file: ts.SourceFile,
    readonly isThorough: boolean,
  ) {
    this.entry = file;
  }

  evaluate(step: Step, scope: Scope): Held {
    return evaluate(this, step, scope);
  }

  call(callee: Held, call: Call): Held {
    return callHeld(this, callee, call);
  }

  callForeign(callee: Entity, call: Call): Held {
    return callForeign(this, callee, call);
  }

  callBuiltIn(receiver: Thing, name: string, call: Call): Held | undefined {
    return callBuiltIn(this, receiver, name, call);
  }

  part<Part>(make: new (machine: Machine) => Part): Part {
    let part = this.parts.get(make);
    if (!part) this.parts.set(make, (part = new make(this)));
    return part as Part;
  }
}

/** Vitest lifts a mock to the top of the file from anywhere; Jest only to the top of its block. */
function isLifted({ hoisted, runner, call }: ModuleMock): boolean {
  return hoisted && (runner === 'vitest' || ts.isSourceFile(ts.findAncestor(call, ts.isStatement)?.parent ?? call));
}

/** Whether a statement runs before the imports: a function's declaration, or `vi.hoisted`. */
function precedesImports({ tracer }: Model, step: Step): boolean {
  let value = step.is === 'assign' ? step.value : step;
  while (value.is === 'await' || value.is === 'loosen') value = value.of;
  if (value.is === 'function') return ts.isFunctionDeclaration(value.node);
  return (
    value.is === 'call' && ts.isCallExpression(value.node) && tracer.meaningOf(value.node)?.does === 'run-callback'
  );
}

/** Replays a test file's own code as its runner would, which loads its imports and collects its tests. */
export function openReplay(model: Model, isThorough: boolean): Machine {
  const machine = new Replay(model.project, model.file, isThorough);
  const { path, budget } = machine;
  const modules = machine.part(Modules);
  const { test } = modules;
  const { scope, steps } = test.open();
  const run = (step: Step): void => {
    budget.renew();
    machine.evaluate(step, scope);
    // What one statement has left in doubt says nothing about the next.
    Object.assign(path, { reach: Reach.Sure, exits: 0, since: 0 });
  };
  const early = new Set(steps.filter((step) => precedesImports(model, step)));
  early.forEach(run);
  for (const mock of model.moduleMocks) if (isLifted(mock)) run(stepOf(mock.call));
  modules.loadImportsOf(test);
  for (const step of steps) if (!early.has(step)) run(step);
  return machine;
}
