import ts from '#typescript';
import type { StrayMember } from '../judge/members/stray-members';
import { describePlace } from '../judge/elsewhere';
import type { MemberUse } from '../recognise/facts';
import type { Model } from '../link/model';
import { tracePattern } from '../trace/variables';
import { isAccess } from '../syntax/expressions';
import { append, occurrences } from '../syntax/file-index';
import type { Finding, Suggestion } from './create-rule';
import { renameMember, type TextEdit } from './edits';
import { nameOfOriginals } from './names';
import { removeEntry } from './removals';
import { didYouMean, listOf } from './wording';

export const editMessages = {
  rename: 'Rename to `{{name}}`.',
  remove: 'Remove `{{name}}`.',
};

/** The places where the file goes on to stub or assert on the member, which a rename must follow. */
function laterUses({ tracer, file }: Model, { member, roles }: StrayMember): ts.Node[] {
  const owners = new Set<unknown>(roles.map(({ owner }) => owner));
  return occurrences(file, member.name).filter((word) => {
    const { parent } = word;
    const holder = isAccess(parent) && parent.expression !== word ? parent.expression : undefined;
    const spied = ts.isCallExpression(parent) && parent.arguments[1] === word ? parent.arguments[0] : undefined;
    const receiver = holder ?? spied;
    if (ts.isBindingElement(parent))
      return (
        ts.isObjectBindingPattern(parent.parent) &&
        (parent.propertyName ?? parent.name) === word &&
        tracePattern(tracer, parent.parent).some((value) => owners.has(value))
      );
    return receiver !== undefined && tracer.valuesOf(receiver).some((value) => owners.has(value));
  });
}

/** Whether a written type also names the member, so that changing the object alone would not compile. */
function isAlsoDeclared({ file }: Model, name: string): boolean {
  return occurrences(file, name).some(({ parent }) => ts.isTypeElement(parent) || ts.isLiteralTypeNode(parent));
}

/** Renames the member that a use names, unless a type or a longer path spells it too. */
export function renameUse(model: Model, { nameNode, name: old }: MemberUse, name: string): TextEdit[] | undefined {
  const isSpeltOut = (ts.isIdentifier(nameNode) || ts.isStringLiteralLike(nameNode)) && nameNode.text === old;
  return isSpeltOut && !isAlsoDeclared(model, old) ? renameMember(nameNode, name) : undefined;
}

function suggestionsFor(
  model: Model,
  stray: StrayMember,
  candidates: readonly string[],
): Suggestion<'rename' | 'remove'>[] {
  const { member } = stray;
  if (isAlsoDeclared(model, member.name)) return [];
  const uses = laterUses(model, stray);
  const rename = (name: string): TextEdit[] | undefined => {
    const edits = [member.nameNode, ...uses].map((node) => renameMember(node, name));
    return edits.every((each) => each !== undefined) ? edits.flat() : undefined;
  };
  // Without its shorthand property, a variable may be left unused or detached.
  const isRemovable = uses.length === 0 && !ts.isShorthandPropertyAssignment(member.node);
  return [
    ...candidates.map((name) => ({ messageId: 'rename' as const, data: { name }, edits: rename(name) })),
    { messageId: 'remove', data: { name: member.name }, edits: isRemovable ? removeEntry(member.node) : undefined },
  ];
}

/** One finding for each stray member written in this file, and one for each link to a helper's object that has some. */
export function* strayFindings<Id extends string>(
  model: Model,
  strays: readonly StrayMember[],
  messageId: Id,
): Generator<Finding<Id | 'rename' | 'remove'>> {
  const byPlace = new Map<ts.Node, StrayMember[]>();
  for (const stray of strays) append(byPlace, stray.at, stray);
  for (const [at, group] of byPlace) {
    const [stray] = group;
    if (!stray) continue;
    const isSame = ({ originals }: StrayMember): boolean => originals[0] === stray.originals[0];
    const names = [...new Set(group.filter(isSame).map(({ member }) => member.name))];
    const { successor, isDependedOn, originals, roles } = stray;
    const candidates = names.length === 1 && successor?.isClear ? [successor.name] : [];
    const use = isDependedOn ? successor?.use : undefined;
    const data = {
      original: nameOfOriginals(model, originals, roles[0]),
      name: listOf(names, 'or'),
      // The lack of a member that the code uses is reported here alone, so `--new` must see it as part of the finding.
      ...(successor?.use && { lacking: successor.name }),
      evidence: use ? `; ${describePlace(model, use.at)} reads \`${use.detail}\`, which is undefined here` : '',
      advice: (use ? '' : didYouMean(candidates)) + stray.origin,
    };
    yield { at, messageId, data, suggest: stray.origin ? [] : suggestionsFor(model, stray, candidates) };
    yield* strayFindings(
      model,
      group.filter((other) => !isSame(other)),
      messageId,
    );
  }
}
