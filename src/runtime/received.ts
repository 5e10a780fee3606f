import { matchingCalls, whyUnmet, withReason } from './doubles/call-report.js';
import { callSelector, expectationOf } from './doubles/call-selector.js';
import { entryPoint, fail } from './failure.js';
import type { Claim } from './model.js';
import { currentScope, isHidden } from './scope.js';
import { state } from './state.js';
import type { AnyFunction, Calls, Expectation, Reason } from './types.js';

function check(claim: Claim, expectation: Expectation): void {
  const { member } = claim;
  const scope = currentScope();
  if (scope) scope.hasAsserted = true;
  const calls = member.callsIn(scope).filter((call) => !isHidden(call.forgottenIn, scope));
  const matching = matchingCalls(claim, calls);
  const problem = member.whyUnrecorded?.() ?? whyUnmet(claim, calls, matching.length, expectation);
  if (problem) fail(withReason(expectation.message, problem));
  for (const call of matching) state.host?.noteClaim(claim, call);
}

const assertion = <T>(verb: string, entry: AnyFunction, target: unknown, expectation: Expectation): T =>
  callSelector(verb, target, (claim) => check(claim, expectation), { entry, message: expectation.message });

/** Throws unless the call named next was made: `assertReceived(library).checkout('Emma')`. */
export const assertReceived = entryPoint(<T extends object>(target: T, options?: Expectation): Calls<T, 'assert'> =>
  assertion('assertReceived', assertReceived, target, expectationOf('assertReceived', options)),
);

/** Throws if the call named next was made: `refuteReceived(library).giveBack(anyArgs)`. */
export const refuteReceived = entryPoint(<T extends object>(target: T, options?: Reason): Calls<T, 'assert'> =>
  assertion('refuteReceived', refuteReceived, target, {
    ...expectationOf('refuteReceived', options, ['message']),
    times: 0,
  }),
);
