import ts from '#typescript';
import { glance, offerCallbacks } from '../../interpreter/evaluation/escapes';
import { skip } from '../../interpreter/evaluation/unknown-calls';
import { inFrame, type Interpreter } from '../../interpreter/interpreter';
import type { Block } from '../../interpreter/ir/nodes';
import { lowerBlock, namesDeclaredBy } from '../../interpreter/ir/statements';
import { agreed, literalIn, objectsIn, onlyObject } from '../../interpreter/state/lattice';
import { Scope } from '../../interpreter/state/scope';
import { BOTTOM, TOP, type Call, type Value } from '../../interpreter/state/values';
import { svelteMacros } from '../../libraries/svelte';
import { vueMacros } from '../../libraries/vue';
import type { Component } from '../../program/components';
import { isErased } from '../../syntax/erased';
import { hasModifier } from '../../syntax/functions';

const summaries = new WeakMap<ts.SourceFile, { atLoad: Block; onMount: Block }>();

export function lowerComponent(file: ts.SourceFile, component: Component): { atLoad: Block; onMount: Block } {
  let ir = summaries.get(file);
  if (!ir) {
    const kept = file.statements.filter((statement) => !isErased(statement));
    const part = (onMount: boolean): Block =>
      lowerBlock(kept.filter((each) => component.runsOnMount(each) === onMount));
    summaries.set(file, (ir = { atLoad: part(false), onMount: part(true) }));
  }
  return ir;
}

/** The variables that a component exports, which in Svelte are its props. */
function exportedVariables({ statements }: ts.SourceFile): string[] {
  return statements.filter((each) => hasModifier(each, ts.SyntaxKind.ExportKeyword)).flatMap(namesDeclaredBy);
}

/**
 * A component as a function, which runs its instance script. It takes the props, and whether its children are mounted
 * too. Its markup may use whatever it names.
 */
export function componentFunction(interpreter: Interpreter, component: Component, outer: Scope, born: number): Value {
  const { heap, path } = interpreter;
  const { file } = outer.home;
  const { steps, names } = lowerComponent(file, component).onMount;
  const run = ({ given: [props = TOP, mountsChildren = TOP] }: Call): Value => {
    const scope = new Scope(outer.home, outer);
    const macros = component.framework === 'vue' ? vueMacros(interpreter, props) : svelteMacros(interpreter, props);
    for (const [name, macro] of Object.entries(macros)) scope.cells.set(name, heap.cell(heap.function(macro).value));
    const given = new Set(exportedVariables(file));
    for (const name of names) scope.cells.set(name, heap.cell(TOP, undefined, given.has(name)));
    for (const step of steps) if (path.isLive) interpreter.evaluate(step, scope);
    const cells = [...component.templateNames].flatMap((name) => scope.cells.get(name) ?? []);
    const shown = cells.map(({ value }) => value);
    // The markup may bind a variable or a ref to an element, and calls what it names.
    for (const cell of cells)
      if (agreed(cell.value, ({ kind }) => kind === 'scalar') !== false) heap.write(cell, TOP, false);
    for (const object of shown.flatMap(objectsIn))
      if (!object.origin && object.cells.has('value')) heap.set(object, 'value', TOP, false);
    for (const name of component.children) {
      const child = path.isLive ? onlyObject(interpreter.evaluate({ is: 'name', name, node: file }, scope)) : undefined;
      const mount = (): Value =>
        child?.kind === 'function'
          ? interpreter.call(child.value, { node: file, given: [TOP, mountsChildren] })
          : BOTTOM;
      void (literalIn(mountsChildren) === true ? mount() : path.possibly(mount));
    }
    offerCallbacks(interpreter, shown, file);
    glance(interpreter, [props], file);
    interpreter.run.ledger.addLimit('framework');
    return TOP;
  };
  const made = heap.make('function', undefined, born);
  made.run = (call): Value => {
    const result = inFrame(interpreter, false, () =>
      interpreter.budget.afford(file, false, path.isMust, () => run(call)),
    );
    return typeof result === 'string' ? skip(interpreter, call, result) : result;
  };
  return made.value;
}
