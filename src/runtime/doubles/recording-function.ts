import { entryPoint, located } from '../failure.js';
import { MEMBER } from '../identify.js';
import type { Call, Member } from '../model.js';
import { currentScope } from '../scope.js';
import type { AnyFunction } from '../types.js';
import { isPromise } from '../values/reflection.js';

function settlementOf({ type, value, settled }: Call): object {
  if (settled || type === 'incomplete' || isPromise(value)) return settled ?? { type: 'incomplete' };
  return { type: type === 'throw' ? 'rejected' : 'fulfilled', value };
}

/** What the matchers of Vitest and Jest read from a mock function, and the way back to the member. */
const RUNNER_VIEW: Record<PropertyKey, (member: Member) => unknown> = {
  __proto__: null as never,
  [MEMBER]: (member) => member,
  _isMockFunction: () => true,
  getMockName: (member) => () => member.name,
  mock(member) {
    const calls = member.callsIn(currentScope());
    return {
      calls: calls.map((call) => call.args),
      lastCall: calls.at(-1)?.args,
      contexts: calls.map((call) => call.self),
      invocationCallOrder: calls.map((call) => call.order),
      results: calls.map(({ type, value }) => ({ type, value })),
      settledResults: calls.map(settlementOf),
    };
  },
};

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
    construct: entryPoint(
      (target: AnyFunction, args: unknown[], newTarget: AnyFunction) =>
        member.invoke(undefined, args, () =>
          Reflect.construct(target, args, newTarget === recording ? target : newTarget),
        ) as object,
    ),
    has: (target, key) => shows(key) || key in target,
    // A function that is a runner's mock already keeps its own view, which may be read-only.
    get: (target, key) =>
      shows(key) && !Object.hasOwn(target, key) ? RUNNER_VIEW[key]!(member) : Reflect.get(target, key),
  });
  return recording;
}
