import type ts from 'typescript';
import { compareMember } from '../compare/members';
import { compareShape, primitiveKindOf } from '../compare/values';
import type { OwnerRole, Supply } from '../doubles/links';
import type { Model } from '../doubles/model';
import { decisiveRoles, targetsOf } from '../doubles/roles';
import { isCallable, type Member } from '../doubles/values';
import { isBookkeeping } from './bookkeeping';
import { placeOf, surveysReaching, type Place } from './elsewhere';
import { lacksMember } from './existence';

/** A member that test code supplies and no original has. */
export interface StrayMember extends Place {
  member: Member;
  /** What the object is: a double, stubbed data, or an expected argument. */
  of: 'double' | 'data' | 'argument';
  roles: readonly OwnerRole[];
  originals: readonly ts.Type[];
}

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
  if (role.open || role.via === 'self') return undefined;
  if (context === 'expected') return 'argument';
  if (context === 'handed') return links.isDouble(owner, role) ? 'double' : undefined;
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

function judge(model: Model, { member, roles: all }: Supply): StrayMember | undefined {
  const { name, node } = member;
  const [first] = all;
  // Nearly every member is found at the first look.
  if (!first || member.internal || compareMember(model.checker, first.type, name) === 'fits') return undefined;
  const roles = decisiveRoles(all);
  const kinds = new Set(roles.map((role) => kindOf(model, member, role)));
  const of = (['double', 'data', 'argument'] as const).find((kind) => kinds.has(kind));
  if (!of || !failsIn(model, name, roles)) return undefined;
  // What the test also hands in may well come back out as an argument.
  if (of === 'argument' && all.some(({ context }) => context !== 'expected')) return undefined;
  const values = member.values();
  if (of === 'argument' && values.every((value) => value.kind === 'primitive' && value.type === 'undefined'))
    return undefined;
  const place = placeOf(model, member.nameNode, roles);
  if (!place) return undefined;

  const owners = roles.map(({ owner }) => owner);
  if (
    of !== 'argument' &&
    isBookkeeping(model, { name, node, owners, isMock: values.some(({ kind }) => kind === 'mock') })
  )
    return undefined;
  for (const other of surveysReaching(model, node)) {
    const there = other.links.supplies.get(node)?.roles;
    if (there && !failsIn(model, name, decisiveRoles([...all, ...there]))) return undefined;
  }
  return { ...place, member, of, roles, originals: [...new Set(roles.flatMap((role) => originalsIn(model, role)))] };
}
