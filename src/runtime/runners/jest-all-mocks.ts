import { clearAllMocks } from './all-mocks.js';
import type { JestGlobals } from './jest-circus.js';
import type { TrackedScope } from './scope-tree.js';

/**
 * Each module has a `jest` object of its own, so `clearAllMocks` and `resetAllMocks` cannot be intercepted. A mock
 * function kept for the purpose shows that one has run. The result looks at it, before each use of a double.
 */
export function followAllMocks(
  { jest, beforeEach }: JestGlobals,
  current: () => TrackedScope,
): (scope: TrackedScope) => void {
  const probe = jest.fn();
  let markedIn: TrackedScope | undefined;

  function mark(scope: TrackedScope): void {
    markedIn = scope;
    probe.mockImplementation(mark).mock.calls[0] = [];
  }

  // This comes just after the hook that serves `clearMocks` and `resetMocks`, which doubles have no need of.
  beforeEach(() => mark(current()));

  return (scope) => {
    if (probe.mock.calls.length && scope === markedIn) return;
    if (!probe.mock.calls.length && scope === markedIn) clearAllMocks(scope, !probe.getMockImplementation());
    mark(scope);
  };
}
