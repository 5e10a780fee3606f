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
