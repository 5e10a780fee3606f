import { share } from '../interpreter/evaluation/escapes';
import type { Interpreter } from '../interpreter/interpreter';
import { deliveredBy, streamOf } from '../interpreter/language/streams';
import { exportsOf, modelFor, type FunctionModel, type LibraryModel } from '../interpreter/library-model';
import { onlyObject, UNDEFINED } from '../interpreter/state/lattice';
import { option } from '../interpreter/state/lookup';
import { TOP, widen, type Call, type Value } from '../interpreter/state/values';
import type { Mounters } from './library-vocabulary';
import { mounting, onMount, setUp } from './reactivity';
import { each, type Framework } from './vocabulary';

export const svelte: Framework = {
  name: 'library',
  modules: { 'svelte/store': '' },
  onlyListed: true,
  calls: each('writable readable', { does: 'wrap', as: 'stream' }),
};

export const svelteMounters: Mounters = {
  '@testing-library/svelte': { render: 'either' },
  '@testing-library/svelte/svelte5': { render: 'either' },
  'vitest-browser-svelte': { render: 'either' },
  svelte: { mount: 'option', hydrate: 'option' },
  'svelte/server': { render: 'option' },
};

/** What the compiler supplies to a component's script. */
export function svelteMacros(_: Interpreter, props: Value): Record<string, (call: Call) => Value> {
  return { $props: () => props };
}

const store: FunctionModel = (interpreter, call) => {
  share(interpreter, call.given.slice(1), call.node);
  return streamOf(interpreter, widen(call.given[0] ?? UNDEFINED), call);
};

export const svelteModel: LibraryModel = {
  functions: {
    ...modelFor(exportsOf('svelte/store', 'writable readable'), store),
    'svelte/store:get': (_, { given: [source] }) =>
      onlyObject(source)?.kind === 'stream' ? deliveredBy(source) : undefined,
    ...modelFor('svelte:mount @testing-library/svelte:render vitest-browser-svelte:render', mounting(true)),
    'svelte/server:render': (interpreter, { given: [component = TOP, options], node }) =>
      setUp(interpreter, component, option(options, 'props') ?? TOP, true, node),
    ...modelFor('svelte:onMount $effect $effect.pre', onMount),
  },
  lazy: ['$derived'],
};
