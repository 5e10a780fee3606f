import type { Framework } from './vocabulary';

export const rxjs: Framework = {
  name: 'library',
  modules: { rxjs: '' },
  calls: { of: { does: 'wrap-in-stream' }, BehaviorSubject: { does: 'wrap', as: 'stream' } },
};

/** The method that gives the same stream under a narrower type. */
export const AS_OBSERVABLE = 'asObservable';
