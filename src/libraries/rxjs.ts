import type { Framework } from './vocabulary';

export const rxjs: Framework = {
  name: 'library',
  modules: { rxjs: '' },
  calls: { of: { does: 'wrap-in-stream' }, BehaviorSubject: { does: 'wrap', as: 'stream' } },
};
