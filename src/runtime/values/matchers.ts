import { entryPoint, fail } from '../failure.js';
import { refuse } from '../scope.js';
import type { Predicate } from '../types.js';
import { isPromise } from './reflection.js';

export interface Matcher {
  asymmetricMatch(value: unknown, customTesters?: unknown[]): boolean;
  toAsymmetricMatcher?(): string;
  sample?: unknown;
  inverse?: boolean;
}

export const isMatcher = (value: unknown): value is Matcher =>
  typeof value === 'object' && typeof (value as Matcher | null)?.asymmetricMatch === 'function';

/** Stands for one value that `accepts` is true of. */
export const argThat = entryPoint(<T>(accepts: (value: T) => boolean): Predicate<T> => {
  if (typeof accepts !== 'function') fail('argThat() takes a predicate, such as argThat((count) => count > 0).');
  const matcher: Matcher = {
    asymmetricMatch: (value) => {
      const answer: unknown = accepts(value as T);
      if (isPromise(answer)) refuse('argThat() takes a synchronous predicate, but got a promise from it.');
      return !!answer;
    },
    toAsymmetricMatcher: () => `argThat(${accepts.name || accepts})`,
  };
  return matcher as unknown as Predicate<T>;
});
