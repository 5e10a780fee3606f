import { each, type Framework } from './vocabulary';

export const esmock: Framework = {
  name: 'library',
  modules: { esmock: '' },
  aliases: each('default p strict strictest', ''),
  calls: { '': { does: 'load-with-mocks', relativeTo: 'test', maps: 2, directives: ['import'] } },
};
