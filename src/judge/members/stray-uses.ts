import { likeliestName } from '../../compare/nearest-names';
import { absenceChecks } from '../../libraries/jest-style';
import ts from '#typescript';
import { memberNames, descendsFrom, hasBehaviour, visibilityOf } from '../../compare/members';
import { declarationsOf } from '../../compare/types';
import { isMockState } from '../../libraries';
import type { Model } from '../../link/model';
import { projectIndex } from '../../program/project-index';
import type { MemberUse } from '../../recognise/facts';
import { targetsOf } from '../../recognise/roles';
import {
  callTaking,
  namesAfter,
  isAccess,
  isAssignment,
  outermost,
  unwrap,
  writtenName,
} from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { isTestType } from '../../trace/originals';
import { isCallable, isHolder, realTypes, type Holder } from '../../trace/values';
import { filesUnderTest } from '../evidence';
import { upheld, verdict, type Grounds, type Verdict } from '../verdict';
import { isBookkeeping, isDeclaredHelper, isMarkedAsOwn } from './bookkeeping';
import { isThirdParty, isUndeclared, isUntyped, opennessOf } from './existence';

/** Test code naming, on an existing object, a member that its original lacks. */
export interface StrayUse {
  use: MemberUse;
  originals: readonly ts.Type[];
}

export function strayUses(model: Model): Verdict<StrayUse>[] {
  const verdicts: Verdict<StrayUse>[] = [];
  for (const use of model.facts.memberUses) {
    const { name, how, owners } = use;
    // A literal that `Object.assign` merges, and that has a role of its own, is judged as a double.
    if (use.adds || how === 'check' || model.links.supplies.get(use.node)?.roles.some(({ open }) => !open)) continue;
    const doubles = owners.filter(isHolder).filter((each) => model.rolesOf(each).some(({ via }) => via !== 'self'));
    const isStatic = owners.some(isCallable);
    const originals = isStatic ? originalsOfStatic(model, use) : originalsOf(model, use, doubles.length > 0);
    if (!isUndeclared(model.checker, originals, name)) continue;
    const count = verdicts.length;
    // A double's member is one mistake, however often the test goes on to use it.
    const isRepeated = (): boolean =>
      upheld(verdicts.slice(0, count)).some(
        ({ use: other }) => other.name === name && other.owners.includes(doubles[0] as Holder),
      );
    const isMock = how !== 'write' || (use.supplied ?? []).some(({ kind }) => kind === 'mock');
    const isCalledByTest = (other: MemberUse): boolean => other.name === name && ['call', 'read'].includes(other.how);
    const grounds: Grounds =
      isStatic || doubles.length > 0
        ? {
            underscore: () => isMarkedAsOwn(name),
            bookkeeping: () =>
              isStatic
                ? model.facts.memberUses.some(isCalledByTest)
                : isDeclaredHelper(model, use) ||
                  isBookkeeping(model, { name, node: use.node, owners: doubles, isMock }),
            'reported-elsewhere': isRepeated,
          }
        : groundsOnReal(model, use, originals);
    const all = { ...grounds, ...opennessOf(model.project, originals, name) };
    verdicts.push(verdict(use.nameNode, `The original has no \`${name}\`.`, all, () => ({ use, originals })));
  }
  return verdicts;
}

/** Whether an assignment, once renamed, would put data in the place of one of the double's methods. */
export function overwrites({ tracer }: Model, use: MemberUse, name: string): boolean {
  const isMethodOf = (owner: Holder): boolean => tracer.members.valuesOf(owner, name).some(isCallable);
  return use.how === 'write' && !suppliesBehaviour(use) && use.owners.filter(isHolder).some(isMethodOf);
}

function suppliesBehaviour({ supplied = [], isGetter }: MemberUse): boolean {
  return !isGetter && supplied.some(isCallable);
}

/** Whether the test asserts that the member is not there, and no real one has a name that it could be the old form of. */
function guardsAbsence({ how, name, node }: MemberUse, types: readonly ts.Type[]): boolean {
  const assertion = how === 'read' ? callTaking(node) : undefined;
  if (!assertion || !absenceChecks.has(namesAfter(assertion).join('.'))) return false;
  return (
    likeliestName(
      name,
      types.flatMap((type) => memberNames(type)),
    ) === undefined
  );
}

/** None where the use is not judged: a double's member is judged where it is supplied, and data on input not at all. */
function originalsOf(model: Model, use: MemberUse, isOnDouble: boolean): ts.Type[] {
  const { name, how, owners } = use;
  if (owners.some((owner) => owner.kind !== 'real' && !isHolder(owner) && owner.kind !== 'primitive')) return [];
  const holders = owners.filter(isHolder);
  const roles = holders.flatMap((holder) => model.rolesOf(holder));
  if (isOnDouble) {
    const isListed = holders.some((each) =>
      model.tracer.members.of(each).members.some((member) => member.name === name),
    );
    if (
      isListed ||
      how === 'read' ||
      how === 'call' ||
      roles.every(({ open, context }) => open || context === 'module')
    )
      return [];
    const isDouble = holders.some((each) => model.rolesOf(each).some((role) => model.links.isDouble(each, role)));
    if (how === 'write' && !isDouble && !suppliesBehaviour(use)) return [];
    if (owners.some((owner) => owner.kind === 'real' && !owner.claimed && owner.types().length === 0)) return [];
  }
  return [...new Set([...realTypes(owners), ...roles.flatMap((role) => targetsOf(model.checker, role))])];
}

