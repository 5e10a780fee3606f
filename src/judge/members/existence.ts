import { intersectionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { compareMember, descendsFrom, hasBehaviour, isMethod, memberOf } from '../../compare/members';
import { alternatives, declarationsOf, isClassInstance, isMapped, isUndecided } from '../../compare/types';
import type { Project } from '../../program/project';
import { assignmentTo, callTaking, contains, hasCast, isAccess, isJavaScript, unwrap } from '../../syntax/expressions';
import { append, occurrences } from '../../syntax/file-index';
import { perNode } from '../../syntax/memo';

/** Whether the declarations of all these types rule the member out. Production code may still add it. */
export function isUndeclared(checker: ts.TypeChecker, types: readonly ts.Type[], name: string): boolean {
  return types.length > 0 && types.every((type) => compareMember(checker, type, name) === 'cannot-fit');
}

/** Whether it can be shown that no value of any of these types has the member at run time. */
export function lacksMember(project: Project, types: readonly ts.Type[], name: string): boolean {
  if (!isUndeclared(project.checker, types, name)) return false;
  return !types.some((type) => project.memo(`has ${name} after all`, type, () => hasAfterAll(project, type, name)));
}

export function isThirdParty(project: Project, type: ts.Type): boolean {
  if (type.getSymbol()?.name === 'globalThis') return true;
  // A library's mapped type over the project's own shape, such as a table's row, is the project's.
  const declarations = isMapped(type) ? (type.getProperties()[0]?.getDeclarations() ?? []) : declarationsOf(type);
  return declarations.some((node) => project.sideOf(node.getSourceFile()) === 'third-party');
}

/**
 * How production code reaches for a name anywhere, other than as a member of one of its classes: `untyped` where the
 * owner could be anything, and `typed` where a type requires the member, so that only a cast could lead a double there.
 */
export function looseReadOf(project: Project, name: string): 'untyped' | 'typed' | undefined {
  const kindOf = (word: ts.Node): 'untyped' | 'typed' | undefined => {
    const { parent } = word;
    if (ts.isStringLiteralLike(word))
      return ts.isElementAccessExpression(parent) || ts.isBinaryExpression(parent) ? 'untyped' : 'typed';
    if (!ts.isPropertyAccessExpression(parent)) return ts.isBindingElement(parent) ? 'untyped' : undefined;
    if (parent.name !== word) return undefined;
    const member = hasCast(parent.expression) ? undefined : project.checker.getSymbolAtLocation(word);
    if (!member?.valueDeclaration) return 'untyped';
    if (ts.isClassElement(member.valueDeclaration)) return undefined;
    return member.flags & ts.SymbolFlags.Optional ? 'untyped' : 'typed';
  };
  return project.memo('loose read', name, () => {
    const words = project.productionWords(name);
    return words.some((word) => kindOf(word) === 'untyped') ? 'untyped' : words.some(kindOf) ? 'typed' : undefined;
  });
}

function hasAfterAll(project: Project, type: ts.Type, name: string): boolean {
  const { checker } = project;
  if (subtypesOf(project, type).some((subtype) => memberOf(checker, subtype, name))) return true;
  if (declarationsOf(type).some(copiesMembersIn)) return true;
  const words = project.productionWords(name);
  if (isFilledBySpread(project, type) && words.some((word) => isUntypedKey(checker, word))) return true;
  return words.some(
    (word) =>
      isImplementersMember(checker, word, type) ||
      isUsedAllTheSame(project, word, type) ||
      isBuiltInto(checker, word, type),
  );
}

/** Whether production code makes the class from an untyped spread, as in `plainToInstance(Request, { ...config })`. */
function isFilledBySpread(project: Project, type: ts.Type): boolean {
  if (!isClassInstance(type) || hasBehaviour(project.checker, type)) return false;
  return project.productionWords(type.getSymbol()?.name ?? '').some((word) => {
    const [first, second] = callTaking(word)?.arguments ?? [];
    const spreads =
      first === word && second && ts.isObjectLiteralExpression(second)
        ? second.properties.filter(ts.isSpreadAssignment)
        : [];
    return spreads.some(({ expression }) => isUndecided(project.checker.getTypeAtLocation(expression)));
  });
}

/** A class that runs `Object.assign(this, …)` has whatever it is given. */
function copiesMembersIn(declaration: ts.Node): boolean {
  return ts.isClassLike(declaration) && /Object\.assign\(\s*this\s*,|new Proxy\(\s*this\b/.test(declaration.getText());
}

/** The classes and interfaces, in production code or beside the type, that extend or implement it. */
function subtypesOf(project: Project, type: ts.Type): readonly ts.Type[] {
  const { checker } = project;
  const symbols = [type.aliasSymbol, ...intersectionConstituents(type).map((part) => part.getSymbol())];
  const isStaticSide = type.getConstructSignatures().length > 0;
  return symbols.flatMap((symbol) => {
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)))
      return [];
    const heirs = project.memo('heirs', symbol, () => heirsOf(project, symbol));
    return heirs.map((heir) => (isStaticSide ? checker.getTypeOfSymbol(heir) : checker.getDeclaredTypeOfSymbol(heir)));
  });
}

