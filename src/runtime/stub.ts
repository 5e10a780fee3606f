import { callSelector, timesOf } from './doubles/call-selector.js';
import { watch } from './doubles/real-object.js';
import { entryPoint, fail } from './failure.js';
import type { Claim, Stub } from './model.js';
import { currentScope, requireHost } from './scope.js';
import { state } from './state.js';
import type { Calls, Times } from './types.js';

const OUTCOME_KINDS = ['returns', 'resolves', 'throws', 'rejects', 'calls'] as const;

function addStub(claim: Claim, times?: number): Stub {
  const { member } = claim;
  watch(member);
  // A mock of no calls says nothing about what the real class does.
  const imitation = times === 0 ? undefined : claim.imitation;
  const added = { ...claim, imitation, scope: currentScope(), order: state.callCount, times };
  member.stubs.push(added);
  added.scope?.members.add(member);
  state.host?.noteClaim(added);
  return added;
}

function outcomesFor(added: Stub): object {
  const setter = (kind: (typeof OUTCOME_KINDS)[number]): unknown =>
    entryPoint((value: unknown): void => {
      const isFunction = typeof value === 'function';
      if (kind === 'calls' && !isFunction) fail('.calls() takes a function. Use .returns() for a value.');
      const isErrorClass = isFunction && (kind === 'throws' || kind === 'rejects');
      added.outcome = { kind, value: isErrorClass ? Reflect.construct(value, []) : value };
      state.host?.noteClaim(added);
    });
  return Object.fromEntries(OUTCOME_KINDS.map((kind) => [kind, setter(kind)]));
}

/** Answers the call named next until the test ends: `stub(library).checkout('Emma').returns('lent')`. */
export const stub = entryPoint(<T extends object>(target: T): Calls<T, 'stub'> =>
  callSelector('stub', target, (claim) => outcomesFor(addStub(claim))),
);

/** Like `stub`, and the test fails unless the call is made before it ends. */
export const mock = entryPoint(<T extends object>(target: T, options?: Times): Calls<T, 'stub'> => {
  const host = requireHost('mock()');
  const times = timesOf('mock', options);
  return callSelector('mock', target, (claim) => {
    const added = addStub(claim, times);
    host.scope().mocks.push(added);
    return outcomesFor(added);
  });
});
