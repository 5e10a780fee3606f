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
