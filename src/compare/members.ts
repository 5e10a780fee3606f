import { intersectionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import type { Checker } from '../program/checker';
import { isJavaScript } from '../syntax/expressions';
import { alternatives, isClassInstance, isNullish, isUndecided, type Verdict } from './types';

/** What every object has, or what the language and common tools look for on any object. */
const UNIVERSAL = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['then', 'toJSON', 'prototype', 'asymmetricMatch', 'jasmineToString', '$$typeof'],
]);

export function memberOf(checker: Checker, type: ts.Type, name: string): ts.Symbol | undefined {
  return checker.getPropertyOfType(checker.getApparentType(type), name);
}

/** The index signature that covers a name. As in the compiler, a narrower key goes before `string`. */
function indexedType(checker: Checker, type: ts.Type, name: string): ts.Type | undefined {
  const infos = checker.getIndexInfosOfType(type);
  const covers = ({ keyType }: ts.IndexInfo): boolean => {
    if (keyType.flags & ts.TypeFlags.Number) return String(Number(name)) === name;
    if (keyType.flags & (ts.TypeFlags.ESSymbolLike | ts.TypeFlags.String)) return false;
    // Any string may carry a brand.
    return keyType.isIntersection() || checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType);
  };
  const [narrow, other] = infos.filter(covers);
  if (other) return checker.getAnyType();
  return (narrow ?? infos.find(({ keyType }) => keyType.flags & ts.TypeFlags.String))?.type;
}

export function typeOfMember(checker: Checker, type: ts.Type, name: string): ts.Type | undefined {
  if (isUndecided(type)) return undefined;
  const member = memberOf(checker, type, name);
  return member ? checker.getTypeOfSymbol(member) : indexedType(checker, type, name);
}

export function elementType(checker: Checker, list: ts.Type): ts.Type | undefined {
  return checker.isArrayType(list) ? checker.getTypeArguments(list as ts.TypeReference)[0] : list.getNumberIndexType();
}

/** Whether one alternative of a type has a member of this name, of any visibility. */
export function compareMember(checker: Checker, type: ts.Type, name: string): Verdict {
  if (isUndecided(type)) return 'unknown';
  if (memberOf(checker, type, name) || UNIVERSAL.has(name)) return 'fits';
  if (indexedType(checker, type, name) || hasUnknownBase(checker, type)) return 'unknown';
  const isShapeless =
    type.getProperties().length + type.getCallSignatures().length + type.getConstructSignatures().length === 0;
  return isShapeless || type.getSymbol()?.name === 'Object' || type.getSymbol()?.name === 'Function'
    ? 'unknown'
    : 'cannot-fit';
}

const DEEPEST_HIERARCHY = 32;

/** A base that cannot be resolved, or is untyped, may have any member. */
function hasUnknownBase(checker: Checker, type: ts.Type, depth = 0): boolean {
  if (depth > DEEPEST_HIERARCHY) return true;
  return intersectionConstituents(type).some((part) =>
    basesOf(checker, part, ts.SyntaxKind.ExtendsKeyword).some(
      (base) => (base.flags & ts.TypeFlags.Any) !== 0 || hasUnknownBase(checker, base, depth + 1),
    ),
  );
}

/** The types that a class or interface names after `extends` or `implements`. */
export function basesOf(checker: Checker, type: ts.Type, token?: ts.SyntaxKind): ts.Type[] {
  return (type.getSymbol()?.getDeclarations() ?? [])
    .flatMap((node) =>
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? [...(node.heritageClauses ?? [])] : [],
    )
    .filter((clause) => token === undefined || clause.token === token)
    .flatMap((clause) => clause.types.map((base) => checker.getTypeAtLocation(base)));
}

export function descendsFrom(checker: Checker, type: ts.Type, ancestor: ts.Symbol | undefined, depth = 0): boolean {
  if (!ancestor || depth > DEEPEST_HIERARCHY) return false;
  return intersectionConstituents(type).some(
    (part) =>
      part.getSymbol() === ancestor ||
      basesOf(checker, part).some((base) => descendsFrom(checker, base, ancestor, depth + 1)),
  );
}

export type Visibility = 'public' | 'protected' | 'private';

/** JavaScript says it in a comment. */
function modifiersOf(declaration: ts.Declaration): ts.ModifierFlags {
  if (!isJavaScript(declaration.getSourceFile())) return ts.getCombinedModifierFlags(declaration);
  if (ts.getJSDocPrivateTag(declaration)) return ts.ModifierFlags.Private;
  return ts.getJSDocProtectedTag(declaration) ? ts.ModifierFlags.Protected : ts.ModifierFlags.None;
}

export function visibilityOf(member: ts.Symbol): Visibility {
  // A public getter with a private setter is public to read.
  const flags = (member.getDeclarations() ?? []).map(modifiersOf);
  if (flags.length === 0 || flags.some((each) => !(each & ts.ModifierFlags.NonPublicAccessibilityModifier)))
    return 'public';
  return flags.some((each) => each & ts.ModifierFlags.Private) ? 'private' : 'protected';
}

export function isMethod(member: ts.Symbol): boolean {
  if (member.flags & ts.SymbolFlags.Method) return true;
  const declaration = member.getDeclarations()?.[0];
  if (!declaration || !(ts.isPropertySignature(declaration) || ts.isPropertyDeclaration(declaration))) return false;
  const written = declaration.type ?? (ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined);
  return written !== undefined && ts.isFunctionLike(written);
}

/** Whether a type is more than data: it has a method that its values cannot leave out. */
export function hasBehaviour(type: ts.Type): boolean {
  return type.getProperties().some((member) => isMethod(member) && !(member.flags & ts.SymbolFlags.Optional));
}

/** Whether a type is an object to talk to, rather than a bag of props or options. */
export function isCollaboratorType(checker: Checker, type: ts.Type): boolean {
  const members = type.getProperties();
  if (isClassInstance(type) || members.some(({ flags }) => flags & ts.SymbolFlags.Method)) return true;
  const functions = members.filter(isMethod);
  if (functions.length === members.length) return true;
  // Functions beside data that give nothing back are callbacks.
  const answers = (member: ts.Symbol): boolean =>
    alternatives(checker.getTypeOfSymbol(member))
      .flatMap((each) => each.getCallSignatures())
      .some((signature) => !isNullish(signature.getReturnType()));
  return functions.length * 2 >= members.length && functions.some(answers);
}

/** What a double may hold in a member's place. `const LIMIT = 3` has the type `3`, but another number is the point of mocking it. */
export function replaceableTypeOf(checker: Checker, member: ts.Symbol): ts.Type {
  const type = checker.getTypeOfSymbol(member);
  const isLiteral = (type.flags & ts.TypeFlags.Literal) !== 0 && !(type.flags & ts.TypeFlags.EnumLiteral);
  const declaration = isLiteral
    ? (member.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(member) : member).valueDeclaration
    : undefined;
  const isStated =
    declaration && !ts.isVariableDeclaration(declaration) && (declaration as ts.HasType).type !== undefined;
  return declaration && !isStated ? checker.getBaseTypeOfLiteralType(type) : type;
}

export function memberNames(type: ts.Type, only?: Visibility): string[] {
  return type
    .getProperties()
    .filter((member) => !/^(__@|__#|#|prototype$)/.test(member.name) && (!only || visibilityOf(member) === only))
    .map((member) => member.name);
}

/** Whether every value of the type has the member. */
export function requiresMember(checker: Checker, type: ts.Type, name: string): boolean {
  const member = memberOf(checker, type, name);
  return member !== undefined && !(member.flags & ts.SymbolFlags.Optional);
}
