import { callSite } from '../failure.js';
import { MEMBER } from '../identify.js';
import type { Call, Member, Outcome, Stub } from '../model.js';
import { currentScope, hide, isHidden } from '../scope.js';
import type { AnyFunction } from '../types.js';
import { anyArgs } from '../values/any-args.js';
import { isPromise } from '../values/reflection.js';
import { addStub, setOutcome } from './arrangement.js';
import { play } from './member.js';
import { argsOf } from './recorded-call.js';

type View = (member: Member, real?: AnyFunction) => unknown;

function settlementOf({ type, value, settled }: Call): object {
  if (settled || type === 'incomplete' || isPromise(value)) return settled ?? { type: 'incomplete' };
  return { type: type === 'throw' ? 'rejected' : 'fulfilled', value };
}

/** A method of a mock function. Unless `act` has a result, it returns the function, so that calls chain. */
const method =
  (act: (member: Member, args: unknown[], site: Error) => unknown): View =>
  (member) =>
    function entry(this: unknown, ...args: unknown[]): unknown {
      return act(member, args, callSite(entry)) ?? this;
    };

function give(member: Member, site: Error, kind: Outcome['kind'], value: unknown, isOnce?: boolean): Stub {
  const imitation = member.imitationIn(currentScope());
  const stub = addStub({ member, pattern: [anyArgs], imitation, site }, { isOnce, isRunners: true });
  // Jest takes a missing implementation for one that does nothing.
  if (value || kind !== 'calls') setOutcome(stub, kind, value);
  return stub;
}

function itself(this: unknown): unknown {
  return this;
}

/** `mockClear` and its kin. Like any arrangement, what they do ends with the test. */
const clearing = (dropsStubs: boolean, forgets: boolean): View =>
  method((member) => {
    const scope = currentScope();
    hide(member.callsIn(scope), scope, 'hiddenIn');
    if (forgets) hide(member.callsIn(scope), scope, 'forgottenIn');
    if (dropsStubs) hide(member.stubsIn(scope), scope, 'hiddenIn');
  });

/** What Vitest and Jest have on a mock function, and the way back to the member. */
export const RUNNER_VIEW: Record<PropertyKey, View> = {
  __proto__: null as never,
  [MEMBER]: (member) => member,
  _isMockFunction: () => true,
  getMockName: (member) => () => member.mockName ?? member.name,
  mockName: method((member, [name]) => void (member.mockName = name)),
  mock(member) {
    const scope = currentScope();
    const calls = member.callsIn(scope).filter((call) => !isHidden(call.hiddenIn, scope));
    const contexts = calls.map((call) => call.self);
    const args = calls.map(argsOf);
    return {
      calls: args,
      lastCall: args.at(-1),
      contexts,
      instances: contexts,
      invocationCallOrder: calls.map((call) => call.order),
      results: calls.map(({ type, value }) => ({ type, value })),
      settledResults: calls.map(settlementOf),
    };
  },
  mockClear: clearing(false, true),
  mockReset: clearing(true, true),
  // Tests restore a spy before they assert, so the helper's assertions still see its calls.
  mockRestore: clearing(true, false),
  [Symbol.dispose]: clearing(true, false),
  mockReturnThis: method((member, _, site) => void give(member, site, 'calls', itself)),
  getMockImplementation: (member, real) => () => {
    const outcome = member.stubsIn(currentScope()).at(-1)?.outcome;
    return !outcome ? real : outcome.kind === 'calls' ? outcome.value : () => play(outcome);
  },
  withImplementation: method((member, [implementation, during], site) => {
    const scope = currentScope();
    const stub = give(member, site, 'calls', implementation);
    // It answers before the stubs for one call too, which wait until it is over.
    member.stubs.push(stub);
    const end = (): void => hide([stub], scope, 'hiddenIn');
    const result: unknown = (during as AnyFunction)();
    return isPromise(result) ? result.finally(end) : end();
  }),
};

for (const [name, kind] of [
  ['mockReturnValue', 'returns'],
  ['mockResolvedValue', 'resolves'],
  ['mockRejectedValue', 'rejects'],
  ['mockThrow', 'throws'],
  ['mockImplementation', 'calls'],
] as const) {
  for (const once of ['', 'Once'])
    RUNNER_VIEW[name + once] = method((member, [value], site) => void give(member, site, kind, value, !!once));
}
