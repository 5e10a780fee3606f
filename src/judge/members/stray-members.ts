import { ANY_MEMBER } from '../../interpreter/ledger';
import ts from '#typescript';
import { compareMember, hasBehaviour, memberOf } from '../../compare/members';
import { compareShape, primitiveKindOf } from '../../compare/values';
import type { OwnerRole, Supply } from '../../link/links';
import type { Model } from '../../link/model';
import { projectIndex } from '../../program/project-index';
import { decisiveRoles, isUnknownRole, targetsOf } from '../../recognise/roles';
import { occurrences } from '../../syntax/file-index';
import { once } from '../../syntax/memo';
import { isTestType } from '../../trace/originals';
import { isCallable, isHolder, type Member, type Value } from '../../trace/values';
import { groundsOnExpected } from '../calls/expectations';
import { modelsReaching, placeOf, servesProduction, type Place } from '../elsewhere';
import { evidenceOn, filesUnderTest, usersOf, type Evidence } from '../evidence';
import { verdict, type Grounds, type Verdict } from '../verdict';
import { isBookkeeping, isDeclaredHelper, isMarkedAsOwn } from './bookkeeping';
import { fitsFurtherAlong } from './chains';
import { isThirdParty, isTypeError, isUndeclared, isUntyped, opennessOf } from './existence';
import { candidatesFor, successorOf, type Stray, type Successor } from './successors';

/** A member that test code supplies and no original has. */
export interface StrayMember extends Place {
  member: Member;
  /** What the object is: a double, plain data forced into a type, stubbed data, or an expected argument. */
  of: 'double' | 'record' | 'data' | 'argument';
  roles: readonly OwnerRole[];
  originals: readonly ts.Type[];
  successor: Successor | undefined;
  /** It is a field, and the code under test reads its successor in vain. */
  isDependedOn: boolean;
}

type Suspect = Stray & Pick<StrayMember, 'of' | 'roles'>;

function allVerdicts(model: Model): [StrayMember['of'], Verdict<StrayMember>][] {
  return [...model.links.supplies.values()].map((each) => judge(model, each)).filter((each) => each !== undefined);
}

