import type ts from 'typescript';
import { callBack, glance, share } from '../interpreter/evaluation/escapes';
import { partOfRun, type Interpreter } from '../interpreter/interpreter';
import type { FunctionModel } from '../interpreter/library-model';
import { agreed, boolean, isNullish, literalIn, objectsIn, onlyObject } from '../interpreter/state/lattice';
import { option, ownMembers } from '../interpreter/state/lookup';
import { Exposure } from '../interpreter/state/timeline';
import { BOTTOM, TOP, widen, type Call, type Value } from '../interpreter/state/values';

// What Angular, Vue and Svelte have in common.

/** A derived value. A template may read it, and code may ask for it. */
export function computation(interpreter: Interpreter, { given: [compute = TOP], node }: Call): (call: Call) => Value {
  const getter = option(compute, 'get') ?? compute;
  if (!interpreter.frame.isTest) callBack(interpreter, getter, node);
  const { heap, path } = interpreter;
  const isRead = heap.cell(boolean(false));
  return (call) => {
    const get = (): Value => interpreter.call(getter, { node: call.node, given: [] });
    // It keeps its result until a signal changes, whatever else its function would see by now.
    const isFirst = literalIn(isRead.value) === false;
    heap.write(isRead, boolean(true));
    return isFirst ? get() : widen(path.possibly(get));
  };
}

/** The hooks that components ask for while one is being mounted. */
class Mounting {
  hooks: Value[] | undefined;
}

export function isMounting(interpreter: Interpreter): boolean {
  return partOfRun(interpreter, Mounting).hooks !== undefined;
}

/** Runs a component's set-up: the instance script of a single file, or the `setup` of an options object. */
export function setUp(
  interpreter: Interpreter,
  component: Value,
  props: Value,
  isWhole: boolean,
  node: ts.Node,
): Value {
  const isSingleFile = onlyObject(component)?.kind === 'function';
  const script = isSingleFile ? component : option(component, 'setup');
  const given = isSingleFile ? [props, boolean(isWhole || undefined)] : [withUnknownDefaults(interpreter, props)];
  const result = script && interpreter.call(script, { node, given, more: true });
  // An options object has methods, hooks and a template that are out of sight.
  if (!isSingleFile) share(interpreter, [component, props, result ?? BOTTOM], node);
  interpreter.run.hasLiveFramework = true;
  interpreter.run.ledger.addLimit('framework');
  return TOP;
}

/** Props as a component gets them, where it may have a default for any that is left out or undefined. */
export function withUnknownDefaults(interpreter: Interpreter, props: Value): Value {
  const given = onlyObject(props);
  if (!given) return widen(props);
  const all = interpreter.heap.make('object');
  glance(interpreter, [props], interpreter.entry);
  for (const [name, value] of ownMembers(given))
    interpreter.heap.define(all, name, agreed(value, isNullish) === false ? value : widen(value));
  // A parent or a wrapper may set them again.
  interpreter.heap.expose(all, Exposure.Data);
  return all.value;
}

/** Sets a component up in a document, which also runs its hooks. Options other than props may stub its children. */
export function mounting(mountsChildren: boolean): FunctionModel {
  return (interpreter, { given: [component = TOP, options], node }) => {
    const { path } = interpreter;
    const state = partOfRun(interpreter, Mounting);
    const outer = state.hooks;
    const hooks: Value[] = (state.hooks = []);
    const props = option(options, 'props') ?? option(options, 'propsData') ?? options ?? TOP;
    const others = objectsIn(options)
      .flatMap(ownMembers)
      .flatMap(([, value]) => (value === props ? [] : value));
    if (props !== options || option(options, 'global')) share(interpreter, others, node);
    const hasStubs =
      ['global', 'shallow', 'stubs'].some((name) => option(options, name)) || (options && !onlyObject(options));
    setUp(interpreter, component, props, mountsChildren && !hasStubs, node);
    state.hooks = outer;
    const run = (): Value => {
      for (const hook of hooks)
        if (path.isLive) interpreter.call(hook, { node, given: [], more: true, fate: 'dropped' });
      return TOP;
    };
    // The template of an options object is out of sight, and may have set any ref by now.
    if (onlyObject(component)?.kind === 'function') run();
    else for (const hook of hooks) callBack(interpreter, hook, node);
    return TOP;
  };
}

/** A hook that runs once its component is mounted. */
export const onMount: FunctionModel = (interpreter, { given: [hook] }) => {
  const { hooks } = partOfRun(interpreter, Mounting);
  if (!hook || !hooks || !interpreter.path.isMust) return undefined;
  hooks.push(hook);
  return TOP;
};
