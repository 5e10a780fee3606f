import ts from '#typescript';
import { compareMember, memberOf } from '../../compare/members';
import { alternatives } from '../../compare/types';
import { compareShape, primitiveKindOf } from '../../compare/values';
import type { OwnerRole, Supply } from '../../link/links';
import type { Model } from '../../link/model';
import { decisiveRoles, isUnknownRole, targetsOf } from '../../recognise/roles';
import { isJavaScript } from '../../syntax/expressions';
import { isSuppressed } from '../../syntax/suppressions';
import { occurrences } from '../../syntax/file-index';
import { once } from '../../syntax/memo';
import { isTestType } from '../../trace/originals';
import { isCallable, isHolder, type Member, type Value } from '../../trace/values';
import { evidenceOnExpected } from '../calls/expectations';
import { modelsReaching, placeOf, servesProduction, type Place } from '../elsewhere';
import { isReported, usesOf, type Evidence } from '../evidence';
import { isBookkeeping, isDeclaredHelper } from './bookkeeping';
import { isThirdParty, isUndeclared, lacksMember, looseReadOf } from './existence';
import { candidatesFor, successorOf, type Candidates, type Stray, type Successor } from './successors';

/** A member that test code supplies and no original has. */
export interface StrayMember extends Place {
  member: Member;
  /** What the object is: a double, plain data forced into a type, stubbed data, or an expected argument. */
  of: 'double' | 'record' | 'data' | 'argument';
  roles: readonly OwnerRole[];
  originals: readonly ts.Type[];
  successor: Successor | undefined;
  evidence: Evidence;
}

type Suspect = Pick<StrayMember, 'member' | 'of' | 'roles' | 'originals'>;

/** A member that its originals do not declare. The verdict may take a replay, so it waits until it is asked for. */
interface Inquiry {
  /** False for a field that stands for no other, and so can at most be unread. */
  mayMatter: () => boolean;
  verdict: () => StrayMember | undefined;
}

function inquiries(model: Model): Inquiry[] {
  return [...model.links.supplies.values()].flatMap((supply) => inquire(model, supply) ?? []);
}

/** With `unread`, also the fields that the code under test makes no use of. */
export function strayMembers(model: Model, options: { unread: boolean }): StrayMember[] {
  return model.shared(inquiries).flatMap(({ mayMatter, verdict }) => {
    const stray = options.unread || mayMatter() ? verdict() : undefined;
    return stray && isReported(stray.evidence, options) ? stray : [];
  });
}

