import { each } from '../../frameworks/vocabulary';
import type { Native } from '../replay/machine';
import { option } from '../replay/members';
import { ANYTHING, onlyEntity, type Held } from '../replay/things';

/** Runs a component's set-up: the instance script of a single file, or the `setup` of an options object. */
const mount: Native = (machine, { given: [component = ANYTHING, options], node }) => {
  const props = option(options, 'props') ?? option(options, 'propsData') ?? options ?? ANYTHING;
  const setUp = onlyEntity(component)?.kind === 'function' ? component : option(component, 'setup');
  if (setUp) machine.call(setUp, { node, given: [props], more: true });
  return ANYTHING;
};

const createApp: Native = (machine, call) => {
  const start = machine.heap.function(({ node }): Held => mount(machine, { node, given: call.given }));
  return machine.heap.object({ mount: start.held }).held;
};

const renderApp: Native = (machine, { given: [app], node }) => {
  machine.call(option(app, 'mount') ?? ANYTHING, { node, given: [] });
  return ANYTHING;
};

/** The ways in which a test mounts a Vue or Svelte component. */
export const componentNatives: Readonly<Record<string, Native>> = {
  ...each(
    '@vue/test-utils:mount @vue/test-utils:shallowMount @testing-library/vue:render vitest-browser-vue:render',
    mount,
  ),
  ...each('svelte:mount svelte/server:render @testing-library/svelte:render vitest-browser-svelte:render', mount),
  ...each('vue:createApp vue:createSSRApp', createApp),
  ...each('vue/server-renderer:renderToString @vue/server-renderer:renderToString', renderApp),
};
