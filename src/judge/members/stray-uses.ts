import ts from '#typescript';
import { basesOf, descendsFrom, hasBehaviour, visibilityOf } from '../../compare/members';
import { declarationsOf } from '../../compare/types';
import type { MemberUse } from '../../recognise/facts';
import type { Model } from '../../link/model';
import { isTestType } from '../../trace/originals';
import { targetsOf } from '../../recognise/roles';
import { isCallable, isHolder, realTypes, type Holder } from '../../trace/values';
import { mockMethods } from '../../libraries';
import { isAccess, isAssignment, isJavaScript, outermost, unwrap, writtenName } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { filesUnderTest } from '../calls/call-sites';
import { isBookkeeping } from './bookkeeping';
import { isThirdParty, lacksMember } from './existence';

/** Test code naming, on an existing object, a member that its original lacks. */
export interface StrayUse {
  use: MemberUse;
  originals: readonly ts.Type[];
}

/** What a mock framework adds to the functions and classes that it replaces. */
const MOCK_STATE =
  /^(mock|mock[A-Z]\w*|getMock\w+|calls|and|called\w*|notCalled|callCount|args|\w+Call|getCalls?|should|restore|isSinonProxy)$/;

export function strayUses(model: Model): StrayUse[] {
  const reported = new Map<Holder, Set<string>>();
  return model.facts.memberUses.flatMap((use) => {
    if (use.adds || use.how === 'check' || use.name.startsWith('__') || use.name.startsWith('ɵ')) return [];
    // A literal that `Object.assign` merges, and that has a role of its own, is judged as a double.
    if (model.links.supplies.get(use.node)?.roles.some(({ open }) => !open)) return [];
    if (use.owners.some(isCallable)) {
      const originals = originalsOfStatic(model, use);
      return originals.length > 0 ? [{ use, originals }] : [];
    }
    if (use.owners.some((owner) => owner.kind !== 'real' && !isHolder(owner) && owner.kind !== 'primitive')) return [];
    const holders = use.owners.filter(isHolder);
    const isSubject = holders.every((holder) => model.rolesOf(holder).some(({ via }) => via === 'self'));
    const originals = isSubject ? originalsOfRealUse(model, use) : originalsOfDoubleUse(model, use, holders);
    if (originals.length === 0) return [];
    // A double's member is one mistake, however often the test goes on to use it.
    const [double] = isSubject ? [] : holders;
    const names = (double && reported.get(double)) ?? new Set<string>();
    if (names.has(use.name)) return [];
    if (double) reported.set(double, names.add(use.name));
    return [{ use, originals }];
  });
}

/** Whether an assignment, once renamed, would put data in the place of one of the double's methods. */
export function overwrites({ tracer }: Model, use: MemberUse, name: string): boolean {
  const isMethodOf = (owner: Holder): boolean => tracer.members.valuesOf(owner, name).some(isCallable);
  return use.how === 'write' && !suppliesBehaviour(use) && use.owners.filter(isHolder).some(isMethodOf);
}

function typesOf(model: Model, { owners }: MemberUse): ts.Type[] {
  const roles = owners.filter(isHolder).flatMap((holder) => model.rolesOf(holder));
  return [...new Set([...realTypes(owners), ...roles.flatMap((role) => targetsOf(model.checker, role))])];
}

function suppliesBehaviour({ supplied = [] }: MemberUse): boolean {
  return supplied.some(isCallable);
}

function originalsOfDoubleUse(model: Model, use: MemberUse, holders: readonly Holder[]): ts.Type[] {
  const { name, node, how } = use;
  if (how === 'read' || how === 'call') return [];
  const roles = holders.map((holder) => model.rolesOf(holder));
  if (roles.flat().every(({ open, context }) => open === true || context === 'module')) return [];
  // A member that the double lists is reported there.
  if (holders.some((holder) => model.tracer.members.of(holder).members.some((member) => member.name === name)))
    return [];
  const isDouble = holders.some((holder, index) => roles[index]?.some((role) => model.links.isDouble(holder, role)));
  if (how === 'write' && !isDouble && !suppliesBehaviour(use)) return [];
  if (use.owners.some((owner) => owner.kind === 'real' && !owner.claimed && owner.types().length === 0)) return [];
  const types = typesOf(model, use);
  if (!lacksMember(model.project, types, name)) return [];
  const isMock = how !== 'write' || (use.supplied ?? []).some(({ kind }) => kind === 'mock');
  return isBookkeeping(model, { name, node, owners: holders, isMock }) ? [] : types;
}

