import { reasonsToKeep, strayStubsOfHelper, type StrayStub } from '../judge/members/dead-stubs';
import type { StrayMember } from '../judge/members/stray-members';
import type { Model } from '../link/model';
import type { Member } from '../trace/values';
import type { Finding } from './create-rule';
import type { TextEdit } from './edits';
import { removalOf } from './removals';
import { strayFindings } from './stray-findings';

export const removeDeadStubsOption = {
  removeDeadStubs: {
    type: 'boolean',
    description: 'Remove, as a fix, a stub that nothing names and whose value has no side effect.',
  },
};

/** The edits that remove each stub, or why it stays. */
export function removalsOf(...question: Parameters<typeof reasonsToKeep>): Map<Member, TextEdit[] | string> {
  const [model, stubs, isNamed] = question;
  const removals = new Map(stubs.map(({ member }) => [member, removalOf(member.node)]));
  const removable = stubs.filter(({ member }) => typeof removals.get(member) !== 'string');
  for (const [member, reason] of reasonsToKeep(model, removable, isNamed)) removals.set(member, reason);
  return removals;
}

/** Gives the finding at each stray stub the fix that removes it, or the reason why it stays. */
export function withDeadStubFixes<Id extends string>(
  model: Model,
  findings: readonly Finding<Id>[],
  strays: readonly StrayStub[],
): Finding<Id>[] {
  // A stub that has a likely new name is left for its author, and its message gives that name.
  const nameless = findings.filter(({ suggest = [] }) => !suggest.some(({ messageId }) => messageId === 'rename'));
  const places = new Set(nameless.map(({ at }) => at));
  const candidates = strays.filter(({ member }) => places.has(member.nameNode));
  const removals = new Map([...removalsOf(model, candidates)].map(([{ nameNode }, removal]) => [nameNode, removal]));
  const isDamaged = model.file.text.includes('\uFFFD');
  return findings.map((finding) => {
    const removal = removals.get(finding.at);
    const outcome = removal && isDamaged ? 'the file has bytes that are not UTF-8' : removal;
    if (typeof outcome !== 'string') return { ...finding, fix: outcome };
    const advice = `${finding.data?.advice ?? ''} The fix leaves it: ${outcome}.`;
    return { ...finding, data: { ...finding.data, advice } };
  });
}

/** The findings for stray members with their fixes, and one more for each dead stub that a helper keeps for its tests. */
export function fixableStrayFindings<Id extends string>(
  model: Model,
  strays: readonly StrayMember[],
  messageId: Id,
): Finding<Id | 'rename' | 'remove'>[] {
  const reported = new Set(strays.map(({ at }) => at));
  const lent = strayStubsOfHelper(model).filter(({ stray }) => !reported.has(stray.member.nameNode));
  const findings = [
    ...strayFindings(model, strays, messageId),
    ...lent.flatMap(({ user, stray }) => [
      ...strayFindings(user, [{ ...stray, at: stray.member.nameNode, origin: '' }], messageId),
    ]),
  ];
  // A field of plain data may be passed on and compared as a whole, without being named.
  const stubs = [...strays, ...lent.map(({ stray }) => stray)]
    .filter(({ of }) => of === 'double')
    .map(({ member, originals }) => ({ member, originals: originals.map((type) => type.getSymbol()) }));
  return withDeadStubFixes(model, findings, stubs).filter(({ at, fix }) => reported.has(at) || fix);
}
