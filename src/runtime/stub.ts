import { callSelector, expectationOf } from './doubles/call-selector.js';
import { entryPoint, fail } from './failure.js';
import { OUTCOMES } from './identify.js';
import type { Claim, Stub } from './model.js';
import { currentScope, requireHost } from './scope.js';
import { state } from './state.js';
import type { Calls, Expectation } from './types.js';
import { isPromise } from './values/reflection.js';

const OUTCOME_KINDS = ['returns', 'resolves', 'throws', 'rejects', 'calls'] as const;

function addStub(claim: Claim, expectation: Expectation = {}): Stub {
  const { member } = claim;
  member.watch?.();
  // A mock of no calls says nothing about what the real class does.
  const imitation = expectation.times === 0 ? undefined : claim.imitation;
  const added = { ...claim, ...expectation, imitation, scope: currentScope(), order: state.callCount, later: [] };
  member.stubs.push(added);
  added.scope?.members.add(member);
  state.host?.noteClaim(added);
  return added;
}

/** Sets the outcome that follows `position` others, and drops any after it. */
function outcomesFor(added: Stub, position = 0): object {
  const setter = (kind: (typeof OUTCOME_KINDS)[number]): unknown =>
    entryPoint((value: unknown): object => {
      const isFunction = typeof value === 'function';
      if (kind === 'calls' && !isFunction) fail('.calls() takes a function. Use .returns() for a value.');
      const isErrorClass = isFunction && (kind === 'throws' || kind === 'rejects');
      const isRejected = kind === 'returns' && isPromise(value) && state.host?.adoptRejection(value);
      const step = position ? { ...added } : added;
      step.outcome = { kind, value: isErrorClass ? Reflect.construct(value, []) : value, isRejected };
      if (position) added.later.splice(position - 1, Infinity, step);
      else Object.assign(added, { later: [], turns: undefined });
      state.host?.noteClaim(step);
      return outcomesFor(added, position + 1);
    });
  return { [OUTCOMES]: true, ...Object.fromEntries(OUTCOME_KINDS.map((kind) => [kind, setter(kind)])) };
}

/** Answers the call named next until the test ends: `stub(library).checkout('Emma').returns('lent')`. */
export const stub = entryPoint(<T extends object>(target: T): Calls<T, 'stub'> =>
  callSelector('stub', target, (claim) => outcomesFor(addStub(claim))),
);

/** Like `stub`, and the test fails unless the call is made before it ends. */
export const mock = entryPoint(<T extends object>(target: T, options?: Expectation): Calls<T, 'stub'> => {
  const host = requireHost('mock()');
  const expectation = expectationOf('mock', options);
  const use = (claim: Claim): object => {
    const added = addStub(claim, expectation);
    host.scope().mocks.push(added);
    return outcomesFor(added);
  };
  return callSelector('mock', target, use, { entry: mock, message: expectation.message });
});
