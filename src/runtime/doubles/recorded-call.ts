import type { Call, Scope } from '../model.js';
import { state } from '../state.js';
import { snapshot } from '../values/snapshot.js';

// Collecting garbage is most of what a call costs. V8 learns that what a literal makes will last, and stops moving it
// about, so as much of the record as possible is made by literals.
const lasting = (args: unknown[]): unknown[] =>
  args.length === 1 ? [args[0]] : args.length === 2 ? [args[0], args[1]] : args;

export function recordCall(self: unknown, given: unknown[], scope: Scope | undefined): Call {
  const args = lasting(given);
  let copies = args;
  for (let index = 0; index < args.length; index++) {
    if (typeof args[index] !== 'object') continue;
    if (copies === args) copies = args.length > 2 ? args.slice() : lasting(args);
    copies[index] = snapshot(args[index]);
  }
  const order = ++state.callCount;
  return { args, copies, self, scope, order, type: 'incomplete', value: undefined, settled: undefined };
}
