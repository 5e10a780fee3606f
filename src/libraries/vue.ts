import { callMethod } from '../interpreter/evaluation/calls';
import { forEachWithin } from '../interpreter/evaluation/escapes';
import { read } from '../interpreter/evaluation/members';
import { originOf, type Interpreter } from '../interpreter/interpreter';
import {
  exportsOf,
  givesFirstArgument,
  modelFor,
  type FunctionModel,
  type LibraryModel,
} from '../interpreter/library-model';
import { agreed, objectsIn, onlyObject, UNDEFINED, literalIn } from '../interpreter/state/lattice';
import { option } from '../interpreter/state/lookup';
import { Trait } from '../interpreter/state/trait';
import { TOP, type Call, type Value } from '../interpreter/state/values';
import type { Mounters } from './library-vocabulary';
import { computation, mounting, onMount, setUp, withUnknownDefaults, isMounting } from './reactivity';
import { each, type Framework } from './vocabulary';

export const vue: Framework = {
  name: 'library',
  modules: each('vue @vue/reactivity', ''),
  onlyListed: true,
  calls: {
    ...each('ref shallowRef', { does: 'wrap', as: 'ref' }),
    computed: { does: 'wrap', as: 'ref', computes: true },
  },
};

/** The options by which a component takes on the options of others. */
export const vueBaseOptions: readonly string[] = ['mixins', 'extends'];

/** Vue brands its refs with a symbol of this name. */
export const VUE_REF_BRAND = '__@RefSymbol@';

export const vueMounters: Mounters = {
  '@vue/test-utils': { mount: 'option', shallowMount: 'option', renderToString: 'option' },
  '@nuxt/test-utils/runtime': { mountSuspended: 'option', renderSuspended: 'option' },
  '@testing-library/vue': { render: 'option' },
  'vitest-browser-vue': { render: 'option' },
  vue: { h: 'top', createApp: 'top', createSSRApp: 'top' },
};

/** Svelte's mounters use the first of these too. */
export const propsOptions: readonly string[] = ['props', 'propsData'];
const refs = new Trait<true>();

/** Whether a value holds a ref, which making it reactive would unwrap. */
function holdsRef(value: Value): boolean {
  let found = false;
  forEachWithin([value], (part, depth) => (found ||= depth > 0 && objectsIn(part).some((each) => refs.of(each))));
  return found;
}

function refOf(interpreter: Interpreter, value: Value, call: Call): Value {
  const made = interpreter.heap.object({ value }, originOf(interpreter, call));
  refs.give(made, true);
  return made.value;
}

const reactive: FunctionModel = (_, { given: [value = TOP] }) => (holdsRef(value) ? undefined : value);

const ref: FunctionModel = (interpreter, call) => {
  const [value = UNDEFINED] = call.given;
  const given = onlyObject(value);
  if (given && refs.of(given)) return value;
  return holdsRef(value) || objectsIn(value).some((each) => refs.of(each))
    ? undefined
    : refOf(interpreter, value, call);
};

const computed: FunctionModel = (interpreter, call) =>
  refOf(interpreter, interpreter.heap.accessor(computation(interpreter, call), option(call.given[0], 'set')), call);

const unref: FunctionModel = (interpreter, { given: [value = TOP], node }) => {
  const isRef = agreed(value, (atom) =>
    atom.kind === 'foreign' ? undefined : atom.kind !== 'scalar' && refs.of(atom) === true,
  );
  return isRef === undefined ? undefined : isRef ? read(interpreter, value, 'value', node) : value;
};

const createApp: FunctionModel = (interpreter, { given: [component = TOP, props = TOP] }) => {
  const start = interpreter.heap.function(({ node }): Value => setUp(interpreter, component, props, true, node));
  return interpreter.heap.foreign({ mount: start.value }).value;
};

const renderApp: FunctionModel = (interpreter, { given: [app = TOP], node }) =>
  callMethod(interpreter, app, 'mount', { node, given: [] });

/** A watcher runs again whenever what it reads has changed, so it is out of sight after its first run. */
const watch: FunctionModel = (interpreter, { given: [source = TOP, callback = TOP, options], node }) => {
  if (literalIn(option(options, 'immediate')) !== true) return undefined;
  const watched = onlyObject(source);
  const first =
    watched?.kind === 'function'
      ? interpreter.call(source, { node, given: [], more: true })
      : watched && refs.of(watched)
        ? read(interpreter, source, 'value', node)
        : TOP;
  if (interpreter.path.isLive) interpreter.call(callback, { node, given: [first], more: true, fate: 'dropped' });
  return undefined;
};

/** A server runs no effect, and options may put one off. */
const watchEffect: FunctionModel = (interpreter, { given: [effect = TOP, options], node }) => {
  if (!options && isMounting(interpreter)) interpreter.call(effect, { node, given: [], more: true, fate: 'dropped' });
  return undefined;
};

/** What the compiler supplies to `<script setup>`. */
export function vueMacros(interpreter: Interpreter, props: Value): Record<string, (call: Call) => Value> {
  return { defineProps: () => withUnknownDefaults(interpreter, props), withDefaults: ({ given }) => given[0] ?? TOP };
}

export const vueModel: LibraryModel = {
  functions: {
    'vue:ref': ref,
    'vue:shallowRef': (interpreter, call) => refOf(interpreter, call.given[0] ?? UNDEFINED, call),
    'vue:computed': computed,
    'vue:unref': unref,
    'vue:watch': watch,
    'vue:watchEffect': watchEffect,
    ...modelFor('vue:reactive vue:readonly', reactive),
    ...modelFor('vue:shallowReactive vue:markRaw vue:defineComponent', givesFirstArgument),
    ...modelFor('@vue/test-utils:mount @testing-library/vue:render vitest-browser-vue:render', mounting(true)),
    '@vue/test-utils:shallowMount': mounting(false),
    ...modelFor('vue:createApp vue:createSSRApp', createApp),
    ...modelFor(exportsOf('vue/server-renderer @vue/server-renderer', 'renderToString'), renderApp),
    ...modelFor('vue:onBeforeMount vue:onMounted', onMount),
  },
  readOnly: exportsOf(
    'vue',
    'watch watchEffect unref isRef toValue nextTick inject onMounted onBeforeUnmount onUnmounted',
  ),
};
