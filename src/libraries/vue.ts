import type { Mounters } from './library-vocabulary';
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
