import type { Recipe } from './library-vocabulary';

// The dependency injection of Nest and Angular. Its objects come from too many places to follow, so methods go by name.

export const RECIPES: readonly Recipe[] = ['useValue', 'useFactory', 'useClass', 'useExisting'];

export function isRecipe(name: unknown): name is Recipe {
  return RECIPES.includes(name as Recipe);
}

/** Methods that return what a container has for the token in argument 0. */
export const lookUpMethods: ReadonlySet<string> = new Set(['get', 'inject', 'resolve', 'findInstance']);

/** Methods that take a token, and then a recipe: in a second argument, or as the next method. */
export const overrideMethods: ReadonlySet<string> = new Set(
  ['Provider', 'Guard', 'Interceptor', 'Pipe', 'Filter'].map((what) => `override${what}`),
);

/** Its callback gets each token that has no provider, and returns the double. */
export const MOCKER_METHOD = 'useMocker';

/** The decorator that asks for the token in its argument. */
export const INJECT = 'Inject';

/** Functions that make a token, each with the decorator that asks for the token made of the same argument. */
export const tokenMakers: ReadonlyMap<string, string> = new Map([
  ['getRepositoryToken', 'InjectRepository'],
  ['getDataSourceToken', 'InjectDataSource'],
  ['getEntityManagerToken', 'InjectEntityManager'],
  ['getModelToken', 'InjectModel'],
  ['getConnectionToken', 'InjectConnection'],
  ['getQueueToken', 'InjectQueue'],
]);