/** The originals that could have the member. An object of the wrong kind altogether is reported as a whole. */
function originalsIn({ checker, tracer }: Model, role: OwnerRole): ts.Type[] {
  return targetsOf(checker, role).filter((type) => {
    if (primitiveKindOf(type) ?? type.flags & ts.TypeFlags.ESSymbolLike) return false;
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
  const originals = roles.flatMap((role) => originalsIn(model, role));
  return roles.length > 0 && !roles.every(({ open }) => open) && lacksMember(model.project, originals, name);
}

/** Whether a member is a function, a class, or an object of functions, rather than data. */
function isBehaviour({ links }: Model, member: Member): boolean {
  return member
    .values()
    .some((value) => isCallable(value) || value.kind === 'class' || (isHolder(value) && links.hasFunctions(value)));
}

/** A stale method is an error whatever the code does. A class may have methods of its own, though. */
function evidenceOnMethod(
  model: Model,
  { member, roles, originals }: Suspect,
  successor: Successor | undefined,
): Evidence | undefined {
  const isMock = member.values().some(({ kind }) => kind === 'mock');
  const isClass = roles.every(({ owner }) => owner.kind === 'class' || owner.kind === 'instance');
  // One that the compiler accepts as it is has no stubs to go stale, and one for a library is often a port of its class.
  const standsAlone =
    isClass &&
    ((!isMock && roles.every(({ forced }) => !forced)) || originals.some((type) => isThirdParty(model.project, type)));
  return standsAlone && !successor?.isClear ? undefined : { is: 'certain' };
}

function evidenceOnField(
  model: Model,
  { member, of, roles, originals }: Suspect,
  successor: Successor | undefined,
): Evidence | undefined {
  const uses = usesOf(model, [...new Set(roles.map(({ owner }) => owner.node))]);
  const escapes = uses.some(({ kind }) => kind === 'escapes');
  if (successor?.use) return { is: 'depended-on', use: successor.use };
  // Data that goes out of sight may be in another format on purpose, with `post_code` for `postCode`.
  const converts = ts.isPropertyAccessExpression(member.source) && member.source.name.text === successor?.name;
  if (converts) return undefined;
  if (successor?.isRespelling && !escapes) return { is: 'certain' };
  // A library's typings rarely list every field, and input that is cast to no one type is often given more.
  const isLoose =
    originals.some((type) => isThirdParty(model.project, type)) ||
    (of === 'record' && (originals.length > 1 || !roles.some(({ via }) => via === 'cast'))) ||
    roles.every(({ forced, owner }) => !forced && owner.kind === 'instance');
  const isOnlyDeclared = ts.isPropertyDeclaration(member.node) && !member.node.initializer;
  return escapes || isOnlyDeclared || (isLoose && !successor?.isClear) ? undefined : { is: 'unread' };
}

/** Whether the test, the double or the code under test has a use for the member as it is. */
function isWanted(model: Model, { member, of, roles, originals }: Suspect): boolean {
  const { checker, tracer, links } = model;
  const { name, node } = member;
  const owners = roles.map(({ owner }) => owner);
  const values = member.values();
  const siblings = owners.flatMap((owner) => tracer.members.of(owner).members);
  const isKnown = (each: Member): boolean => originals.some((type) => memberOf(checker, type, each.name));
  // The same mock under a second name is a handle for the test.
  const isLinked = (value: Value): boolean =>
    value.kind === 'mock' && (links.roles.get(value)?.some((role) => !isUnknownRole(role)) ?? false);
  const isTwin = (each: Member): boolean => isKnown(each) && each.values().some((value) => values.includes(value));
  const isHandle =
    values.length > 0 &&
    values.every(isLinked) &&
    (siblings.some(isTwin) ||
      occurrences(model.file, name).some(({ parent }) => model.facts.mockExpressions.has(parent)));
  if (isHandle || isDeclaredHelper(model, member)) return true;
  // A test that reads a field of its own copy of the original's data is just as stale as the copy.
  const isCopy =
    of === 'data' &&
    !name.startsWith('_') &&
    !owners.some((owner) => links.hasFunctions(owner)) &&
    siblings.filter(isKnown).length * 2 >= siblings.length;
  if (!isCopy && isBookkeeping(model, { name, node, owners, isMock: values.some(({ kind }) => kind === 'mock') }))
    return true;
  const read = looseReadOf(model.project, name);
  if (!read) return false;
  const uses = usesOf(model, [...new Set(owners.map((owner) => owner.node))]);
  return uses.some(
    ({ kind, detail, at }) => (kind === 'reads' || kind === 'guards') && detail === name && !isTypeError(model, at),
  );
}

/** Half-way through a rename, production code still asks for the old name, and the compiler refuses that. */
function isTypeError({ checker }: Model, at: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(at) || isJavaScript(at.getSourceFile()) || isSuppressed(at)) return false;
  return isUndeclared(checker, alternatives(checker.getTypeAtLocation(at.expression)), at.name.text);
}

function inquire(model: Model, { member, roles: all }: Supply): Inquiry | undefined {
  const { checker } = model;
  const { name } = member;
  const [first] = all;
  // Nearly every member is found at the first look.
  if (!first || member.internal || compareMember(checker, first.type, name) === 'fits') return undefined;
  const roles = decisiveRoles(all);
  const kinds = new Set(roles.map((role) => kindOf(model, member, role)));
  const of = (['double', 'data', 'record', 'argument'] as const).find((kind) => kinds.has(kind));
  if (!of) return undefined;
  // What the test also hands in may well come back out as an argument.
  if (of === 'argument' && all.some(({ context }) => context !== 'expected')) return undefined;
  // Data that also goes somewhere untyped, such as a fake server, may hold more than its type lists.
  if (of === 'record' && all.some(isUnknownRole)) return undefined;
  if (of === 'argument' && member.values().every((value) => value.kind === 'primitive' && value.type === 'undefined'))
    return undefined;
  const originals = [...new Set(roles.flatMap((role) => (role.open ? [] : originalsIn(model, role))))];
  if (!isUndeclared(checker, originals, name)) return undefined;
  const suspect = { member, of, roles, originals, owners: [...new Set(roles.map(({ owner }) => owner))] };
  const candidates = once(() => candidatesFor(model, suspect));
  return {
    mayMatter: () => of === 'argument' || isBehaviour(model, member) || candidates() !== undefined,
    verdict: once(() => judge(model, suspect, all, candidates)),
  };
}

function judge(
  model: Model,
  suspect: Suspect & Stray,
  all: readonly OwnerRole[],
  findCandidates: () => Candidates | undefined,
): StrayMember | undefined {
  const { member, of, roles, originals } = suspect;
  const { name, node } = member;
  const judged = roles.filter((role) => kindOf(model, member, role));
  const [role] = judged;
  const place = placeOf(model, member.nameNode, judged);
  if (!role || !place || !failsIn(model, name, roles)) return undefined;
  if (of !== 'double' && originals.every((type) => isTestType(model.tracer, type))) return undefined;
  if (servesProduction(model, node) || (of !== 'argument' && isWanted(model, suspect))) return undefined;
  for (const other of modelsReaching(model, node)) {
    const there = other.links.supplies.get(node)?.roles;
    if (there && !failsIn(model, name, decisiveRoles([...all, ...there]))) return undefined;
  }

  const candidates = findCandidates();
  const successor = candidates && successorOf(model, suspect, candidates);
  const evidence =
    of === 'argument'
      ? evidenceOnExpected(model, role, { is: 'key', name })
      : (isBehaviour(model, member) ? evidenceOnMethod : evidenceOnField)(model, suspect, successor);
  return evidence && { ...place, member, of, roles, originals, successor, evidence };
}
