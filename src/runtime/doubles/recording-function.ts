import { entryPoint } from '../failure.js';
import { currentScope } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import { INSPECT } from '../values/format.js';
import { isPromise } from '../values/reflection.js';
import type { Call, Member } from './member.js';

// The result of an unstubbed call throws when a runner prints it, so its description goes in its place.
const printable = (value: unknown): unknown =>
  (typeof value === 'function' && Reflect.get(value, INSPECT)?.()) || value;

function settlementOf({ type, value, settled }: Call): object {
  if (settled || type === 'incomplete' || isPromise(value)) return settled ?? { type: 'incomplete' };
  return { type: type === 'throw' ? 'rejected' : 'fulfilled', value: printable(value) };
}

/** What the matchers of Vitest and Jest read from a mock function. */
const RUNNER_VIEW: Record<PropertyKey, (member: Member) => unknown> = {
  __proto__: null as never,
  _isMockFunction: () => true,
  getMockName: (member) => () => member.name,
  mock(member) {
    const calls = member.callsIn(currentScope());
    return {
      calls: calls.map((call) => call.args),
      lastCall: calls.at(-1)?.args,
      contexts: calls.map((call) => call.self),
      invocationCallOrder: calls.map((call) => call.order),
      results: calls.map(({ type, value }) => ({ type, value: printable(value) })),
      settledResults: calls.map(settlementOf),
    };
  },
};

/** The function through which `member` is called. It keeps the name, length and properties of `real`. */
export function recordingFunction(member: Member, real?: AnyFunction): AnyFunction {
  const recording: AnyFunction = new Proxy<AnyFunction>(real ?? function () {}, {
    apply: entryPoint((_: unknown, self: unknown, args: unknown[]) =>
      member.invoke(self, args, real && ((): unknown => Reflect.apply(real, self, args))),
    ),
    construct: entryPoint(
      (target: AnyFunction, args: unknown[], newTarget: AnyFunction) =>
        member.invoke(undefined, args, () =>
          Reflect.construct(target, args, newTarget === recording ? target : newTarget),
        ) as object,
    ),
    has: (target, key) => key in RUNNER_VIEW || key in target,
    // A function that is a runner's mock already keeps its own view, which may be read-only.
    get: (target, key) =>
      key in RUNNER_VIEW && !Object.hasOwn(target, key) ? RUNNER_VIEW[key]!(member) : Reflect.get(target, key),
  });
  state.recordingFunctions.set(recording, member);
  return recording;
}
