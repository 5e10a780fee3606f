import type { Framework } from './vocabulary';

export const angular: Framework = {
  name: 'library',
  modules: { '@angular/core': '' },
  onlyListed: true,
  calls: { signal: { does: 'wrap', as: 'signal' }, computed: { does: 'wrap', as: 'signal', computes: true } },
};
