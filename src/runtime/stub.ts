import { addStub, setOutcome } from './doubles/arrangement.js';
import { callSelector, expectationOf } from './doubles/call-selector.js';
import { entryPoint } from './failure.js';
import { OUTCOMES } from './identify.js';
import type { Claim, Stub } from './model.js';
import { requireHost } from './scope.js';
import type { Calls, Expectation } from './types.js';

const OUTCOME_KINDS = ['returns', 'resolves', 'throws', 'rejects', 'calls'] as const;

/** The methods that set the outcome which follows `position` others. */
function outcomesFor(added: Stub, position = 0): object {
  const setter = (kind: (typeof OUTCOME_KINDS)[number]): unknown =>
    entryPoint((value: unknown): object => {
      const isErrorClass = typeof value === 'function' && (kind === 'throws' || kind === 'rejects');
      setOutcome(added, kind, isErrorClass ? Reflect.construct(value, []) : value, position);
      return outcomesFor(added, position + 1);
    });
  return { [OUTCOMES]: true, ...Object.fromEntries(OUTCOME_KINDS.map((kind) => [kind, setter(kind)])) };
}

/** Answers the call named next until the test ends: `stub(library).checkout('Emma').returns('lent')`. */
export const stub = entryPoint(<T extends object>(target: T): Calls<T, 'stub'> =>
  callSelector('stub', target, (claim) => outcomesFor(addStub(claim))),
);

/** Like `stub`, and the test fails unless the call is made, once for each outcome, before it ends. */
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
