import type { Framework } from './vocabulary';

export const angular: Framework = {
  name: 'library',
  modules: { '@angular/core': '' },
  onlyListed: true,
  calls: { signal: { does: 'wrap', as: 'signal' }, computed: { does: 'wrap', as: 'signal', computes: true } },
};

/** The method that gives the same signal under a narrower type. */
export const AS_READONLY = 'asReadonly';

/** The class of a token whose type argument is what it provides. */
export const INJECTION_TOKEN = 'InjectionToken';
