import { once } from '../../syntax/memo';
import ts from '#typescript';
import { arityOf, signaturesOf } from '../../compare/arity';
import { basesOf, descendsFrom, typeOfMember } from '../../compare/members';
import { isUndecided } from '../../compare/types';
import type { Model } from '../../link/model';
import type { Checker } from '../../program/checker';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { projectIndex } from '../../program/project-index';
import { symbolOf } from '../../trace/symbols';
import {
  accessOn,
  callOf,
  callTaking,
  contains,
  hasCast,
  isAccess,
  isAssignment,
  isCast,
  outermost,
  unwrap,
  walk,
  writtenName,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { declaredName } from '../../syntax/functions';
import { isSuppressed } from '../../syntax/suppressions';
import { usesAround } from '../../uses';
import { filesUnderTest } from '../evidence';

/** Where the code under test calls a function. */
export interface CallSites {
  calls: ts.CallExpression[];
  /** It also hands the function on, to a caller that may pass more than its type lists. */
  byReference: boolean;
}

function nameOfSignature({ declaration }: ts.Signature): string | undefined {
  if (!declaration) return undefined;
  const name =
    ts.getNameOfDeclaration(declaration) ??
    declaredName(declaration) ??
    (declaration.parent as ts.NamedDeclaration).name;
  return name && 'text' in name ? name.text : undefined;
}

/** The expressions in a file that may give the function: by its name, or by one that an import or a pattern gives it. */
function referencesIn(file: ts.SourceFile, name: string): ts.Expression[] {
  const words = occurrences(file, name);
  const aliases = words.flatMap((word) => {
    const { parent } = word;
    const renames = (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) && parent.propertyName === word;
    return renames ? occurrences(file, parent.name.getText()) : [];
  });
  return [...words, ...aliases].flatMap((word): ts.Expression[] => {
    const { parent } = word;
    if (isAccess(parent) && parent.expression !== word) return [parent];
    const isDeclared = (parent as ts.NamedDeclaration).name === word && !ts.isShorthandPropertyAssignment(parent);
    const isNoValue =
      ts.isImportSpecifier(parent) ||
      ts.isExportSpecifier(parent) ||
      ts.isBindingElement(parent) ||
      ts.isTypeNode(parent);
    return ts.isIdentifier(word) && !isDeclared && !isNoValue ? [word] : [];
  });
}

/** Whether a function goes where it is called by another's signature, as in `ids.map(find)` or `onChange={select}`. */
function isHandedOn(reference: ts.Node): boolean {
  const outer = outermost(reference);
  const { parent } = outer;
  const access = accessOn(outer);
  if (access) return writtenName(access) === 'bind' && isHandedOn(callOf(access) ?? access);
  if (ts.isConditionalExpression(parent)) return parent.condition !== outer;
  if (isAssignment(parent))
    return (
      parent.right === outer && !(isAccess(parent.left) && parent.left.expression.kind === ts.SyntaxKind.ThisKeyword)
    );
  if (ts.isBinaryExpression(parent))
    return [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken].includes(
      (parent as ts.BinaryExpression).operatorToken.kind,
    );
  return (
    callTaking(outer) !== undefined || ts.isJsxExpression(parent) || ts.isObjectLiteralElement(parent) || isCast(outer)
  );
}

/** `isWanted` narrows the search by syntax, before any type is asked for. */
export function callSitesOf(
  model: Model,
  around: ts.Node,
  label: string,
  signatures: readonly ts.Signature[],
  isWanted: (reference: ts.Expression) => boolean = () => true,
): CallSites {
  const { checker } = model;
  const declarations = new Set<ts.Node | undefined>(signatures.map(({ declaration }) => declaration));
  const isIt = (reference: ts.Expression): boolean => {
    const symbol = ts.isIdentifier(reference) ? symbolOf(checker, reference) : undefined;
    const type = symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(reference);
    if (isAccess(reference) && (hasCast(reference.expression) || isUndecided(type))) {
      // Without a type, a call is ours if it has come to a double, or if what lies beneath the cast has the method.
      const call = callOf(reference);
      const beneath = checker.getTypeAtLocation(unwrap(reference.expression)).getProperty(writtenName(reference) ?? '');
      const isOurs = beneath?.getDeclarations()?.some((each) => declarations.has(each)) ?? false;
      return isOurs || (call !== undefined && (model.owns(call) || usesAround(model, around).received.has(call)));
    }
    return type
      .getNonNullableType()
      .getCallSignatures()
      .some(({ declaration }) => declarations.has(declaration));
  };
  const names = new Set([label, ...signatures.flatMap((each) => nameOfSignature(each) ?? [])]);
  const named = (file: ts.SourceFile): ts.Expression[] => [...names].flatMap((name) => referencesIn(file, name));
  // The test may call its double itself. `stub(double).find(1)` only describes a call.
  const isCalledByTest = (reference: ts.Expression): boolean => {
    const call = callOf(reference);
    return call !== undefined && !model.facts.argumentLists.some(({ at }) => contains(call, at));
  };
  // Where not all was followed, any file that those load may hold a call.
  const run = filesUnderTest(model, around);
  const files = usesAround(model, around).complete ? run : [...filesLoadedFrom(model.project, run, () => true)];
  const references = [...files.flatMap(named), ...named(model.file).filter(isCalledByTest)]
    .filter(isWanted)
    .filter(isIt);
  const calls = references.flatMap((reference) => callOf(reference) ?? []);
  return { calls, byReference: references.some((reference) => !callOf(reference) && isHandedOn(reference)) };
}

/** Whether the compiler has checked how many arguments a call has. */
export function isCountChecked(checker: Checker, call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  const isForced = hasCast(call.expression) || (isAccess(callee) && hasCast(callee.expression));
  return (
    !isForced &&
    !call.arguments.some(ts.isSpreadElement) &&
    !isUndecided(checker.getTypeAtLocation(callee)) &&
    !isSuppressed(call)
  );
}

/** Whether an argument is sure to be of its declared type: no cast, spread object or `any` goes into it. */
export function isTrusted(checker: Checker, argument: ts.Expression, seen = new Set<ts.Node>()): boolean {
  seen.add(argument);
  let trusted = !isUndecided(checker.getTypeAtLocation(argument));
  walk(argument, (node) => {
    if (isCast(node) || ts.isSpreadAssignment(node)) trusted = false;
    if (!trusted || ts.isFunctionLike(node) || ts.isCallExpression(node) || isAccess(node)) return false;
    const isValue = ts.isIdentifier(node) && !(ts.isPropertyAssignment(node.parent) && node.parent.name === node);
    const declaration = isValue ? symbolOf(checker, node)?.valueDeclaration : undefined;
    if (
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      declaration.initializer &&
      !seen.has(declaration.initializer)
    )
      trusted = isTrusted(checker, declaration.initializer, seen);
    return trusted;
  });
  return trusted;
}

function isObjectType(node: ts.Node): boolean {
  return ts.isTypeLiteralNode(node) || ts.isInterfaceDeclaration(node);
}

/** Whether production code calls a method with that many arguments through a wider type than the method's own. */
export function isCalledThroughWiderType(
  { project, checker, file }: Model,
  name: string,
  signatures: readonly ts.Signature[],
  count: number,
): boolean {
  const homes = signatures.map(
    ({ declaration }) => ts.findAncestor(declaration, ts.isClassLike) ?? declaration?.parent,
  );
  const index = projectIndex(project);
  const loaded = once(() => filesLoadedFrom(project, [file], () => true));
  return index.referencesTo(name).some(({ node, word }) => {
    if (callOf(node)?.arguments.length !== count) return false;
    const through = checker.getSymbolAtLocation(word)?.valueDeclaration?.parent;
    // A whole module that is put in a table of look-alikes is called by the table's type.
    const [home] = homes;
    if (home && ts.isSourceFile(home) && (!through || isObjectType(through)))
      return index.usersOf(home, name).some(({ file }) => file === node.getSourceFile());
    if (!through || homes.includes(through)) return false;
    const isClass = ts.isClassLike(through);
    if (!isClass && !isObjectType(through)) return false;
    const wider = checker.getTypeAtLocation(through);
    // An override may leave out parameters that its base class passes.
    if (isClass)
      return homes.some((each) => each && descendsFrom(checker, checker.getTypeAtLocation(each), wider.getSymbol()));
    const declaresIt = (base: ts.Type): boolean =>
      signaturesOf(typeOfMember(checker, base, name) ?? checker.getAnyType()).some(
        (each) => arityOf(checker, each).max >= count,
      );
    const takesThatMany = (type: ts.Type): boolean => loaded().has(node.getSourceFile()) && declaresIt(type);
    // A method with fewer parameters fits any wider type, so the project's own class must say that it plays such a one,
    // or have an heir that takes the arguments.
    const plays = (each: ts.Node): boolean => {
      const own = checker.getTypeAtLocation(each);
      const mayPlay =
        project.sideOf(each.getSourceFile()) === 'third-party'
          ? ts.isInterfaceDeclaration(through)
          : basesOf(checker, own).some(declaresIt);
      const symbol = own.getSymbol();
      const heirs = symbol ? index.heirsOf(symbol).map((heir) => checker.getDeclaredTypeOfSymbol(heir)) : [];
      return (
        heirs.some(takesThatMany) ||
        descendsFrom(checker, own, wider.getSymbol()) ||
        (mayPlay && checker.isTypeAssignableTo(own, wider))
      );
    };
    return homes.some((each) => each && ts.isClassLike(each) && plays(each));
  });
}
