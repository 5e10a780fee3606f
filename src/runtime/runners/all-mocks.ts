import { hide } from '../scope.js';
import { chainOf, type TrackedScope } from './scope-tree.js';

/**
 * What `clearAllMocks` and `resetAllMocks` do to doubles. They reach what the runner's own methods show and arrange,
 * and leave `stub`, `mock` and the helper's assertions alone.
 */
export function clearAllMocks(scope: TrackedScope, resets: boolean): void {
  for (const member of new Set(chainOf(scope).flatMap(({ members }) => [...members]))) {
    hide(member.callsIn(scope), scope, 'hiddenIn');
    if (resets)
      hide(
        member.stubsIn(scope).filter((stub) => stub.isRunners),
        scope,
        'hiddenIn',
      );
  }
}
