import { clones } from '../interpreter/language/copies';
import { exportsOf, modelFor, type LibraryModel } from '../interpreter/library-model';

const READERS = [
  'get has isEmpty isEqual isNil isNull isUndefined isArray isString isNumber isObject isPlainObject isFunction',
  'pick pickBy omit omitBy map filter find some every includes keys values sortBy orderBy groupBy keyBy uniq uniqBy',
  'first last head chunk compact flatten difference sum clone cloneDeep toNumber debounce throttle',
].join(' ');

function spellingsOf(names: string): string[] {
  return [...exportsOf('lodash lodash-es', names), ...names.split(' ').map((name) => `lodash/${name}:`)];
}

export const lodashModel: LibraryModel = {
  functions: modelFor(spellingsOf('cloneDeep'), clones),
  readOnly: spellingsOf(READERS),
};