function groundsOnReal(model: Model, use: MemberUse, types: readonly ts.Type[]): Grounds {
  const { project, checker, tracer } = model;
  const { name, how } = use;
  const isStubbed = how === 'stub' || how === 'configure';
  const isForeign = types.some((type) => isThirdParty(project, type));
  const isFunction = (type: ts.Type): boolean =>
    type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  const isGlobal = (type: ts.Type): boolean =>
    type.getSymbol()?.name === 'globalThis' ||
    declarationsOf(type).some(
      (node) =>
        project.program.isSourceFileDefaultLibrary(node.getSourceFile()) ||
        ts.findAncestor(node, ts.isModuleDeclaration)?.name.text === 'NodeJS',
    );
  const inheritsFromLibrary = (type: ts.Type): boolean =>
    type
      .getProperties()
      .some(({ valueDeclaration: node }) => node && project.sideOf(node.getSourceFile()) === 'third-party');
  return {
    underscore: () => name.startsWith('__') || name.startsWith('ɵ'),
    'test-type': () => realTypes(use.owners).some((type) => isTestType(tracer, type)),
    bookkeeping: () =>
      (how !== 'stub' && types.some(isFunction) && isMockState(name)) ||
      isStash(model, name) ||
      guardsAbsence(use, types),
    // Typings of the platform and of libraries leave out internals and the fields of errors, and tests add to such objects freely.
    'library-typings': () =>
      (!isStubbed && types.some((type) => type.getProperty('stack') && type.getProperty('message'))) ||
      (name.startsWith('_') && (isForeign || types.some(inheritsFromLibrary))) ||
      (isForeign && (!isStubbed || types.some(isGlobal) || isAddedByTest(model, name))),
    'plain-record': () =>
      !isForeign && !isStubbed && !suppliesBehaviour(use) && !types.every((type) => isMoreThanRecord(type)),
    // The assignment that adds it is the one report.
    'reported-elsewhere': () =>
      comesFromADouble(model, use, types) || (how === 'configure' && isAddedByTest(model, name)),
    // The code under test may add a member to what it is given.
    'may-be-used': () =>
      how === 'read' &&
      projectIndex(project)
        .writesOf(name)
        .some(
          (each) => isUntyped(checker, each) && filesUnderTest(model, use.node).includes(each.node.getSourceFile()),
        ),
  };
}

function isMoreThanRecord(type: ts.Type): boolean {
  const declaration = declarationsOf(type).find(ts.isClassLike);
  return (
    declaration !== undefined &&
    (declaration.members.some(ts.isFunctionLike) ||
      hasBehaviour(type) ||
      type.getProperties().some((member) => visibilityOf(member) !== 'public'))
  );
}

/** `Library.open = vi.fn()`, where `Library` is a mock function in a class's place. */
function originalsOfStatic(model: Model, use: MemberUse): ts.Type[] {
  if (use.how !== 'write' || !suppliesBehaviour(use)) return [];
  const roles = use.owners.flatMap((owner) => (owner.kind === 'real' ? [] : [model.rolesOf(owner)]));
  const types = roles.flat().flatMap((role) => targetsOf(model.checker, role));
  const isClass = (type: ts.Type): boolean => type.getConstructSignatures().length > 0;
  return roles.every(({ length }) => length > 0) && types.every(isClass) ? types : [];
}

/** Whether the test parks a real value under a name of its own, and takes it from there again. */
function isStash({ facts }: Model, name: string): boolean {
  const uses = facts.memberUses.filter((use) => use.name === name);
  const parksReal = uses.some(
    ({ how, supplied = [] }) => how === 'write' && supplied.length > 0 && supplied.every(({ kind }) => kind === 'real'),
  );
  return (
    parksReal &&
    uses.some(({ how, node }) => how === 'call' || (how === 'read' && isAssignment(outermost(node).parent)))
  );
}

function isAddedByTest({ facts, file }: Model, name: string): boolean {
  return (
    indexOf(file).memberWrites.has(name) || facts.memberUses.some((use) => use.how === 'write' && use.name === name)
  );
}

/** What looks real may be a double from a container or a mocked module. Its members are judged where they are supplied. */
function comesFromADouble(
  model: Model,
  { name, how, owners, receiver }: MemberUse,
  types: readonly ts.Type[],
): boolean {
  const inner = receiver && unwrap(receiver);
  // A class, its prototype and what the test constructs cannot have come from a container.
  const isConstructed =
    owners.some((owner) => owner.kind === 'real' && owner.constructed) ||
    types.every((type) => type.getConstructSignatures().length > 0) ||
    (inner !== undefined && isAccess(inner) && writtenName(inner) === 'prototype');
  const { moduleMocks, checker } = model;
  const symbols = new Set(types.map((type) => type.getSymbol()));
  const isSupplied = model
    .suppliesNamed(name)
    .some(({ roles }) =>
      roles.some(
        (role) =>
          (role.via === 'module' || !isConstructed) &&
          targetsOf(checker, role).some((type) => [...symbols].some((symbol) => descendsFrom(checker, type, symbol))),
      ),
    );
  if (isSupplied) return true;
  const homes = new Set<ts.Node>(types.flatMap(declarationsOf).map((node) => node.getSourceFile()));
  return moduleMocks.some(({ module, exports, unmocks }) => {
    const isMocked =
      !unmocks &&
      (symbols.has(module) || (module?.valueDeclaration !== undefined && homes.has(module.valueDeclaration)));
    if (!isMocked) return false;
    return exports
      ? exports.members.some((member) => member.name === name) || how === 'read' || how === 'call'
      : how !== 'stub' && how !== 'configure' && name.startsWith('_');
  });
}
