import { each, type Framework } from './vocabulary';

export const shoehorn: Framework = {
  name: 'library',
  modules: { '@total-typescript/shoehorn': '' },
  calls: each('fromPartial fromAny fromExact', { does: 'pass-through', casts: true }),
};
