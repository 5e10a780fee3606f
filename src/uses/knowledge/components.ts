import { each } from '../../libraries/vocabulary';
import type { Machine, Native } from '../replay/machine';
import { option } from '../replay/members';
import { Reach } from '../replay/path';
import { ANYTHING, onlyEntity, type Call, type Held } from '../replay/things';

/** The hooks that components ask for while one is being mounted. */
class Mounting {
  hooks: Held[] | undefined;
}

/** Runs a component's set-up: the instance script of a single file, or the `setup` of an options object. */
function setUp(machine: Machine, { given: [component = ANYTHING, options], node }: Call): Held {
  const props = option(options, 'props') ?? option(options, 'propsData') ?? options ?? ANYTHING;
  const script = onlyEntity(component)?.kind === 'function' ? component : option(component, 'setup');
  if (script) machine.call(script, { node, given: [props], more: true });
  return ANYTHING;
}

/** A server only runs the set-up. A document also gets the hooks. */
const mount: Native = (machine, call) => {
  const mounting = machine.part(Mounting);
  const outer = mounting.hooks;
  const hooks: Held[] = (mounting.hooks = []);
  setUp(machine, call);
  mounting.hooks = outer;
  // The template of an options object is out of sight, and may have set any ref by now.
  if (onlyEntity(call.given[0])?.kind !== 'function')
    machine.path.aside(Reach.Possible, () => run(machine, hooks, call));
  else run(machine, hooks, call);
  return ANYTHING;
};

function run(machine: Machine, hooks: readonly Held[], { node }: Call): Held {
  for (const hook of hooks)
    if (machine.path.isLive) machine.call(hook, { node, given: [], more: true, fate: 'dropped' });
  return ANYTHING;
}

const onMount: Native = (machine, { given: [hook] }) => {
  const { hooks } = machine.part(Mounting);
  if (!hook || !hooks || !machine.path.isSure) return undefined;
  hooks.push(hook);
  return ANYTHING;
};

const createApp: Native = (machine, call) => {
  const start = machine.heap.function(({ node }): Held => setUp(machine, { node, given: call.given }));
  return machine.heap.object({ mount: start.held }).held;
};

const renderApp: Native = (machine, { given: [app], node }) => {
  machine.call(option(app, 'mount') ?? ANYTHING, { node, given: [] });
  return ANYTHING;
};

/** The ways in which a test mounts a Vue or Svelte component, and in which that asks to run code then. */
export const componentNatives: Readonly<Record<string, Native>> = {
  ...each(
    '@vue/test-utils:mount @vue/test-utils:shallowMount @testing-library/vue:render vitest-browser-vue:render',
    mount,
  ),
  ...each('svelte:mount @testing-library/svelte:render vitest-browser-svelte:render', mount),
  'svelte/server:render': setUp,
  ...each('vue:createApp vue:createSSRApp', createApp),
  ...each('vue/server-renderer:renderToString @vue/server-renderer:renderToString', renderApp),
  ...each('vue:onBeforeMount vue:onMounted vue:watchEffect svelte:onMount $effect $effect.pre', onMount),
};
