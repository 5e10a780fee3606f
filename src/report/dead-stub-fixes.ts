import type ts from 'typescript';
import { deadStubs, strayStubsOfHelper, type StrayStub } from '../judge/members/dead-stubs';
import type { StrayMember } from '../judge/members/stray-members';
import type { Model } from '../link/model';
import type { Finding } from './create-rule';
import { removeEntry, type TextEdit } from './edits';
import { strayFindings } from './stray-findings';

export const removeDeadStubsOption = {
  removeDeadStubs: {
    type: 'boolean',
    description: 'Remove, as a fix, a stub that nothing names and whose value has no side effect.',
  },
};

/** An entry that stood between blank lines takes one of them along. */
function removalOf(entry: ts.Node): TextEdit[] | undefined {
  const { text } = entry.getSourceFile();
  return removeEntry(entry)?.map((edit) => {
    const followsBlank = /\n\r?\n$/.test(text.slice(entry.pos, edit.start));
    const blank = followsBlank ? /^\r?\n/.exec(text.slice(edit.end, edit.end + 2))?.[0] : undefined;
    return { ...edit, end: edit.end + (blank?.length ?? 0) };
  });
}

/** Gives the finding at each dead stub the fix that removes it. A stub that has a likely new name is left for its author. */
export function withDeadStubFixes<Id extends string>(
  model: Model,
  findings: readonly Finding<Id>[],
  strays: readonly StrayStub[],
): Finding<Id>[] {
  const nameless = findings.filter(({ suggest = [] }) => !suggest.some(({ messageId }) => messageId === 'rename'));
  const places = new Set(nameless.map(({ at }) => at));
  const candidates = strays.filter(({ member }) => places.has(member.nameNode));
  const dead = candidates.length > 0 ? [...deadStubs(model, candidates)] : [];
  const fixes = new Map(dead.map(({ nameNode, node }) => [nameNode, removalOf(node)]));
  return findings.map((finding) => ({ ...finding, fix: fixes.get(finding.at) }));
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
