import ts from '#typescript';
import type { Component } from '../../program/components';
import { isErased } from '../../syntax/erased';
import { offerCallbacks, release } from '../replay/escapes';
import type { Machine } from '../replay/machine';
import { Scope } from '../replay/scope';
import { agreed, ANYTHING, entitiesIn, NOTHING, onlyEntity, opened, type Held } from '../replay/things';
import { blockOf } from '../summary/statements';
import type { Block } from '../summary/steps';

const summaries = new WeakMap<ts.SourceFile, { atLoad: Block; onMount: Block }>();

export function summaryOfComponent(file: ts.SourceFile, component: Component): { atLoad: Block; onMount: Block } {
  let summary = summaries.get(file);
  if (!summary) {
    const kept = file.statements.filter((statement) => !isErased(statement));
    const part = (onMount: boolean): Block => blockOf(kept.filter((each) => component.runsOnMount(each) === onMount));
    summaries.set(file, (summary = { atLoad: part(false), onMount: part(true) }));
  }
  return summary;
}

/** A component as a function of its props, which runs its instance script. Its markup may use whatever it names. */
export function componentFunction(machine: Machine, component: Component, outer: Scope): Held {
  const { heap, budget, path } = machine;
  const { file } = outer.home;
  const { steps, names } = summaryOfComponent(file, component).onMount;
  const run = (props: Held): Held => {
    const scope = new Scope(outer.home, outer);
    for (const macro of ['defineProps', '$props']) scope.cells.set(macro, heap.cell(heap.function(() => props).held));
    scope.cells.set('withDefaults', heap.cell(heap.function(({ given }) => opened(given[0] ?? ANYTHING)).held));
    for (const name of names) scope.cells.set(name, heap.cell(ANYTHING));
    for (const step of steps) if (path.isLive) machine.evaluate(step, scope);
    const cells = [...component.templateNames].flatMap((name) => scope.cells.get(name) ?? []);
    const shown = cells.map(({ held }) => held);
    // The markup may bind a variable or a ref to an element.
    for (const cell of cells)
      if (agreed(cell.held, ({ kind }) => kind === 'scalar') !== false) cell.held = opened(cell.held);
    for (const entity of shown.flatMap(entitiesIn))
      if (!entity.origin && entity.members.has('value')) entity.unsettled = true;
    for (const name of component.children) {
      const child = path.isLive ? onlyEntity(machine.evaluate({ is: 'name', name, node: file }, scope)) : undefined;
      if (child?.kind === 'function') machine.call(child.held, { node: file, given: [ANYTHING], more: true });
    }
    offerCallbacks(machine, shown, file);
    release(machine, [props], file, false);
    return ANYTHING;
  };
  const made = heap.function(({ given: [props = ANYTHING] }) => {
    const { frame } = machine;
    machine.frame = { isTest: false, floats: frame.floats, returned: NOTHING };
    budget.afford(file, false, path.isSure, () => run(props));
    machine.frame = frame;
    return ANYTHING;
  });
  return made.held;
}
