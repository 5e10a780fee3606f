import type ts from 'typescript';
import { arityOf } from '../../compare/arity';
import { memberNames, memberOf, requiresMember, typeOfMember } from '../../compare/members';
import { isMisspelling, isSomewhatAlike, isWidenedWithin, likeliestName } from '../../compare/nearest-names';
import { alternatives } from '../../compare/types';
import { compareShape, primitiveKindOf, type Shape } from '../../compare/values';
import type { Model } from '../../link/model';
import { accessOn, callOf } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { realParameters, returnedExpressions } from '../../syntax/functions';
import { behavioursOf, mockMethodCall } from '../../trace/mock-methods';
import type { Tracer } from '../../trace/tracer';
import { isCallable, type Behaviour, type Holder, type Member, type Mock } from '../../trace/values';
import type { Need, Use } from '../../interpreter/ledger';
import { surest } from '../evidence';
import { sureLedger } from '../needs';
import { shapesOf } from '../values/shapes';
import { isOnlyPassedOn } from './passing-on';

/** The member of the original that a stray one stands for. */
export interface Successor {
  name: string;
  /** Where the code under test reads it, and finds nothing. */
  use?: Use;
  /** It is no more than another spelling. */
  isRespelling: boolean;
  /** It is the only one that the name or the uses point to, and so can be offered. */
  isClear: boolean;
}

export interface Stray {
  member: Member;
  owners: readonly Holder[];
  originals: readonly ts.Type[];
}

/** Among more gaps than these, one will be somewhat like a stray member by chance. */
const MOST_GAPS = 3;

function canHold(model: Model, member: Member, type: ts.Type | undefined): boolean {
  const shapes = member.values().flatMap((value) => shapesOf(model, value));
  const isFunction = (each: ts.Type): boolean =>
    each.getCallSignatures().length + each.getConstructSignatures().length > 0;
  return (
    type !== undefined &&
    shapes.every((shape) => {
      if (!shape) return true;
      if (shape.is === 'function') return alternatives(type).some(isFunction);
      if (alternatives(type).every(isFunction)) return false;
      if (shape.is === 'object' && alternatives(type).every(primitiveKindOf)) return false;
      return compareShape(model.checker, shape, type) !== 'cannot-fit';
    })
  );
}

function takesItsParameters({ checker }: Model, member: Member, signatures: readonly ts.Signature[]): boolean {
  return member
    .values()
    .every(
      (value) =>
        value.kind !== 'function' ||
        signatures.some((each) => realParameters(value.node).length <= arityOf(checker, each).max),
    );
}

/** Whether the candidate could give the results that the stub is made with. */
function givesItsResults(model: Model, member: Member, signatures: readonly ts.Signature[]): boolean {
  const { checker, tracer } = model;
  const results = member.values().flatMap((value) => {
    if (value.kind === 'function') return returnedExpressions(value.node);
    const behaviours = value.kind === 'mock' ? behavioursGivenTo(tracer, value) : [];
    return behaviours.flatMap(({ gives, value }) => ((gives === 'returns' || gives === 'resolves') && value) || []);
  });
  const mayGive = (shape: Shape | undefined): boolean =>
    !shape || signatures.some((each) => compareShape(checker, shape, each.getReturnType()) !== 'cannot-fit');
  return results.every((result) => tracer.valuesOf(result).every((value) => shapesOf(model, value).every(mayGive)));
}

/** Those that a mock is made with, and those chained on at once. */
export function behavioursGivenTo(tracer: Tracer, { node, behaviours }: Mock): Behaviour[] {
  const method = accessOn(node);
  const call = method && callOf(method);
  return [...behaviours, ...(call ? behavioursOf(call, mockMethodCall(tracer, call)) : [])];
}

function fitsItsCalls(model: Model, member: Member, originals: readonly ts.Type[], name: string): boolean {
  const signatures = originals.flatMap((type) => typeOfMember(model.checker, type, name)?.getCallSignatures() ?? []);
  return takesItsParameters(model, member, signatures) && givesItsResults(model, member, signatures);
}

/** Whether a double inherits a member from a real class, or is given it later. */
function getsElsewhere({ checker, tracer }: Model, owner: Holder, name: string): boolean {
  const inherits = owner.kind === 'instance' && !tracer.members.of(owner).complete;
  if (inherits && memberOf(checker, checker.getTypeAtLocation(owner.node), name)) return true;
  return indexOf(tracer.file).memberWrites.has(name) && tracer.members.valuesOf(owner, name).length > 0;
}

/** The members of the originals that a stray one could stand for, as far as names and types tell. */
export interface Candidates {
  respelt: string | undefined;
  /** Those that the double lacks and that could hold the stray one's value. */
  fitting: readonly string[];
  /** All the double's members that the originals lack. */
  strays: readonly Member[];
  agreesInNothing: boolean;
}

function suits(model: Model, originals: readonly ts.Type[], member: Member, name: string): boolean {
  return originals.some((type) => canHold(model, member, typeOfMember(model.checker, type, name)));
}