function heirsOf(project: Project, ancestor: ts.Symbol): ts.Symbol[] {
  const { checker } = project;
  const found = new Set([ancestor]);
  for (const symbol of found) {
    const declarations = symbol.getDeclarations() ?? [];
    const homes = declarations
      .map((node) => node.getSourceFile())
      .filter((file) => project.sideOf(file) === 'third-party');
    const name = (declarations[0] && ts.getNameOfDeclaration(declarations[0])?.getText()) ?? symbol.name;
    for (const file of [...project.files('production'), ...new Set(homes)]) {
      for (const node of heritageIn(file).get(name) ?? []) {
        const heir = checker.getTypeAtLocation(node).getSymbol();
        const isHeir = heir && descendsFrom(checker, checker.getDeclaredTypeOfSymbol(heir), symbol);
        if (heir && (isHeir || symbol.flags & ts.SymbolFlags.TypeAlias)) found.add(heir);
      }
    }
  }
  return [...found].slice(1);
}

/** A file's classes and interfaces, by each name that they extend or implement. */
const heritageIn = perNode((file: ts.SourceFile): ReadonlyMap<string, readonly ts.Node[]> => {
  const byBase = new Map<string, ts.Node[]>();
  const pending: ts.Node[] = [...file.statements];
  for (const node of pending) {
    if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) pending.push(...node.body.statements);
    if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) continue;
    for (const { expression } of node.heritageClauses?.flatMap((clause) => [...clause.types]) ?? []) {
      append(byBase, (ts.isPropertyAccessExpression(expression) ? expression.name : expression).getText(file), node);
    }
  }
  return byBase;
});

/** Whether the word declares a member of a class or object that plays the interface without saying so. */
function isImplementersMember(checker: ts.TypeChecker, word: ts.Node, type: ts.Type): boolean {
  const member = word.parent as ts.NamedDeclaration;
  if (member.name !== word || isClassInstance(type)) return false;
  const owner =
    ts.isParameter(member) && ts.isConstructorDeclaration(member.parent) ? member.parent.parent : member.parent;
  if (!ts.isClassLike(owner) && !ts.isObjectLiteralExpression(owner)) return false;
  const required = checker.getPropertiesOfType(type).filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  // The members of a mapped type have no declarations to tell methods by.
  const isCallable = (each: ts.Symbol): boolean =>
    isMethod(each) || (isMapped(type) && checker.getTypeOfSymbol(each).getCallSignatures().length > 0);
  if (
    !required.some(isCallable) &&
    !(ts.isClassLike(owner) && required.length > 1 && owner.members.some(ts.isMethodDeclaration))
  )
    return false;
  const implementer = checker.getTypeAtLocation(owner);
  return required.every(({ name }) => checker.getPropertyOfType(implementer, name));
}

/** Whether the word is a key, unknown to the compiler, of a literal from which production code makes this type. */
function isBuiltInto(checker: ts.TypeChecker, word: ts.Node, type: ts.Type): boolean {
  const literal = word.parent.parent;
  const typeName = (type.aliasSymbol ?? type.getSymbol())?.name;
  if (!ts.isObjectLiteralExpression(literal) || (word.parent as ts.NamedDeclaration).name !== word || !typeName)
    return false;
  const scope = ts.findAncestor(literal, (outer) => ts.isClassElement(outer) || ts.isSourceFile(outer.parent));
  if (!scope || !occurrences(word.getSourceFile(), typeName).some((mention) => contains(scope, mention))) return false;
  const isAlike = literal.properties.some(({ name }) => !name || checker.getPropertyOfType(type, name.getText()));
  return isAlike && isUntypedKey(checker, word);
}

/** Whether a word is a key of an object literal that no type asks for. */
export function isUntypedKey(checker: ts.TypeChecker, word: ts.Node): boolean {
  const { parent } = word;
  if (!ts.isObjectLiteralElement(parent) || parent.name !== word || !ts.isObjectLiteralExpression(parent.parent))
    return false;
  const declared = checker
    .getContextualType(parent.parent)
    ?.getNonNullableType()
    .getProperty(word.getText())?.valueDeclaration;
  return !declared || declared === parent;
}

/** Whether the word is production code reaching for a member that the typings leave out. */
function isUsedAllTheSame(project: Project, word: ts.Node, type: ts.Type): boolean {
  const { checker } = project;
  const { parent } = word;
  const isTest =
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword && parent.left === word;
  const receiver = isTest
    ? parent.right
    : isAccess(parent) && parent.expression !== word
      ? parent.expression
      : patternSource(parent);
  if (!receiver) return false;
  // JavaScript adds members by assigning them.
  const home = word.getSourceFile();
  if (isJavaScript(home) && assignmentTo(parent) && declarationsOf(type).some((node) => node.getSourceFile() === home))
    return true;
  if (isThirdParty(project, type)) {
    const declaration = ts.isPropertyAccessExpression(parent)
      ? checker.getSymbolAtLocation(word)?.valueDeclaration
      : undefined;
    return (
      !declaration || !ts.isClassElement(declaration) || project.sideOf(declaration.getSourceFile()) === 'third-party'
    );
  }
  const variable = ts.isIdentifier(receiver) ? checker.getSymbolAtLocation(receiver)?.valueDeclaration : undefined;
  const source =
    variable && ts.isVariableDeclaration(variable) && variable.initializer ? variable.initializer : receiver;
  if (!isTest && !hasCast(source) && !ts.isElementAccessExpression(parent)) return false;
  const beneath = checker.getTypeAtLocation(unwrap(hasCast(source) ? source : receiver));
  const symbol = type.getSymbol();
  return alternatives(checker.getBaseConstraintOfType(beneath) ?? beneath).some(
    (part) => part === type || descendsFrom(checker, part, symbol),
  );
}

function patternSource(node: ts.Node): ts.Expression | undefined {
  return ts.isBindingElement(node) && ts.isVariableDeclaration(node.parent.parent)
    ? node.parent.parent.initializer
    : undefined;
}
