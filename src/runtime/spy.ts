import { checkTarget } from './doubles/call-selector.js';
import { DoubledMember } from './doubles/member.js';
import { recordingFunction } from './doubles/recording-function.js';
import { entryPoint } from './failure.js';
import { fakeRecordOf } from './identify.js';
import { makerScope, requireHost } from './scope.js';
import type { AnyFunction } from './types.js';
import { isClass } from './values/reflection.js';

interface Spy {
  /** Makes a function that records its calls and returns `undefined`. */
  <F extends AnyFunction = AnyFunction>(): F;
  /** Makes a function that records its calls and passes them on. It takes arguments that `implementation` ignores. */
  <F extends () => unknown>(
    implementation: F & (Parameters<F> extends [] ? unknown : never),
  ): F & ((...args: unknown[]) => ReturnType<F>);
  /**
   * Records calls to the named members of `target`, or to all of them, until the test ends, and returns `target`.
   * Given a function alone, it returns one that records each call and passes it on.
   */
  <T extends object>(target: T, ...names: (keyof T)[]): T;
}

function spyFunction(implementation?: AnyFunction): AnyFunction {
  const member = new DoubledMember(implementation?.name || 'spy');
  member.models = [implementation];
  member.maker = makerScope();
  return recordingFunction(member, implementation);
}

export const spy = entryPoint((...args: [target?: unknown, ...names: PropertyKey[]]): unknown => {
  const [target, ...names] = args;
  if (!args.length) return spyFunction();
  checkTarget('spy', target);
  const fake = fakeRecordOf(target);
  if (fake) names.forEach((name) => fake.member(name));
  else if (names.length || typeof target !== 'function' || isClass(target))
    requireHost().watchMembers(target, names, !names.length);
  else return spyFunction(target as AnyFunction);
  return target;
}) as Spy;
