import type { Mounters } from './library-vocabulary';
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
