import { each, type Framework } from './vocabulary';

export const proxyquire: Framework = {
  name: 'library',
  modules: { proxyquire: '' },
  aliases: { default: '', load: '' },
  calls: {
    '': {
      does: 'load-with-mocks',
      relativeTo: 'loaded',
      maps: 1,
      directives: ['@noCallThru', '@global', '@runtimeGlobal'],
    },
    ...each('noCallThru callThru noPreserveCache preserveCache', { does: 'open-api', path: '' }),
  },
};
