import { callReport, matchingCalls, whyUnmet, withReason } from '../doubles/call-report.js';
import type { Stub, Unfinished } from '../model.js';
import { formatAccess } from '../values/format.js';
import { chainOf, type TrackedScope } from './scope-tree.js';
import { framesOf, hoistTestLine, setFrames } from './stack.js';

/** A suite's refusal fails each of its tests, and then need not fail the file too. */
const reported = new WeakSet<Error>();

function errorAt(site: Error, message: string, { testFile }: TrackedScope): Error {
  const error = new Error(message);
  setFrames(error, framesOf(site));
  if (testFile) hoistTestLine(error, testFile);
  return error;
}

function checkMock(mock: Stub, test: TrackedScope): Error[] {
  const calls = mock.member.callsIn(test).filter((call) => call.order > mock.order);
  const count = matchingCalls(mock, calls).length;
  const outcomes = mock.later.length + 1;
  const leavesOutcomes = mock.times === undefined && count > 0 && count < outcomes;
  const problem = leavesOutcomes
    ? callReport(mock, calls, count, `to be called at least ${outcomes} times, once for each outcome`)
    : whyUnmet(mock, calls, count, mock);
  return problem ? [errorAt(mock.site, withReason(mock.message, `Unmet mock. ${problem}`), test)] : [];
}

function unfinishedError({ verb, key, message, site }: Unfinished, scope: TrackedScope): Error {
  const begun = `${verb}(…)${key === undefined ? '' : formatAccess(key)}`;
  const finished = `${begun}${key === undefined ? '.method' : ''}(anyArgs)`;
  return errorAt(
    site,
    withReason(message, `${begun} is unfinished and checks nothing. Name the call, as in ${finished}.`),
    scope,
  );
}

export function combine(errors: Error[]): Error | undefined {
  if (errors.length < 2) return errors[0];
  const messages = new Set(errors.map((error) => `${error.message}\n(${framesOf(error)[0]?.trim()})`));
  const combined = new Error([...messages].join('\n\n'));
  setFrames(combined, framesOf(errors[0]!));
  return combined;
}

/** The refused calls and unmet mocks of a test and of the suites around it, and its unfinished assertions, as one error. */
export function failureOfTest(test: TrackedScope): Error | undefined {
  // What a test has arranged is checked when it ends, not when each of its subtests does.
  const scopes = chainOf(test).filter(
    (scope) => scope === test || (scope.kind !== 'test' && test.parent?.kind !== 'test'),
  );
  const errors = scopes.flatMap((scope) => [
    ...scope.refusals,
    ...scope.mocks.flatMap((mock) => checkMock(mock, test)),
  ]);
  for (const error of errors) reported.add(error);
  return combine([...errors, ...[...test.unfinished].map((step) => unfinishedError(step, test))]);
}

/** What went wrong in the body or the hooks of a suite, and has failed no test. */
export interface Leftovers {
  refusals: Error[];
  /** A suite may keep `assertReceived(x)` for its tests, so these count only if no test was left out. */
  unfinished: Error[];
}

export const leftoversOf = (suite: TrackedScope): Leftovers => ({
  refusals: suite.refusals.filter((error) => !reported.has(error)),
  unfinished: [...suite.unfinished].map((step) => unfinishedError(step, suite)),
});
