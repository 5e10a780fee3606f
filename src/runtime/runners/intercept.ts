import type { AnyFunction } from '../types.js';

const ORIGINAL = Symbol.for('safe-doubles.original.1');

/**
 * Sends each call of a runner's method through `around`, where `proceed` runs the method itself.
 * A worker may go on to other test files, and the `around` of each takes the place of the one before.
 */
export function intercept(
  object: object,
  key: string,
  around: (proceed: AnyFunction, ...args: never[]) => unknown,
): void {
  const found = Reflect.get(object, key);
  const original: AnyFunction | undefined = found?.[ORIGINAL] ?? found;
  if (!original) return;
  function intercepted(this: unknown, ...args: never[]): unknown {
    return around.call(this, original!.bind(this), ...args);
  }
  Reflect.set(object, key, Object.assign(intercepted, { [ORIGINAL]: original }));
}