function originalsOfRealUse(model: Model, use: MemberUse): ts.Type[] {
  const { project } = model;
  const { name, how } = use;
  const types = typesOf(model, use);
  if (realTypes(use.owners).some((type) => isTestType(model.tracer, type))) return [];
  const isFunction = (type: ts.Type): boolean =>
    type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  if (types.some(isFunction) && (MOCK_STATE.test(name) || mockMethods.has(name)) && how !== 'stub') return [];
  if (types.some((type) => isThirdParty(project, type))) {
    // Typings of the platform and of libraries leave out internals, and tests add to such objects freely.
    const isBuiltIn = types
      .flatMap(declarationsOf)
      .some(
        (node) =>
          project.program.isSourceFileDefaultLibrary(node.getSourceFile()) ||
          /\/@types\/node\/(globals|process)/.test(node.getSourceFile().fileName),
      );
    if ((how !== 'stub' && how !== 'configure') || isBuiltIn || name.startsWith('_') || isAddedByTest(model, name))
      return [];
    if (types.some((type) => type.getSymbol()?.name === 'globalThis')) return [];
  } else if (
    how !== 'stub' &&
    how !== 'configure' &&
    !suppliesBehaviour(use) &&
    !types.every((type) => isDeclaredClass(model, type))
  )
    return [];
  // Errors pick up fields on their way.
  const isError = (type: ts.Type): boolean => ['stack', 'message'].every((each) => type.getProperty(each));
  if (how !== 'stub' && how !== 'configure' && types.some(isError)) return [];
  if (name.startsWith('_') && types.some((type) => hasThirdPartyBase(model, type))) return [];
  if (!lacksMember(project, types, name) || comesFromADouble(model, use, types)) return [];
  if (isStash(model, name)) return [];
  // The code under test may add a member to what it is given.
  if (how === 'read' && isAddedByProduction(model, use)) return [];
  // The assignment that adds it is the one report.
  if (how === 'configure' && isAddedByTest(model, name)) return [];
  return types;
}

/** A class whose members are all declared. In JavaScript they need not be, and a mere record is often a plain object. */
function isDeclaredClass({ checker }: Model, type: ts.Type): boolean {
  const declaration = declarationsOf(type).find(ts.isClassLike);
  const isRecord =
    !declaration?.members.some(ts.isFunctionLike) &&
    !hasBehaviour(checker, type) &&
    type.getProperties().every((member) => visibilityOf(member) === 'public');
  return (
    declaration !== undefined &&
    !isRecord &&
    !(isJavaScript(declaration.getSourceFile()) && /\bthis\[/.test(declaration.getText()))
  );
}

/** A library's typings leave out the internal fields that its classes pass on. */
function hasThirdPartyBase(model: Model, type: ts.Type): boolean {
  const bases = new Set([type]);
  for (const each of bases) {
    for (const base of bases.size < 32 ? basesOf(model.checker, each, ts.SyntaxKind.ExtendsKeyword) : [])
      bases.add(base);
  }
  return [...bases].some((base) => isThirdParty(model.project, base));
}

/** `Library.open = vi.fn()`, where `Library` is a mock function in a class's place. */
function originalsOfStatic(model: Model, use: MemberUse): ts.Type[] {
  const roles = use.owners.flatMap((owner) => (owner.kind === 'real' ? [] : [model.rolesOf(owner)]));
  const types = roles.flat().flatMap((role) => targetsOf(model.checker, role));
  const isClass = (type: ts.Type): boolean => type.getConstructSignatures().length > 0;
  if (
    use.how !== 'write' ||
    !suppliesBehaviour(use) ||
    roles.some(({ length }) => length === 0) ||
    !types.every(isClass)
  )
    return [];
  const isUsed = model.facts.memberUses.some(
    ({ name, how }) => name === use.name && (how === 'call' || how === 'read'),
  );
  return !isUsed && !use.name.startsWith('_') && lacksMember(model.project, types, use.name) ? types : [];
}

function isAddedByProduction(model: Model, { name, node }: MemberUse): boolean {
  const writes = filesUnderTest(model, node).flatMap(
    (file) => (file.text.includes(name) && indexOf(file).memberWrites.get(name)) || [],
  );
  return writes.some(({ left }) => !model.checker.getSymbolAtLocation(unwrap(left)));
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
