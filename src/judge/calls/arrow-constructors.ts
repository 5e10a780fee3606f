import path from 'node:path';
import ts from '#typescript';
import { memberOf } from '../../compare/members';
import { nameOfLabel } from '../../compare/original-names';
import { jestStyleMethods } from '../../libraries/jest-style';
import { reactClassMembers } from '../../libraries/react/components';
import { FIRST_CONSTRUCTING_VITEST } from '../../libraries/vitest';
import type { Model } from '../../link/model';
import { isVueComponent } from '../../program/components/component-types';
import { linksOf } from '../../program/imports/import-bindings';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { identifyModule } from '../../program/module-identity';
import { installedMajor } from '../../program/paths/manifests';
import { projectIndex } from '../../program/project-index';
import { compilationOf } from '../../program/runner-config/compilation';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { callOf, isAccess, nameNodeOf, writtenName } from '../../syntax/expressions';
import { indexOf, occurrences } from '../../syntax/file-index';
import { isAsync, type FunctionNode } from '../../syntax/functions';
import { placeOf, type Place } from '../elsewhere';
import { verdict, type Verdict } from '../verdict';

/** A function that stands in for a class and that `new` throws on. */
export interface ArrowConstructor extends Place {
  node: FunctionNode;
  className: string;
  /** Whether it is a mock's implementation rather than the class's replacement itself. */
  throughMock: boolean;
}

const CLAIM = '`new` throws on this double of a class.';

/** The editions from which a build leaves these functions as they are. */
const FIRST_WITH_ARROWS = 2015;
const FIRST_WITH_ASYNC = 2017;

function vitestMajor({ project, file }: Model): number {
  const folder = path.dirname(file.fileName);
  return project.memo('vitest major', folder, () => installedMajor('vitest', file.fileName) ?? 0);
}

function isClassRole(model: Model, role: Role): boolean {
  const { checker } = model;
  const signatures = signaturesOfRole(checker, role);
  const parts = role.type.isUnion() ? role.type.types : [role.type];
  if (signatures.length === 0 || parts.some(isVueComponent)) return false;
  if (parts.some((part) => part.getCallSignatures().length > 0)) return isOnlyConstructed(model, role);
  return !signatures.some((each) => reactClassMembers.some((name) => memberOf(checker, each.getReturnType(), name)));
}

/** A global such as `Date` can be called too, so it counts as a class where the loaded code never does that. */
function isOnlyConstructed({ project, checker, file }: Model, { type, label }: Role): boolean {
  if (type.getConstructSignatures().length === 0) return false;
  const global = checker.resolveName(label, undefined, ts.SymbolFlags.Value, false);
  if (!global || checker.getTypeOfSymbol(global) !== type) return false;
  const uses = [...filesLoadedFrom(project, [file], () => true)]
    .flatMap((each) => occurrences(each, label))
    .map((name) => (isAccess(name.parent) && name.parent.expression !== name ? name.parent : name));
  const isConstructed = (use: ts.Node): boolean =>
    ts.isNewExpression(use.parent) && use.parent.expression === use && use.getSourceFile() !== file;
  return uses.some(isConstructed) && !uses.some(callOf);
}

/** Whether `new` throws on a function once it is compiled. */
function refusesNew({ project }: Model, node: FunctionNode): boolean {
  const isShorthand = ts.isArrowFunction(node) || ts.isMethodDeclaration(node);
  return compilationOf(project, node.getSourceFile()).target >= (isShorthand ? FIRST_WITH_ARROWS : FIRST_WITH_ASYNC);
}

function frameworkOf(model: Model, through: ts.Node): string | undefined {
  // A method's name is no mock, and asking what it is would type the whole chain.
  const isName = ts.isPropertyAccessExpression(through.parent) && through.parent.name === through;
  const mock = isName ? undefined : model.tracer.valuesOf(through).find((value) => value.kind === 'mock');
  if (mock) return mock.framework;
  // A mock that a module mock made has no maker in sight.
  const runners = new Set([
    ...model.moduleMocks.map(({ runner }) => runner),
    ...model.tracer.made('mock').map(({ framework }) => framework),
  ]);
  const isJestStyle = ts.isIdentifier(through) && Object.hasOwn(jestStyleMethods, through.text);
  const importsVitest = linksOf(model.file).requests.some(({ specifier }) => specifier.text === 'vitest');
  return isJestStyle && (runners.has('vitest') || importsVitest) && !runners.has('jest') ? 'vitest' : undefined;
}

