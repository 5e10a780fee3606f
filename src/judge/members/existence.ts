import { intersectionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { compareMember, descendsFrom, isMethod, memberOf } from '../../compare/members';
import { alternatives, declarationsOf, isClassInstance, isMapped, isUndecided } from '../../compare/types';
import type { Checker } from '../../program/checker';
import type { Project } from '../../program/project';
import { projectIndex, type MemberReference } from '../../program/project-index';
import { assignmentTo, contains, isAccess, isJavaScript, unwrap } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { declaredName, realParameters } from '../../syntax/functions';
import { isSuppressed } from '../../syntax/suppressions';
import type { Grounds } from '../verdict';
import { computesMembers, isInferredFromOneValue, isInheritedOption, outrunsTypings } from './open-declarations';

/** Whether the declarations of all these types rule the member out. They may still be open. */
export function isUndeclared(checker: Checker, types: readonly ts.Type[], name: string): boolean {
  return types.length > 0 && types.every((type) => compareMember(checker, type, name) === 'cannot-fit');
}

export function isThirdParty(project: Project, type: ts.Type): boolean {
  if (type.getSymbol()?.name === 'globalThis') return true;
  // A library's mapped type over the project's own shape, such as a table's row, is the project's.
  const declarations = isMapped(type) ? (type.getProperties()[0]?.getDeclarations() ?? []) : declarationsOf(type);
  return declarations.some((node) => project.sideOf(node.getSourceFile()) === 'third-party');
}

/** The ways in which a value of one of these types may have a member that they do not declare. */
export function opennessOf(project: Project, types: readonly ts.Type[], name: string): Grounds {
  const declarations = types.flatMap(declarationsOf);
  const some = (topic: string, holds: (project: Project, type: ts.Type, name: string) => boolean): boolean =>
    types.some((type) => project.memo(topic, type, () => holds(project, type, name)));
  return {
    'inferred-shape': () => declarations.filter(ts.isObjectLiteralExpression).some(isInferredFromOneValue),
    'inherited-option': () => declarations.some((node) => isInheritedOption(project, node, name)),
    'hand-written-typings': () => declarations.some((node) => outrunsTypings(project, node, name)),
    'computed-members': () => some('computes members', computesMembers),
    'subtype-has-it': () => some(`subtype has ${name}`, isInSubtype),
    'production-has-it': () => some(`production has ${name}`, isInProduction),
  };
}

function isInSubtype(project: Project, type: ts.Type, name: string): boolean {
  const { checker } = project;
  const index = projectIndex(project);
  const symbols = [type.aliasSymbol, ...intersectionConstituents(type).map((part) => part.getSymbol())];
  const typeOf = (heir: ts.Symbol): ts.Type =>
    type.getConstructSignatures().length > 0 ? checker.getTypeOfSymbol(heir) : checker.getDeclaredTypeOfSymbol(heir);
  return (
    symbols
      .flatMap((each) => (each ? index.heirsOf(each) : []))
      .some((heir) => memberOf(checker, typeOf(heir), name)) ||
    index.mentionsOf(name).some((word) => isImplementersMember(checker, word, type))
  );
}

/** Whether the word declares a member of a class or object that plays the interface without saying so. */
function isImplementersMember(checker: Checker, word: ts.Node, type: ts.Type): boolean {
  const member = word.parent as ts.NamedDeclaration;
  if (member.name !== word || isClassInstance(type)) return false;
  const owner =
    ts.isParameter(member) && ts.isConstructorDeclaration(member.parent) ? member.parent.parent : member.parent;
  if (!ts.isClassLike(owner) && !ts.isObjectLiteralExpression(owner)) return false;
  const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  // The members of a mapped type have no declarations to tell methods by.
  const isCallable = (each: ts.Symbol): boolean =>
    isMethod(each) || (isMapped(type) && checker.getTypeOfSymbol(each).getCallSignatures().length > 0);
  // Any object may have a data field or two of the same names.
  const isTelling =
    required.some(isCallable) ||
    (ts.isClassLike(owner) && required.length > 1 && owner.members.some(ts.isMethodDeclaration));
  return isTelling && required.every(({ name }) => checker.getPropertyOfType(checker.getTypeAtLocation(owner), name));
}

function isInProduction(project: Project, type: ts.Type, name: string): boolean {
  const { checker } = project;
  const index = projectIndex(project);
  // No rename in the project explains a use that a package's type refuses. Some of its typings may be missing.
  const isStale = ({ node }: MemberReference): boolean => !isThirdParty(project, type) && isTypeError(checker, node);
  return (
    isTakenDespiteTypings(project, type.getSymbol(), name) ||
    index.referencesTo(name).some((each) => mayBeMadeOn(project, each, type) && !isStale(each)) ||
    index.mentionsOf(name).some((word) => isBuiltInto(checker, word, type))
  );
}

/** Whether production code imports a name from a module that the compiler knows only by its typings. */
export function isTakenDespiteTypings(project: Project, module: ts.Symbol | undefined, name: string): boolean {
  if (!module || !(module.flags & ts.SymbolFlags.ValueModule)) return false;
  return (
    (module.declarations ?? []).every((node) => node.getSourceFile().isDeclarationFile) &&
    projectIndex(project)
      .usersOf(module, name)
      .some(({ file, isNamed }) => isNamed && project.sideOf(file) === 'production')
  );
}

/** Whether a value of the type gets to a reference: beneath a cast, or by way of variables and parameters that lose the type. */
function mayBeMadeOn(project: Project, reference: MemberReference, type: ts.Type): boolean {
  const { checker } = project;
  const isClass = (each: ts.Type): boolean => each.getConstructSignatures().length > 0;
  const types = project.memo('receivers', reference.node, () => {
    const sources = new Set<ts.Node>([reference.receiver]);
    const isLoose = (node: ts.Node): boolean =>
      node === reference.receiver ? !isOfClass(checker, reference) : isUndecided(typeBeneath(checker, node));
    for (const node of sources) for (const source of isLoose(node) ? sourcesOf(project, node) : []) sources.add(source);
    return [...new Set([...sources].flatMap((node) => alternatives(typeBeneath(checker, node))))];
  });
  return types.some(
    (part) =>
      part === type ||
      (!isMapped(type) && isClass(part) === isClass(type) && descendsFrom(checker, part, type.getSymbol())),
  );
}

function typeBeneath(checker: Checker, node: ts.Node): ts.Type {
  const type = checker.getTypeAtLocation(ts.isExpression(node) ? unwrap(node) : node);
  return checker.getBaseConstraintOfType(type) ?? type;
}

/** A class's own member says which class the receiver is of. */
function isOfClass(checker: Checker, { word, receiver }: MemberReference): boolean {
  const member = memberOf(checker, checker.getTypeAtLocation(receiver).getNonNullableType(), word.text);
  return member?.declarations?.some((node) => ts.isClassElement(node) || ts.isParameter(node)) ?? false;
}

/** The expressions that a variable, a field or a parameter gets its value from. */
function sourcesOf(project: Project, node: ts.Node): readonly ts.Node[] {
  const index = projectIndex(project);
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  const declaration = ts.isObjectBindingPattern(inner)
    ? inner.parent
    : project.checker.getSymbolAtLocation(inner)?.valueDeclaration;
  if (!declaration) return [];
  if (ts.isVariableDeclaration(declaration)) return declaration.initializer ? [declaration.initializer] : [];
  if (ts.isPropertyDeclaration(declaration))
    return index
      .writesOf(declaration.name.getText())
      .flatMap(({ node: at }) => (contains(declaration.parent, at) && assignmentTo(at)?.right) || []);
  if (!ts.isParameter(declaration)) return [];
  const { parent: callee } = declaration;
  const name = declaredName(ts.isConstructorDeclaration(callee) ? callee.parent : callee) ?? callee.name;
  return index.mentionsOf(name?.getText() ?? '').flatMap(({ parent }) => {
    const call = isAccess(parent) ? parent.parent : parent;
    return (ts.isCallOrNewExpression(call) && call.arguments?.[realParameters(callee).indexOf(declaration)]) || [];
  });
}

/** Half-way through a rename, production code still asks for the old name, and the compiler refuses that. */
export function isTypeError(checker: Checker, at: ts.Node): boolean {
  const [owner, name] = ts.isPropertyAccessExpression(at)
    ? [at.expression, at.name]
    : ts.isBindingElement(at)
      ? [at.parent, at.propertyName ?? at.name]
      : [];
  if (!owner || !name || !ts.isIdentifier(name) || isJavaScript(at.getSourceFile()) || isSuppressed(at)) return false;
  return isUndeclared(checker, alternatives(checker.getTypeAtLocation(owner)), name.text);
}

/** Whether nothing says what a reference's receiver is. */
export function isUntyped(checker: Checker, { receiver }: MemberReference): boolean {
  const type = typeBeneath(checker, receiver).getNonNullableType();
  return isUndecided(type) || type.getStringIndexType() !== undefined || type.getProperties().length === 0;
}

/** Whether the word is a key, unknown to the compiler, of a literal from which production code makes this type. */
function isBuiltInto(checker: Checker, word: ts.Node, type: ts.Type): boolean {
  const literal = word.parent.parent;
  const symbol = type.aliasSymbol ?? type.getSymbol();
  if (!ts.isObjectLiteralExpression(literal) || (word.parent as ts.NamedDeclaration).name !== word || !symbol)
    return false;
  const scope = ts.findAncestor(literal, (outer) => ts.isClassElement(outer) || ts.isSourceFile(outer.parent));
  if (!scope || !occurrences(word.getSourceFile(), symbol.name).some((mention) => contains(scope, mention)))
    return false;
  const isAlike = literal.properties.some(({ name }) => !name || checker.getPropertyOfType(type, name.getText()));
  const asked = isAlike && checker.getContextualType(literal)?.getNonNullableType().getProperty(word.getText());
  return isAlike && (!asked || !asked.valueDeclaration || asked.valueDeclaration === word.parent);
}
