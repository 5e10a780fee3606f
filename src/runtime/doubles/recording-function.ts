import { entryPoint, located } from '../failure.js';
import { MEMBER } from '../identify.js';
import type { Member } from '../model.js';
import type { AnyFunction } from '../types.js';
import { isObject } from '../values/reflection.js';
import { RUNNER_VIEW } from './runner-view.js';

/** The function through which `member` is called. It keeps the name, length and properties of `real`. */
export function recordingFunction(member: Member, real?: AnyFunction): AnyFunction {
  const shows = (key: PropertyKey): boolean => key in RUNNER_VIEW && (key === MEMBER || !member.isOnlyWitnessed);
  // This runs on every call, so it spares the arrays that `entryPoint` makes.
  function apply(_: unknown, self: unknown, args: unknown[]): unknown {
    try {
      return member.invoke(self, args, real && Reflect.apply.bind(undefined, real, self, args));
    } catch (error) {
      throw located(error as Error, apply);
    }
  }
  const recording: AnyFunction = new Proxy<AnyFunction>(real ?? function () {}, {
    apply,
    construct: entryPoint((target: AnyFunction, args: unknown[], newTarget: AnyFunction): object => {
      const self = Object.create(newTarget.prototype ?? null);
      const made = member.invoke(self, args, () =>
        Reflect.construct(target, args, newTarget === recording ? target : newTarget),
      );
      return isObject(made) ? made : self;
    }),
    has: (target, key) => shows(key) || key in target,
    // A function that is a runner's mock already keeps its own view, which may be read-only.
    get: (target, key) =>
      shows(key) && !Object.hasOwn(target, key) ? RUNNER_VIEW[key]!(member, real) : Reflect.get(target, key),
  });
  return recording;
}