function throwsOnNew(model: Model, { through }: Role): boolean {
  if (!through) return true;
  const framework = frameworkOf(model, through);
  return framework === 'node' || (framework === 'vitest' && vitestMajor(model) >= FIRST_CONSTRUCTING_VITEST);
}

export function* arrowConstructors(model: Model): Generator<Verdict<ArrowConstructor>> {
  for (const value of model.links.roles.keys()) {
    if (value.kind !== 'function') continue;
    const { node } = value;
    if (!ts.isArrowFunction(node) && !ts.isMethodDeclaration(node) && !isAsync(node)) continue;
    const roles = model.rolesOf(value);
    const [role] = roles;
    if (!role || !roles.every((each) => isClassRole(model, each) && throwsOnNew(model, each))) continue;
    const place = refusesNew(model, node) ? placeOf(model, node, roles) : undefined;
    const throughMock = role.through !== undefined;
    if (place) {
      const grounds = { unread: () => isConstructedOnlyBehindMocks(model, role) };
      yield verdict(place.at, CLAIM, grounds, () => ({
        ...place,
        node,
        className: classNameOf(model, role),
        throughMock,
      }));
    }
  }
}

/** A class's mock that is given a result in short, which Vitest refuses to hand to `new`. */
export function* cannedConstructors(
  model: Model,
): Generator<Verdict<{ at: ts.Node; className: string; method: string }>> {
  for (const access of indexOf(model.file).accesses) {
    const method = writtenName(access) ?? '';
    const meaning = Object.hasOwn(jestStyleMethods, method) ? jestStyleMethods[method] : undefined;
    if (meaning?.does !== 'give' || meaning.gives === 'implements' || !callOf(access)) continue;
    const at = nameNodeOf(access);
    const values = model.tracer.valuesOf(access.expression);
    const through = values.find((value) => value.kind === 'mock')?.node ?? at;
    if (frameworkOf(model, through) !== 'vitest' || vitestMajor(model) < FIRST_CONSTRUCTING_VITEST) continue;
    const roles = model.originalsOf(values, access.expression);
    const [role] = roles;
    if (!role || !roles.every((each) => isClassRole(model, each))) continue;
    const grounds = { unread: () => isConstructedOnlyBehindMocks(model, role) };
    yield verdict(at, CLAIM, grounds, () => ({ at, className: classNameOf(model, role), method }));
  }
}

/** Whether the project says `new` of a class only in modules that the test replaces. */
function isConstructedOnlyBehindMocks(model: Model, role: Role): boolean {
  const { project, file, moduleMocks } = model;
  const className = classNameOf(model, role);
  // In its own module the name is always the real class, so a `new` there says nothing of who gets the double.
  const ownModule = role.type.getSymbol()?.valueDeclaration?.getSourceFile();
  const isConstructed = ({ parent }: ts.Node): boolean => ts.isNewExpression(isAccess(parent) ? parent.parent : parent);
  const replaced = moduleMocks.flatMap(({ path, exports, hoisted }) =>
    hoisted && exports?.complete ? (identifyModule(project, path, file).source ?? []) : [],
  );
  const homes = [...projectIndex(project).mentionsOf(className), ...occurrences(file, className)]
    .filter(isConstructed)
    .map((word) => word.getSourceFile())
    .filter((home) => home !== ownModule);
  return homes.length > 0 && homes.every((home) => replaced.includes(home));
}

function classNameOf({ checker }: Model, role: Role): string {
  const signature = role.type.getConstructSignatures()[0] ?? signaturesOfRole(checker, role)[0];
  const name = signature?.getReturnType().getSymbol()?.name ?? role.label;
  return nameOfLabel(
    /^(default|__)/.test(name) ? role.label : name,
    signature?.getReturnType().getSymbol()?.valueDeclaration,
  );
}
