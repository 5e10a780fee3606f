import { callReport, isMet, matchingCalls } from './doubles/call-report.js';
import { callSelector, timesOf } from './doubles/call-selector.js';
import { entryPoint, fail } from './failure.js';
import type { Claim } from './model.js';
import { currentScope } from './scope.js';
import { state } from './state.js';
import type { Calls, Times } from './types.js';

function check(claim: Claim, times?: number): void {
  const { member } = claim;
  const scope = currentScope();
  if (member.realObject && !member.watchersIn(scope).length) {
    fail(
      `${member.name} is real and its calls were not recorded. Call spy() on its object before the code under test runs.`,
    );
  }
  const calls = member.callsIn(scope);
  const matching = matchingCalls(claim, calls);
  if (!isMet(matching.length, times)) fail(callReport(claim, calls, matching.length, times));
  for (const call of matching) state.host?.noteClaim(claim, call);
}

/** Throws unless the call named next was made: `assertReceived(library).checkout('Emma')`. */
export const assertReceived = entryPoint(<T extends object>(target: T, options?: Times): Calls<T, 'assert'> => {
  const times = timesOf('assertReceived', options);
  return callSelector('assertReceived', target, (claim) => check(claim, times));
});

/** Throws if the call named next was made: `refuteReceived(library).giveBack(anyArgs)`. */
export const refuteReceived = entryPoint(<T extends object>(target: T): Calls<T, 'assert'> =>
  callSelector('refuteReceived', target, (claim) => check(claim, 0)),
);
