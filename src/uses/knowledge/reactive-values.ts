import { each } from '../../libraries/vocabulary';
import { callBack } from '../replay/escapes';
import { contentOf } from '../replay/heap';
import { originOf, type Machine, type Native } from '../replay/machine';
import { option } from '../replay/members';
import { ANYTHING, onlyEntity, opened, UNDEFINED, type Call, type Held } from '../replay/things';
import { getterOf } from './mock-methods';
import { streamOf, subscribe } from './streams';

/** Angular's `signal(value)`. A template may set it. */
const signal: Native = (machine, call) => {
  const { heap } = machine;
  const cell = heap.cell(call.given[0] ?? UNDEFINED);
  cell.volatile = !machine.frame.isTest;
  const made = heap.function(() => contentOf(cell), originOf(machine, call));
  const set = (held: Held): Held => (heap.write(cell, held), UNDEFINED);
  heap.define(made, 'set', heap.function(({ given }) => set(given[0] ?? UNDEFINED)).held);
  heap.define(
    made,
    'update',
    heap.function(({ given, node }) => set(machine.call(given[0] ?? ANYTHING, { node, given: [contentOf(cell)] })))
      .held,
  );
  heap.define(made, 'asReadonly', heap.function(() => made.held).held);
  return made.held;
};

/** A template may read it, and code may ask for it. */
function computation(machine: Machine, { given: [compute = ANYTHING], node }: Call): (call: Call) => Held {
  const getter = option(compute, 'get') ?? compute;
  if (!machine.frame.isTest) callBack(machine, getter, node);
  return (call) => machine.call(getter, { node: call.node, given: [] });
}

const ref: Native = (machine, call) =>
  machine.heap.object({ value: call.given[0] ?? UNDEFINED }, originOf(machine, call)).held;

const store: Native = (machine, call) => streamOf(machine, opened(call.given[0] ?? UNDEFINED), call);

/** Signals, refs and stores: wrappers whose value the code under test takes out again. */
export const reactiveNatives: Readonly<Record<string, Native>> = {
  '@angular/core:signal': signal,
  '@angular/core:computed': (machine, call) =>
    machine.heap.function(computation(machine, call), originOf(machine, call)).held,
  '@angular/core/rxjs-interop:toSignal': (machine, { given: [stream = ANYTHING] }) => {
    const source = onlyEntity(stream);
    subscribe(machine, stream, false);
    return machine.heap.function(() => opened(source?.kind === 'stream' ? source.content : ANYTHING)).held;
  },
  ...each('vue:ref vue:shallowRef', ref),
  ...each(
    'vue:reactive vue:shallowReactive vue:readonly vue:markRaw vue:defineComponent',
    ((_, { given }) => given[0] ?? ANYTHING) satisfies Native,
  ),
  'vue:unref': (_, { given: [held = ANYTHING] }) => option(held, 'value') ?? held,
  'vue:computed'(machine, call) {
    const value = getterOf(machine, machine.heap.function(computation(machine, call)).held);
    return machine.heap.object({ value }, originOf(machine, call)).held;
  },
  ...each('svelte/store:writable svelte/store:readable', store),
  'svelte/store:get'(_, { given }) {
    const source = onlyEntity(given[0]);
    return source?.kind === 'stream' ? source.content : ANYTHING;
  },
};
