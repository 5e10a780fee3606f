import { each, type Framework } from './vocabulary';

export const svelte: Framework = {
  name: 'library',
  modules: { 'svelte/store': '' },
  onlyListed: true,
  calls: each('writable readable', { does: 'wrap', as: 'stream' }),
};
