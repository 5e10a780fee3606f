import ts from 'typescript';
import { compareMember, isMethod, memberOf } from '../../compare/members';
import { likeness } from '../../compare/nearest-names';
import { compareShape, primitiveKindOf } from '../../compare/values';
import type { OwnerRole, Supply } from '../../link/links';
import type { Model } from '../../link/model';
import { isTestType } from '../../trace/originals';
import { decisiveRoles, isUnknownRole, targetsOf } from '../../recognise/roles';
import { isCallable, type Member } from '../../trace/values';
import { calledName, isCast } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { isBookkeeping } from './bookkeeping';
import {
  isFillerName,
  isFillerText,
  isForcedInByTest,
  isInvalidOnPurpose,
  isPassedThrough,
  isSharedWithInput,
} from '../deliberate';
import { placeOf, modelsReaching, type Place } from '../elsewhere';
import { isThirdParty, isUntypedKey, lacksMember } from './existence';
import { importedWords, isUntypedWrite } from '../imported-code';

/** A member that test code supplies and no original has. */
export interface StrayMember extends Place {
  member: Member;
  /** What the object is: a double, plain data forced into a type, stubbed data, or an expected argument. */
  of: 'double' | 'record' | 'data' | 'argument';
  roles: readonly OwnerRole[];
  originals: readonly ts.Type[];
}

const LOOK_ALIKE = 0.62;

export function strayMembers(model: Model): StrayMember[] {
  return [...model.links.supplies.values()].flatMap((supply) => judge(model, supply) ?? []);
}

/** The originals that could have the member. An object of the wrong kind altogether is reported as a whole. */
function originalsIn({ checker, tracer }: Model, role: OwnerRole): ts.Type[] {
  return targetsOf(checker, role).filter((type) => {
    if (primitiveKindOf(type)) return false;
    if (!checker.isArrayType(type) && !checker.isTupleType(type)) return true;
    const keys = tracer.members.of(role.owner).members.map(({ name }) => name);
    return compareShape(checker, { is: 'object', keys }, type) !== 'cannot-fit';
  });
}

function kindOf({ links }: Model, member: Member, role: OwnerRole): StrayMember['of'] | undefined {
  const { owner, context } = role;
  if (role.open || role.via === 'self' || (role.weak && context !== 'handed')) return undefined;
  if (context === 'expected') return 'argument';
  if (context === 'handed') {
    if (member.values().some(isCallable) || links.isCollaborator(owner, role)) return 'double';
    return role.forced && ts.isObjectLiteralExpression(member.node.parent) && member.node.parent === owner.node
      ? 'record'
      : undefined;
  }
  if (owner.kind !== 'object' || member.values().some(isCallable)) return 'double';
  if (context === 'export') return links.isDouble(owner, role) ? 'double' : 'data';
  return context === 'member' && links.hasFunctions(owner) ? 'double' : 'data';
}

function failsIn(model: Model, name: string, roles: readonly OwnerRole[]): boolean {
  return (
    roles.length > 0 &&
    !roles.every(({ open }) => open) &&
    lacksMember(
      model.project,
      roles.flatMap((role) => originalsIn(model, role)),
      name,
    )
  );
}

/** The share of an object's members that its originals have. */
function knownShare({ tracer, checker }: Model, roles: readonly OwnerRole[], originals: readonly ts.Type[]): number {
  const members = roles.flatMap(({ owner }) => tracer.members.of(owner).members);
  return members.filter(({ name }) => originals.some((type) => memberOf(checker, type, name))).length / members.length;
}

/** Whether a member that the original lacks is nonetheless no sign of drift. */
function isExcused(model: Model, { member, of, roles, originals }: Omit<StrayMember, keyof Place>): boolean {
  const { checker, tracer, project } = model;
  const { name, nameNode } = member;
  const values = member.values();
  if (isFillerName(name) && (ts.isStringLiteralLike(member.node) || !values.some(isCallable))) return true;
  // A field that is only declared supplies nothing.
  if (ts.isPropertyDeclaration(member.node) && !member.node.initializer && roles.some(({ via }) => via === 'heritage'))
    return true;
  if (!values.some(isCallable) && isAddedKnowingly(member)) return true;
  // A test that an unknown field of its input survives.
  const isProbe = (word: ts.Node): boolean =>
    ts.isStringLiteralLike(word) && ts.isCallExpression(word.parent) && calledName(word.parent) === 'toHaveProperty';
  if (of === 'record' && occurrences(model.file, name).some(isProbe)) return true;
  // `{ Key: tag.key }` turns the real field into another format.
  const read = of === 'record' && ts.isPropertyAccessExpression(member.source) ? member.source.name.text : undefined;
  if (read !== undefined && originals.some((type) => memberOf(checker, type, read))) return true;
  const supplied = roles.flatMap(({ owner }) => tracer.members.of(owner).members.map((each) => each.name));
  // A library's typings rarely list every field, and a port of its class has helpers of its own. Only a look-alike tells.
  const isExtra =
    !values.some(isCallable) || roles.every(({ owner }) => owner.kind === 'class' || owner.kind === 'instance');
  // So has a class that the compiler accepts as it is, unless the member is a mock.
  const isAccepted =
    roles.every(({ forced, owner }) => !forced && owner.kind === 'instance') &&
    !values.some(({ kind }) => kind === 'mock');
  // Input is often given extra fields on purpose, unless it is cast to the one type that it imitates.
  const isLooseInput = of === 'record' && (originals.length > 1 || !roles.some(({ via }) => via === 'cast'));
  if (isAccepted || isLooseInput || (isExtra && originals.some((type) => isThirdParty(project, type)))) {
    const free = originals
      .flatMap((type) => checker.getPropertiesOfType(type))
      .filter((each) => !supplied.includes(each.name) && isMethod(each) === values.some(isCallable));
    if (!free.some((each) => likeness(name, each.name) >= LOOK_ALIKE)) return true;
  }
  if (of === 'double') {
    // The same mock under a second name is a handle for the test.
    const isLinkedElsewhere =
      values.length > 0 &&
      values.every(
        (value) => value.kind === 'mock' && model.links.roles.get(value)?.some((role) => !isUnknownRole(role)),
      );
    const isUsed = occurrences(model.file, name).some(({ parent }) => model.facts.mockExpressions.has(parent));
    return isLinkedElsewhere && (isUsed || /stub|spy|mock/i.test(name));
  }
  if (originals.every((type) => isTestType(tracer, type))) return true;
  const isDeleted = occurrences(model.file, name).some(({ parent }) => ts.isDeleteExpression(parent.parent));
  if (isDeleted || isInvalidOnPurpose(model, nameNode)) return true;
  if (of === 'argument')
    return (
      isForcedInByTest(model, nameNode) ||
      isSharedWithInput(model, nameNode) ||
      isWrittenByImports(model, name) ||
      isOnWiderType(model, name, originals)
    );
  const isFiller = values.every(
    (value) =>
      value.kind === 'primitive' &&
      typeof value.value === 'string' &&
      value.value !== '' &&
      isFillerText(value.value, 'object'),
  );
  return (
    knownShare(model, roles, originals) === 0 && (isFiller || roles.some(({ owner }) => isPassedThrough(model, owner)))
  );
}

