import ts from '#typescript';
import { typeOfModule } from '../../trace/imports';
import type { Model } from '../../link/model';
import { realTypes, type Member, type Value } from '../../trace/values';
import { tracePattern } from '../../trace/variables';
import { accessOn, callTaking, contains, isAccess, isCast, outermost, writtenName } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/functions';
import { linksOf } from '../../program/imports/import-bindings';
import { identifyImport, identifyModule } from '../../program/module-identity';
import { specifiersInCalls } from '../../program/named-modules';

/** Whether an export is there for the test or the double itself, rather than for the code under test. */
export function isBookkeeping(model: Model, member: Member, module: ts.Symbol): boolean {
  if (member.name.startsWith('_') || isHandle(member)) return true;
  if (model.manualMock?.exports.members.includes(member)) return isUsedBesideManualMock(model, member, module);
  const files = new Set([model.file, member.node.getSourceFile()]);
  return [...files]
    .flatMap((file) => occurrences(file, member.name))
    .flatMap((name) => referencesAt(model, name, member, module))
    .some((reference) => !isTreatedAsMock(model, reference));
}

/** Whether an export gives the test a hold on a variable that the factory also puts elsewhere in the double. */
function isHandle({ node, source }: Member): boolean {
  const factory = enclosingFunction(node);
  if (!factory || !ts.isIdentifier(source)) return false;
  return occurrences(source.getSourceFile(), source.text).some((word) => {
    const { parent } = word;
    const isOnlyNamed = (parent as ts.NamedDeclaration).name === word && !ts.isShorthandPropertyAssignment(parent);
    return !isOnlyNamed && !accessOn(word) && contains(factory, word) && !contains(node, word);
  });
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
    const isName = parent.name === node || parent.propertyName === node;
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
      (isAccess(node) && node !== reference && /^mock/.test(writtenName(node) ?? ''))
    )
      return true;
    const outer = outermost(node);
    if (isCast(outer) && /Mock|Spy/.test(outer.type.getText())) return true;
    const call = callTaking(node);
    const does = call && ts.isCallExpression(call) ? tracer.meaningOf(call)?.does : undefined;
    if (does === 'pass-through' || does === 'stub-member') return true;
  }
  return false;
}

/** The mock file uses it, or another test file imports it from there by the mock's own path or by the module's. */
function isUsedBesideManualMock(model: Model, member: Member, module: ts.Symbol): boolean {
  const { project, file } = model;
  const { source } = member;
  const isSecondName = ({ name }: Member): boolean => name !== member.name && name === source.getText();
  if (model.manualMock?.exports.members.some(isSecondName)) return true;
  const isVariable =
    ts.isIdentifier(member.nameNode) &&
    !ts.isObjectLiteralExpression(member.node.parent) &&
    !ts.isExportSpecifier(member.node);
  const ownUses = isVariable ? usesOfVariable(member.nameNode as ts.Identifier, member) : [];
  if (ownUses.some((use) => !isTreatedAsMock(model, use))) return true;
  return project.files('test').some((other) => {
    const paths = (): string[] => [
      ...linksOf(other).requests.map(({ specifier }) => specifier.text),
      ...specifiersInCalls(other.text),
    ];
    const namesIt = other !== file && other.text.includes(member.name) && occurrences(other, member.name).length > 0;
    if (namesIt && paths().some((path) => identifyModule(project, path, other).symbol === module)) return true;
    const isNear =
      other.fileName.includes('/__mocks__/') || (other.text.includes('__mocks__') && other.text.includes(member.name));
    return (
      isNear && linksOf(other).requests.some(({ specifier }) => identifyImport(project, specifier).source === file)
    );
  });
}
