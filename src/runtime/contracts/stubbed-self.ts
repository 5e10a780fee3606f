import { fakeRecordOf, memberBehind } from '../identify.js';
import type { Call } from '../model.js';
import { state } from '../state.js';
import type { Constructor } from '../types.js';
import { codeOf, reachableCode, unwatched } from '../values/code.js';
import { attempt, findDescriptor, isNative, isObject, lineage } from '../values/reflection.js';

interface RunnerMock {
  mock?: { calls?: unknown[]; callCount?(): number };
  callCount?: number;
}

/** How often a mock function of Vitest, Jest, node:test or Sinon has been called. Other functions have no count. */
function countOf(code: unknown): number | undefined {
  // A mock of node:test is a proxy, which `unwatched` would look straight through, so it is asked first.
  const count = attempt(() => {
    const real = unwatched(code) as RunnerMock;
    return (
      (code as RunnerMock).mock?.callCount?.() ??
      (memberBehind(real) ? undefined : (real.mock?.calls?.length ?? real.callCount))
    );
  });
  return typeof count === 'number' ? count : undefined;
}

/** Whether what is watched is itself another library's mock, and not the real code. */
export const isRunnerMock = (code: unknown): boolean => countOf(code) !== undefined;

const namesIn = (code: string, name: string, after = ''): boolean => code.includes(`this . ${name} ${after}`);

/** If something else stands in the place of a member of `self`, a function that says whether it has answered since. */
function watchStandIn(self: object, name: string, caller: string): (() => boolean) | undefined {
  const member = lineage(self)
    .map((link) => state.realMembers.get(link)?.get(name))
    .findLast((found) => found?.watchers.some((watcher) => watcher.witness));
  if (!member) return undefined;
  const descriptor = findDescriptor(self, name);
  const occupant = descriptor?.get ?? descriptor?.value;
  const current = unwatched(occupant);
  const isOverridden =
    member.realObject !== self && Object.hasOwn(self, name) && current !== unwatched(member.models[0]);
  const isReplaced = member.holder?.isReplaced(name);
  const before = countOf(occupant);
  // An instance may be handed a mock as a callback, which is a collaborator and not a part of it.
  const isHandedIn = member.realObject === self && typeof self !== 'function' && !isReplaced;
  if (before === undefined ? !isOverridden && !isReplaced : isHandedIn) return undefined;

  // A spy passes each call on to the real member, which records it.
  const recorded = member.calls.length;
  const passedOn = (): number => member.calls.length - recorded;
  if (before !== undefined) return () => countOf(occupant)! - before > Math.max(passedOn(), 0);
  // A plain function keeps no count. It is a stub if the caller uses it and the class did not put it there.
  const isOwnWork =
    isNative(current) || lineage(self).some(({ constructor }) => namesIn(codeOf(constructor), name, '='));
  if (member.isProperty || isOwnWork || !reachableCode(self, caller).some((code) => namesIn(code, name)))
    return undefined;
  return () => passedOn() <= 0;
}

/**
 * Called as a watched call begins. The result says whether a stub on the same object, or on its class, has answered
 * since then, in which case the outcome is the stub's and not the real code's.
 */
export function watchForStubs(call: Call, name: string, names: string[], original?: Constructor): () => boolean {
  const { self, scope, order } = call;
  if (!isObject(self)) return () => false;
  if (fakeRecordOf(self)) return () => true;
  const standIns = names.flatMap((other) => (other === name ? [] : (watchStandIn(self, other, name) ?? [])));
  const isAnswered = (object?: object): boolean => (scope?.stubAnswers?.get(object!) ?? 0) > order;
  return () => isAnswered(self) || isAnswered(original) || standIns.some((hasAnswered) => hasAnswered());
}
