import ts from '#typescript';
import { typeOfModule } from '../../trace/imports';
import type { Model } from '../../link/model';
import { realTypes, type Member, type Value } from '../../trace/values';
import { tracePattern } from '../../trace/variables';
import { accessOn, callTaking, contains, isAccess, isCast, outermost, writtenName } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/functions';
import { linksOf } from '../../program/imports/import-bindings';
import { identifyImport } from '../../program/module-identity';
import { projectIndex, type MemberReference } from '../../program/project-index';
import { isMockState } from '../../libraries';
import { doubleTypes, mockFunctionTypes } from '../../libraries/type-names';

/** Whether an export is there for the test or the double itself, rather than for the code under test. */
export function isBookkeeping(model: Model, member: Member, module: ts.Symbol): boolean {
  if (isHandle(model, member)) return true;
  if (model.manualMock?.exports.members.includes(member)) return isUsedBesideManualMock(model, member, module);
  const files = new Set([model.file, member.node.getSourceFile()]);
  return [...files]
    .flatMap((file) => occurrences(file, member.name))
    .flatMap((name) => referencesAt(model, name, member, module))
    .some((reference) => !isTreatedAsMock(model, reference));
}

/** Whether an export gives the test a hold on a variable that the factory, or the manual mock, also puts to use. */
function isHandle(model: Model, member: Member): boolean {
  const { node, source, nameNode } = member;
  const isManual = model.manualMock?.exports.members.includes(member) ?? false;
  const maker = isManual ? model.file : enclosingFunction(node);
  const isDeclaration =
    ts.isVariableDeclaration(nameNode.parent) ||
    ts.isFunctionDeclaration(nameNode.parent) ||
    ts.isClassDeclaration(nameNode.parent);
  const variable = ts.isExportSpecifier(node) ? (node.propertyName ?? node.name) : isDeclaration ? nameNode : source;
  if (!maker || !ts.isIdentifier(variable)) return false;
  return usesOfVariable(variable, member).some(
    (use) => contains(maker, use) && (isManual ? !isTreatedAsMock(model, use) : !accessOn(use)),
  );
}

/** The expressions that stand for the member, given one place where its name is written. */
function referencesAt(model: Model, name: ts.Node, member: Member, module: ts.Symbol): readonly ts.Node[] {
  const { tracer, checker, project } = model;
  const holdsMember = (owners: readonly Value[]): boolean =>
    owners.some((owner) => owner.kind === 'object' && tracer.members.of(owner).members.includes(member)) ||
    realTypes(owners).includes(typeOfModule(checker, module));
  const { parent } = name;
  if (isAccess(parent) && parent.expression !== name)
    return holdsMember(tracer.valuesOf(parent.expression)) ? [parent] : [];
  if (
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === name
  ) {
    return holdsMember(tracePattern(tracer, parent.parent)) ? usesOfVariable(parent.name, member) : [];
  }
  if (!ts.isImportSpecifier(parent)) return [];
  const binding = linksOf(name.getSourceFile()).bindings.get(parent.name.text);
  return binding && identifyImport(project, binding.request.specifier).symbol === module
    ? usesOfVariable(parent.name, member)
    : [];
}

function usesOfVariable(variable: ts.BindingName, member: Member): ts.Node[] {
  if (!ts.isIdentifier(variable)) return [variable];
  return occurrences(variable.getSourceFile(), variable.text).filter((node) => {
    const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node } = node.parent;
    const isName = (parent.name === node || parent.propertyName === node) && !ts.isShorthandPropertyAssignment(parent);
    return (
      ts.isIdentifier(node) &&
      !isName &&
      !ts.isTypeQueryNode(parent) &&
      !ts.isTypeReferenceNode(parent) &&
      !contains(member.node, node)
    );
  });
}

/** Stubbing or asserting on a member, or on something inside it, is not a use of its own. */
function isTreatedAsMock({ tracer, facts }: Model, reference: ts.Node): boolean {
  for (let node: ts.Node | undefined = reference; node; node = accessOn(node)) {
    if (
      facts.mockExpressions.has(node) ||
      (isAccess(node) && node !== reference && isMockState(writtenName(node) ?? ''))
    )
      return true;
    const outer = outermost(node);
    if (isCast(outer) && isMockType(outer.type)) return true;
    const call = callTaking(node);
    const does = call && ts.isCallExpression(call) ? tracer.meaningOf(call)?.does : undefined;
    if (does === 'pass-through' || does === 'stub-member') return true;
  }
  return false;
}

function isMockType(type: ts.TypeNode): boolean {
  if (!ts.isTypeReferenceNode(type)) return false;
  const { text } = ts.isQualifiedName(type.typeName) ? type.typeName.right : type.typeName;
  return mockFunctionTypes.has(text) || doubleTypes.has(text);
}

/** The mock file reads it from its own exports, or a test takes it by the mock's own path or by the module's. */
function isUsedBesideManualMock(model: Model, { name, node, source }: Member, module: ts.Symbol): boolean {
  const { project, file, manualMock } = model;
  const index = projectIndex(project);
  const isOwnRead = ({ how, node: at }: MemberReference): boolean =>
    how !== 'writes' && model.owns(at) && !contains(node, at) && !isTreatedAsMock(model, at);
  const users = [...index.usersOf(module, name).filter(({ isNamed }) => isNamed), ...index.usersOf(file, name)];
  return (
    users.some((user) => user.file !== file && project.sideOf(user.file) === 'test') ||
    (isAccess(node) || ts.isBinaryExpression(node) ? index.referencesTo(name, 'test').some(isOwnRead) : false) ||
    (ts.isIdentifier(source) &&
      source.text !== name &&
      !!manualMock?.exports.members.some((each) => each.name === source.text))
  );
}