/** Whether code that the test imports puts this key in an object without a type that asks for it, and so may pass it on. */
function isWrittenByImports(model: Model, name: string): boolean {
  const { checker } = model;
  return importedWords(model, name).some((word) => isUntypedWrite(checker, word) || isUntypedKey(checker, word));
}

/** Whether code that the test imports has objects with this field that it could pass as the original. */
function isOnWiderType(model: Model, name: string, originals: readonly ts.Type[]): boolean {
  const { checker } = model;
  return importedWords(model, name).some((word) => {
    const { parent } = word;
    if (!ts.isPropertyAccessExpression(parent) || parent.name !== word) return false;
    const wider = checker.getTypeAtLocation(parent.expression);
    const isAlike = (type: ts.Type): boolean => type.getProperties().some((each) => wider.getProperty(each.name));
    return (
      wider.getProperty(name) !== undefined &&
      originals.some((type) => isAlike(type) && checker.isTypeAssignableTo(wider, type))
    );
  });
}

/** Whether the test adds a data member knowingly: `Library & { loans: Loan[] }`, or `'made-up' as Key`. */
function isAddedKnowingly({ name, node }: Member): boolean {
  return occurrences(node.getSourceFile(), name).some(({ parent }) =>
    ts.isPropertySignature(parent)
      ? ts.isIntersectionTypeNode(parent.parent.parent)
      : isCast(parent) && ts.isTypeReferenceNode(parent.type) && ts.isStringLiteral(parent.expression),
  );
}

function judge(model: Model, { member, roles: all }: Supply): StrayMember | undefined {
  const { name, node } = member;
  const [first] = all;
  // Nearly every member is found at the first look.
  if (!first || member.internal || compareMember(model.checker, first.type, name) === 'fits') return undefined;
  const roles = decisiveRoles(all);
  const kinds = new Set(roles.map((role) => kindOf(model, member, role)));
  const of = (['double', 'data', 'record', 'argument'] as const).find((kind) => kinds.has(kind));
  if (!of || !failsIn(model, name, roles)) return undefined;
  // What the test also hands in may well come back out as an argument.
  if (of === 'argument' && all.some(({ context }) => context !== 'expected')) return undefined;
  // Data that also goes somewhere untyped, such as a fake server, may hold more than its type lists.
  if (of === 'record' && all.some(isUnknownRole)) return undefined;
  const values = member.values();
  if (of === 'argument' && values.every((value) => value.kind === 'primitive' && value.type === 'undefined'))
    return undefined;
  const place = placeOf(
    model,
    member.nameNode,
    roles.filter((role) => kindOf(model, member, role)),
  );
  const originals = [...new Set(roles.flatMap((role) => (role.open ? [] : originalsIn(model, role))))];
  if (!place || isExcused(model, { member, of, roles, originals })) return undefined;

  const owners = roles.map(({ owner }) => owner);
  // A test that reads a field of its own copy of the original's data is just as stale as the copy.
  const mayKeepBooks =
    of === 'double' ||
    of === 'record' ||
    (of === 'data' &&
      (name.startsWith('_') ||
        owners.some((owner) => model.links.hasFunctions(owner)) ||
        knownShare(model, roles, originals) < 0.5));
  if (mayKeepBooks && isBookkeeping(model, { name, node, owners, isMock: values.some(({ kind }) => kind === 'mock') }))
    return undefined;
  for (const other of modelsReaching(model, node)) {
    const there = other.links.supplies.get(node)?.roles;
    if (there && !failsIn(model, name, decisiveRoles([...all, ...there]))) return undefined;
  }
  return { ...place, member, of, roles, originals };
}
