import { callReport, isMet, matchingCalls } from '../doubles/call-report.js';
import type { Stub } from '../model.js';
import { chainOf, type TrackedScope } from './scope-tree.js';
import { framesOf, hoistTestLine, setFrames } from './stack.js';

function checkMock(mock: Stub, test: TrackedScope): Error[] {
  const calls = mock.member.callsIn(test).filter((call) => call.order > mock.order);
  const count = matchingCalls(mock, calls).length;
  if (isMet(count, mock.times)) return [];
  const error = new Error(`Unmet mock. ${callReport(mock, calls, count, mock.times)}`);
  setFrames(error, framesOf(mock.site));
  if (test.testFile) hoistTestLine(error, test.testFile);
  return [error];
}

/** The refused calls and unmet mocks of a test and of the suites around it, as one error. */
export function failureOfTest(test: TrackedScope): Error | undefined {
  // What a test has arranged is checked when it ends, not when each of its subtests does.
  const scopes = chainOf(test).filter(
    (scope) => scope === test || (scope.kind !== 'test' && test.parent?.kind !== 'test'),
  );
  const errors = scopes.flatMap((scope) => [
    ...scope.refusals,
    ...scope.mocks.flatMap((mock) => checkMock(mock, test)),
  ]);
  if (errors.length < 2) return errors[0];
  const messages = new Set(errors.map((error) => `${error.message}\n(${framesOf(error)[0]?.trim()})`));
  const combined = new Error([...messages].join('\n\n'));
  setFrames(combined, framesOf(errors[0]!));
  return combined;
}
