import ts from '#typescript';
import { basesOf, compareMember, descendsFrom } from '../../compare/members';
import { isTestType } from '../../trace/originals';
import { targetsOf } from '../../recognise/roles';
import type { Model } from '../../link/model';
import { isHolder, realTypes, type Holder, type Value } from '../../trace/values';
import { tracePattern } from '../../trace/variables';
import {
  assignmentTo,
  callOf,
  callTaking,
  contains,
  isAccess,
  isCast,
  outermost,
  unwrap,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { modelsReaching } from '../elsewhere';

export interface OwnMember {
  name: string;
  node: ts.Node;
  owners: readonly Holder[];
  isMock: boolean;
}

/** A list of names must have one, and what has no letter names no member. */
export function isMarkedAsOwn(name: string): boolean {
  return /^_|^\P{L}*$/u.test(name);
}

/** Whether a double has this member for the test's sake or its own, rather than to imitate its original. */
export function isBookkeeping(model: Model, member: OwnMember): boolean {
  if (member.owners.some((owner) => owesItToABase(model, owner, member.name))) return true;
  if (isUsedIn(model, model.file, member)) return true;
  for (const other of modelsReaching(model, member.node, member.name))
    if (isUsedIn(other, other.file, member)) return true;
  return false;
}

/** Whether a type of the test's own adds the member to a real one, as `Bell & { pressForTest(): void }` does. */
export function isDeclaredHelper({ file }: Model, { name, node }: Pick<OwnMember, 'name' | 'node'>): boolean {
  const words = [...new Set([file, node.getSourceFile()])].flatMap((each) => occurrences(each, name));
  return words.some(({ parent }) => {
    const holder = ts.isTypeElement(parent) ? parent.parent : undefined;
    const extendsReal =
      holder && (ts.isInterfaceDeclaration(holder) ? holder.heritageClauses : ts.isIntersectionTypeNode(holder.parent));
    return (
      Boolean(extendsReal) ||
      (isCast(parent) && ts.isTypeReferenceNode(parent.type) && ts.isStringLiteral(parent.expression))
    );
  });
}

/** A member that a real base class or an implemented interface asks for is there for that reason. */
function owesItToABase({ checker, tracer }: Model, owner: Holder, name: string): boolean {
  if (owner.kind !== 'instance' || !owner.node.heritageClauses) return false;
  return basesOf(checker, checker.getTypeAtLocation(owner.node)).some(
    (base) => !isTestType(tracer, base) && compareMember(checker, base, name) !== 'cannot-fit',
  );
}

function isUsedIn(model: Model, file: ts.SourceFile, member: OwnMember): boolean {
  const { tracer } = model;
  return occurrences(file, member.name).some((word) => {
    const { parent } = word;
    if (
      ts.isBindingElement(parent) &&
      ts.isObjectBindingPattern(parent.parent) &&
      (parent.propertyName ?? parent.name) === word
    ) {
      const aliases = member.isMock ? occurrences(file, parent.name.getText()) : undefined;
      return (
        (aliases?.some((alias) => isExercised(model, alias)) ?? true) &&
        mayBe(model, tracePattern(tracer, parent.parent), member)
      );
    }
    if (!isAccess(parent) || parent.expression === word)
      return !member.isMock && isExpectedOfDouble(model, word, member);
    const isOwnUse = unwrap(parent.expression).kind === ts.SyntaxKind.ThisKeyword;
    // A double that sets its own field keeps state in it; one that sets a mock only supplies it.
    const isKeepingState = isOwnUse && !member.isMock && parent !== member.node;
    if (assignmentTo(parent) ? !isKeepingState : member.isMock && !isOwnUse && !isExercised(model, parent))
      return false;
    return !model.facts.mockExpressions.has(parent) && mayBe(model, tracer.valuesOf(parent.expression), member);
  });
}

/** `expect(double).toMatchObject({ closed: true })` reads the member too. */
function isExpectedOfDouble(model: Model, word: ts.Node, member: OwnMember): boolean {
  const call = ts.findAncestor(word, (node) => ts.isCallExpression(node) || ts.isStatement(node));
  if (!call || !ts.isCallExpression(call) || contains(member.node, word)) return false;
  const assertion = model.facts.assertions.find(
    ({ expected }) => call.arguments[0] && expected?.includes(call.arguments[0]),
  );
  return (
    assertion?.subjects.some((subject) =>
      model.tracer.valuesOf(subject).some((value) => member.owners.includes(value as Holder)),
    ) ?? false
  );
}

const FALLBACKS = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];

/** Calling a mock, giving it as a result, or handing it to something other than the test framework, is a use of it. */
function isExercised(model: Model, mock: ts.Node): boolean {
  if (callOf(mock)) return true;
  const call = callTaking(mock);
  if (call) return !ts.isCallExpression(call) || model.tracer.meaningOf(call) === undefined;
  const { parent } = outermost(mock);
  // Code that is ready to do without it reads it as an option.
  if (ts.isBinaryExpression(parent)) return FALLBACKS.includes(parent.operatorToken.kind);
  return ts.isPropertyAssignment(parent)
    ? parent.name !== mock
    : ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/** The receiver may be the double itself, or what a container or a mocked module gives for it. */
function mayBe(
  { links, checker, file, tracer }: Model,
  receiver: readonly Value[],
  { owners, name, node }: OwnMember,
): boolean {
  const holders = receiver.filter(isHolder);
  if (holders.length > 0)
    return holders.some(
      (holder) =>
        owners.some((owner) => owner.node === holder.node) ||
        links.supplies.get(node)?.roles.some(({ owner }) => owner === holder) ||
        holder.node === node.parent,
    );
  const types = realTypes(receiver);
  const isAtHand = node.getSourceFile() === file || links.supplies.has(node);
  if (types.length === 0) return isAtHand && receiver.some(({ kind }) => kind === 'real');
  if (receiver.some((value) => value.kind === 'real' && value.constructed)) return false;
  // The test's own type for its double declares the member.
  if (isAtHand && types.some((type) => isTestType(tracer, type) && type.getProperty(name))) return true;
  const originals = (links.supplies.get(node)?.roles ?? []).flatMap((role) => targetsOf(checker, role));
  const isOriginal = (type: ts.Type): boolean =>
    originals.some((original) => original === type || descendsFrom(checker, original, type.getSymbol()));
  return types.some(isOriginal) && types.every((type) => compareMember(checker, type, name) !== 'fits');
}
