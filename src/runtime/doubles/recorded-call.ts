import type { Call, Scope } from '../model.js';
import { state } from '../state.js';
import { snapshot } from '../values/snapshot.js';

const needsCopy = (arg: unknown): boolean => typeof arg === 'object';

const countCopies = (args: unknown[]): number => args.reduce((count: number, arg) => count + +needsCopy(arg), 0);

// Collecting garbage is most of what a call costs, so the record is as few objects as possible. They are made by
// literals, because V8 learns that what a literal makes will last, and stops moving it about.
export function recordCall(self: unknown, args: unknown[], scope: Scope | undefined): Call {
  const count = countCopies(args);
  return {
    args: args.length === 1 ? [args[0]] : args.length === 2 ? [args[0], args[1]] : args,
    copied: count > 1 ? args.map(snapshot) : count && snapshot(args.find(needsCopy)),
    self,
    scope,
    order: ++state.callCount,
    type: 'incomplete',
    value: undefined,
    settled: undefined,
  };
}

/** Copies of the arguments from the moment of the call. */
export const copiesOf = ({ args, copied }: Call): unknown[] =>
  countCopies(args) > 1 ? (copied as unknown[]) : args.map((arg) => (needsCopy(arg) ? copied : arg));
