import type { Call, Scope } from '../model.js';
import { state } from '../state.js';
import { snapshot } from '../values/snapshot.js';

// The memory that it keeps is most of what a call costs, so the record of a short call holds no lists. It is made by a
// literal, because V8 learns that what a literal makes will last, and stops moving it about.
export function recordCall(self: unknown, args: unknown[], scope: Scope | undefined): Call {
  const isLong = args.length > 2;
  return {
    given: isLong ? { args, copies: args.map(snapshot) } : args.length,
    first: args[0],
    second: args[1],
    firstCopy: isLong || snapshot(args[0]),
    secondCopy: isLong || snapshot(args[1]),
    self,
    scope,
    order: ++state.callCount,
    type: 'incomplete',
    value: undefined,
  };
}

export const argsOf = ({ given, first, second }: Call): unknown[] =>
  typeof given === 'object' ? given.args : [first, second].slice(0, given);

/** Copies of the arguments from the moment of the call. */
export const copiesOf = ({ given, firstCopy, secondCopy }: Call): unknown[] =>
  typeof given === 'object' ? given.copies : [firstCopy, secondCopy].slice(0, given);
