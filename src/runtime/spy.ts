import { checkTarget } from './doubles/call-selector.js';
import { DoubledMember } from './doubles/member.js';
import { recordingFunction } from './doubles/recording-function.js';
import { entryPoint } from './failure.js';
import { fakeRecordOf } from './identify.js';
import { requireHost } from './scope.js';
import type { AnyFunction } from './types.js';
import { isClass } from './values/reflection.js';

interface Spy {
  /** Makes a function that records its calls and returns `undefined`. */
  <F extends AnyFunction = AnyFunction>(): F;
  /**
   * Records calls to the named members of `target`, or to all of them, until the test ends, and returns `target`.
   * Given a function alone, it returns one that records each call and passes it on.
   */
  <T extends object>(target: T, ...names: (keyof T)[]): T;
}

export const spy = entryPoint((...args: [target?: unknown, ...names: PropertyKey[]]): unknown => {
  const [target, ...names] = args;
  if (!args.length) return recordingFunction(new DoubledMember('spy'));
  checkTarget('spy', target);
  const fake = fakeRecordOf(target);
  if (fake) names.forEach((name) => fake.member(name));
  else if (names.length || typeof target !== 'function' || isClass(target))
    requireHost().watchMembers(target, names, !names.length);
  else {
    const member = new DoubledMember(target.name || 'spy');
    member.models = [target];
    return recordingFunction(member, target as AnyFunction);
  }
  return target;
}) as Spy;
