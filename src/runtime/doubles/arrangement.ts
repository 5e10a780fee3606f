import { fail } from '../failure.js';
import type { Claim, Outcome, Stub } from '../model.js';
import { state } from '../state.js';
import { isClass, isPromise } from '../values/reflection.js';

export function addStub(claim: Claim, options: Partial<Stub> = {}): Stub {
  const { member } = claim;
  member.watch?.();
  // A mock of no calls says nothing about what the real class does.
  const imitation = options.times === 0 ? undefined : claim.imitation;
  const added = { ...claim, ...options, imitation, scope: state.host?.home(member), order: state.callCount, later: [] };
  // The last stub is asked first. Those for one call stay at the end, where the oldest of them is last.
  const firstOnce = member.stubs.findIndex(({ isOnce }) => isOnce);
  member.stubs.splice(firstOnce < 0 ? Infinity : firstOnce, 0, added);
  added.scope?.members.add(member);
  state.host?.noteClaim(added);
  return added;
}

/** Sets the outcome that follows `position` others, and drops any after it. */
export function setOutcome(stub: Stub, kind: Outcome['kind'], value: unknown, position = 0): void {
  if (kind === 'calls' && typeof value !== 'function') fail('.calls() takes a function. Use .returns() for a value.');
  const isRejected = kind === 'returns' && isPromise(value) && state.host?.adoptRejection(value);
  const step = position ? { ...stub } : stub;
  const makes = kind === 'calls' && isClass(value) && ((...args: unknown[]) => Reflect.construct(value, args));
  step.outcome = { kind, value: makes || value, isRejected };
  if (position) stub.later.splice(position - 1, Infinity, step);
  else Object.assign(stub, { later: [], turns: undefined });
  state.host?.noteClaim(step);
}
