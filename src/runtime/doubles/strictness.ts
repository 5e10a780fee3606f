// Only the runner adapters load this file, since a strict fake needs one to fail its test.
import type { Call, Imitation, Member, Stub } from '../model.js';
import { currentScope, refuse } from '../scope.js';
import type { Strictness } from '../types.js';
import { argumentDifferences } from '../values/difference.js';
import { formatDifference } from '../values/format.js';
import { closestOf } from './call-report.js';
import { argsOf, copiesOf } from './recorded-call.js';
import { adviceToStub } from './unstubbed-call.js';

// Nest calls these on every provider that has them.
const LIFECYCLE_HOOK = /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown)$/;

/** The stubs that might have been meant for a call. That of a getter is not for a write, nor a mock of no calls for any. */
const stubsMissed = (member: Member, { given, scope }: Call): Stub[] =>
  member
    .stubsIn(scope)
    .filter(({ pattern, times }) => times !== 0 && (!member.isProperty || !pattern.length === !given));

function diffWithClosest(member: Member, stubs: Stub[], call: Call): string[] {
  if (!stubs.length) return [];
  const differences = stubs.map(({ pattern }) => [...argumentDifferences(pattern, copiesOf(call))]);
  const closest = closestOf(differences);
  return [
    `Diff with the closest stub, ${member.show(stubs[closest]!.pattern)} (- stubbed, + received):`,
    ...differences[closest]!.flatMap((found) => formatDifference('arguments', found)),
  ];
}

export const refusesNew = (creation: Member, strict: Strictness): boolean =>
  strict === true || creation.stubsIn(currentScope()).some(({ times }) => times !== 0);

/** Refuses a call that has neither a matching stub nor a default, if the strictness of the fake covers it. */
export function checkStrictly(member: Member, { strict, strictSince }: Imitation, call: Call): void {
  const stubs = stubsMissed(member, call);
  if (strict === 'arguments' ? !stubs.length : LIFECYCLE_HOOK.test(String(member.key))) return;
  // Jest 29 reads every getter as it copies an object for a diff, and only the stack gives it away.
  if (member.isProperty && new Error().stack?.includes('deepCyclicCopyReplaceable')) return;
  const refusal = `A strict fake refused ${member.show(argsOf(call))}. ${adviceToStub(member, call)}`;
  refuse([refusal, ...diffWithClosest(member, stubs, call)].join('\n'), strictSince);
}