export function strayMembers(model: Model, ...kinds: StrayMember['of'][]): Verdict<StrayMember>[] {
  return model.shared(allVerdicts).flatMap(([of, each]) => (kinds.includes(of) ? each : []));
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

/** Whether a member is a function, a class, or an object of functions, rather than data. */
function isBehaviour({ links }: Model, member: Member): boolean {
  return member
    .values()
    .some((value) => isCallable(value) || value.kind === 'class' || (isHolder(value) && links.hasFunctions(value)));
}

/** Whether the roles that other test files give to a helper's object allow the member. */
function fitsElsewhere(model: Model, { member, roles: all }: Supply): boolean {
  const { name, node } = member;
  for (const other of modelsReaching(model, node)) {
    const there = other.links.supplies.get(node)?.roles;
    if (!there) continue;
    const types = decisiveRoles([...all, ...there]).flatMap((role) => originalsIn(model, role));
    if (!isUndeclared(model.checker, types, name)) return true;
    if (Object.values(opennessOf(model.project, types, name)).some((holds) => holds())) return true;
  }
  return false;
}

/** Whether the test or the double has a use for the member as it is. */
function isForTheTest(model: Model, { member, of, owners, originals }: Suspect): boolean {
  const { checker, tracer, links } = model;
  const { name, node } = member;
  const values = member.values();
  const siblings = owners.flatMap((owner) => tracer.members.of(owner).members);
  const known = siblings.filter((each) => originals.some((type) => memberOf(checker, type, each.name)));
  // The same mock under a second name is a handle for the test.
  const isLinked = (value: Value): boolean =>
    value.kind === 'mock' && (links.roles.get(value)?.some((role) => !isUnknownRole(role)) ?? false);
  const isHandle =
    values.length > 0 &&
    values.every(isLinked) &&
    (known.some((twin) => twin.values().some((value) => values.includes(value))) ||
      occurrences(model.file, name).some(({ parent }) => model.facts.mockExpressions.has(parent)));
  if (isHandle || isDeclaredHelper(model, member)) return true;
  // A test that reads a field of its own copy of the original's data is just as stale as the copy.
  const isCopy =
    of === 'data' && !owners.some((owner) => links.hasFunctions(owner)) && known.length * 2 >= siblings.length;
  return !isCopy && isBookkeeping(model, { name, node, owners, isMock: values.some(({ kind }) => kind === 'mock') });
}

/** Whether code under test takes the member from the double past the types, or may where it was not followed. */
function groundsOnUse(model: Model, { member, owners, originals }: Suspect, evidence: () => Evidence): Grounds {
  const { project, checker } = model;
  const { name, node } = member;
  const untyped = once(() =>
    projectIndex(project)
      .referencesTo(name)
      .filter((each) => each.how !== 'writes' && isUntyped(checker, each)),
  );
  const mayGetThere = (user: Model): boolean => {
    const files = filesUnderTest(user, node);
    return untyped().some((each) => files.includes(each.node.getSourceFile()));
  };
  const isTaken = (wanted: string): boolean =>
    projectIndex(project).mentionsOf(wanted).length > 0 &&
    evidence().uses.some(
      ({ kind, detail, at }) =>
        (kind === 'reads' || kind === 'guards') && detail === wanted && !isTypeError(checker, at),
    );
  // An object that has nothing of its original's, and whose members the code takes all the same, plays another type.
  const playsAnother = (): boolean => {
    const names = owners.flatMap((owner) => model.tracer.members.of(owner).members.map((each) => each.name));
    return names.every((each) => isUndeclared(checker, originals, each)) && names.some(isTaken);
  };
  return {
    'used-as-it-is': () => isTaken(name) || (projectIndex(project).mentionsOf(name).length > 0 && playsAnother()),
    'may-be-used': () =>
      (untyped().length > 0 && !evidence().complete && [...usersOf(model, node)].some(mayGetThere)) ||
      // Data that is read by a computed key, as a template does, may be asked for anything.
      (!originals.some((type) => hasBehaviour(type)) &&
        evidence().uses.some(({ kind, detail }) => kind === 'escapes' && detail === ANY_MEMBER)),
  };
}

/** A stale method needs no witness. A class may have methods of its own, though. */
function groundsOnMethod(model: Model, suspect: Suspect, successor: () => Successor | undefined): Grounds {
  const { member, roles, owners, originals } = suspect;
  if (!owners.every(({ kind }) => kind === 'class' || kind === 'instance')) return {};
  const isMock = member.values().some(({ kind }) => kind === 'mock');
  return {
    'own-member': () => !isMock && roles.every(({ forced }) => !forced) && !successor()?.isClear,
    'library-typings': () => originals.some((type) => isThirdParty(model.project, type)) && !successor()?.isClear,
  };
}

function groundsOnField(
  model: Model,
  { member, of, roles, originals }: Suspect,
  successor: () => Successor | undefined,
  evidence: () => Evidence,
): Grounds {
  const escapes = (): boolean => evidence().uses.some(({ kind }) => kind === 'escapes');
  // Data that goes out of sight may be in another format on purpose, with `post_code` for `postCode`.
  const isProved = (): boolean => successor()?.use !== undefined || (successor()?.isRespelling === true && !escapes());
  const isVague = (): boolean => successor() === undefined;
  const { node } = member;
  return {
    copes: () => !isProved() && (escapes() || (ts.isPropertyDeclaration(node) && !node.initializer)),
    'library-typings': () => originals.some((type) => isThirdParty(model.project, type)) && isVague(),
    'loose-input': () =>
      of === 'record' && (originals.length > 1 || !roles.some(({ via }) => via === 'cast')) && isVague(),
    'own-member': () => roles.every(({ forced, owner }) => !forced && owner.kind === 'instance') && isVague(),
    incomplete: () => !isProved() && !evidence().complete,
  };
}

function judge(model: Model, supply: Supply): [StrayMember['of'], Verdict<StrayMember>] | undefined {
  const { checker, project, tracer } = model;
  const { member, roles: all } = supply;
  const { name, node } = member;
  // Nearly every member is found at the first look.
  if (!all[0] || member.internal || compareMember(checker, all[0].type, name) === 'fits') return undefined;
  const roles = decisiveRoles(all);
  const judged = roles.filter((role) => kindOf(model, member, role));
  const kinds = new Set(judged.map((role) => kindOf(model, member, role)));
  const of = (['double', 'data', 'record', 'argument'] as const).find((kind) => kinds.has(kind));
  const types = roles.flatMap((role) => originalsIn(model, role));
  const originals = [...new Set(roles.flatMap((role) => (role.open ? [] : originalsIn(model, role))))];
  if (!of || !judged[0] || originals.length === 0 || !isUndeclared(checker, types, name)) return undefined;

  const suspect = { member, of, roles, originals, owners: [...new Set(roles.map(({ owner }) => owner))] };
  const place = placeOf(model, member.nameNode, judged);
  const isField = of !== 'argument' && !isBehaviour(model, member);
  const evidence = once(() =>
    evidenceOn(
      model,
      suspect.owners.map((owner) => owner.node),
    ),
  );
  const candidates = once(() => candidatesFor(model, suspect));
  const successor = once(() => {
    const found = candidates();
    return found && successorOf(model, suspect, found, evidence().uses);
  });
  const grounds: Grounds = {
    'reported-elsewhere': () => !place,
    ...(isField && { unread: () => !successor()?.use && !successor()?.isRespelling }),
    'test-type': () => of !== 'double' && originals.every((type) => isTestType(tracer, type)),
    // What the test also hands in may come back as an argument, and what also goes somewhere untyped may hold anything.
    'other-role': () =>
      (of === 'argument' && all.some(({ context }) => context !== 'expected')) ||
      (of === 'record' && all.some(isUnknownRole)) ||
      servesProduction(model, node) ||
      (of === 'double' && fitsFurtherAlong(model, suspect.owners, originals, name)) ||
      fitsElsewhere(model, supply),
    ...opennessOf(project, types, name),
    ...(of === 'argument'
      ? {
          'undefined-key': () =>
            member.values().every((value) => value.kind === 'primitive' && value.type === 'undefined'),
          ...groundsOnExpected(model, judged[0], { is: 'key', name }),
        }
      : {
          underscore: () => isMarkedAsOwn(name),
          bookkeeping: () => isForTheTest(model, suspect),
          ...groundsOnUse(model, suspect, evidence),
          ...(isField
            ? groundsOnField(model, suspect, successor, evidence)
            : groundsOnMethod(model, suspect, successor)),
        }),
  };
  const finding = (): StrayMember => ({
    ...(place as Place),
    ...suspect,
    successor: successor(),
    isDependedOn: isField && successor()?.use !== undefined,
  });
  return [of, verdict(place?.at ?? member.nameNode, `The original has no \`${name}\`.`, grounds, finding)];
}