/** The alternatives of a union that a double can stand for. Its `kind: 'circle'` rules out those of other kinds. */
function alternativesMeant(model: Model, { owners, originals }: Stray): readonly ts.Type[] {
  if (originals.length < 2) return originals;
  const { checker, tracer } = model;
  const tags = owners.flatMap((owner) => tracer.members.of(owner).members).filter(isTag);
  const rulesOut = (tag: Member, type: ts.Type): boolean => {
    const wanted = typeOfMember(checker, type, tag.name);
    return wanted !== undefined && !canHold(model, tag, wanted);
  };
  const meant = originals.filter((type) => !tags.some((tag) => rulesOut(tag, type)));
  return meant.length > 0 ? meant : originals;
}

function isTag(member: Member): boolean {
  const [value, other] = member.values().filter((each) => each.kind !== 'real' || !each.claimed);
  return value?.kind === 'primitive' && value.value !== undefined && !other;
}

/** Undefined if no use could make one of them its successor, which spares a replay. */
export function candidatesFor(model: Model, stray: Stray): Candidates | undefined {
  const { member, owners } = stray;
  const originals = alternativesMeant(model, stray);
  const { checker, tracer } = model;
  const supplied = owners.flatMap((owner) => tracer.members.of(owner).members);
  const taken = new Set(supplied.map(({ name }) => name));
  const free = [...new Set(originals.flatMap((original) => memberNames(original, 'public')))].filter(
    (name) => !taken.has(name) && !owners.some((owner) => getsElsewhere(model, owner, name)),
  );
  const respelt = free.find((name) => isMisspelling(member.name, name));
  const fitting = free.filter((name) => suits(model, originals, member, name));
  const strays = [...new Set(supplied)].filter(({ name }) => !originals.some((type) => memberOf(checker, type, name)));
  const agreesInNothing = strays.length === taken.size;
  const isAlike = (name: string): boolean =>
    isSomewhatAlike(member.name, name) || likeliestName(member.name, [name]) !== undefined;
  const isPossible = (name: string): boolean =>
    mayBeGap(model, { member, owners, originals }, name, agreesInNothing) || isAlike(name);
  return respelt !== undefined || fitting.some(isPossible) ? { respelt, fitting, strays, agreesInNothing } : undefined;
}

/** Whether a partial double would not leave a member out. It may well lack a method that the code can do without. */
function mayBeGap(model: Model, { member, owners, originals }: Stray, name: string, agreesInNothing: boolean): boolean {
  if (!agreesInNothing && !originals.some((type) => requiresMember(model.checker, type, name))) return false;
  const isOurs = (need: Need): boolean => need.name === name && owners.some(({ node }) => node === need.owner);
  if (!member.values().some(isCallable)) return true;
  return model.shared(sureLedger)?.needs.some((need) => need.sure && isOurs(need)) ?? false;
}

export function successorOf(
  model: Model,
  stray: Stray,
  candidates: Candidates,
  all: readonly Use[],
): Successor | undefined {
  const { member, originals } = stray;
  const { respelt, fitting, strays, agreesInNothing } = candidates;
  // A stale method is an error whatever the code does, so its uses only serve to suggest a name.
  const uses = all.filter(({ kind }) => kind === 'reads');
  const readOf = (name: string): Use | undefined => surest(uses.filter(({ detail }) => detail === name));

  if (respelt !== undefined) return { name: respelt, use: readOf(respelt), isRespelling: true, isClear: true };
  const read = fitting.filter(readOf);
  const found = (name: string, isClear: boolean): Successor => ({
    name,
    use: readOf(name),
    isRespelling: false,
    isClear,
  });
  const byName = likeliestName(member.name, read) ?? likeliestName(member.name, fitting);
  // Where the code uses the double and not this member, a like name is as often another method as the new one.
  const isUncontested = (name: string): boolean =>
    uses.length === 0 &&
    !isWidenedWithin(member.name, name) &&
    !strays.some((other) => other.name !== member.name && likeliestName(other.name, fitting) === name) &&
    fitsItsCalls(model, member, originals, name);
  if (byName !== undefined && (readOf(byName) ?? isUncontested(byName))) return found(byName, true);

  const rivalsFor = (name: string): Member[] =>
    strays.filter((other) => other.name !== member.name && suits(model, originals, other, name));
  const [alike, asAlike] = read.filter((name) => isSomewhatAlike(member.name, name));
  if (alike !== undefined)
    return found(
      alike,
      asAlike === undefined &&
        read.length <= MOST_GAPS &&
        !rivalsFor(alike).some(({ name }) => isSomewhatAlike(name, alike)),
    );
  // With nothing in the names, the code must depend on the gap, and nothing else may stand for it.
  const dependenceOn = (name: string): Use | undefined =>
    surest(uses.filter(({ detail, mayFail, at }) => detail === name && !mayFail && !isOnlyPassedOn(model, at)));
  const [gap, other] = read.filter((name) => mayBeGap(model, stray, name, agreesInNothing) && dependenceOn(name));
  const use = gap !== undefined && other === undefined && rivalsFor(gap).length === 0 ? dependenceOn(gap) : undefined;
  if (gap !== undefined && use) return { name: gap, use, isRespelling: false, isClear: use.sure };
  return byName === undefined ? undefined : found(byName, false);
}
