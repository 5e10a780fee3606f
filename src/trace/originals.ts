import ts from '#typescript';
import { alternatives, declarationsOf, isAnonymousShape, isUndecided } from '../compare/types';
import { MOCK_TYPINGS, mockFunctionTypes } from '../libraries/type-names';
import { perType, type Checker } from '../program/checker';
import { isVueComponent } from '../program/components/component-types';
import type { Tracer } from './tracer';
import {
  isMockFunctionType,
  isReference,
  isWrapperType,
  libraryTypeName,
  referredSymbol,
  standsFor,
  wrappedArgument,
} from './wrapper-types';

const DEEPEST_WRAPPING = 8;

function isMockTyping(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isMockTyping);
  const declaration = type.getSymbol()?.getDeclarations()?.[0];
  return declaration !== undefined && MOCK_TYPINGS.test(declaration.getSourceFile().fileName);
}

/** The type that a mapped type such as `MockType<T>` mirrors. */
function mirroredType(checker: Checker, type: ts.Type): ts.Type | undefined {
  const source = type.aliasTypeArguments?.[0];
  return source && type.aliasSymbol && isWrapperType(checker, type.aliasSymbol) ? source : undefined;
}

/** What a value of this type is or imitates: the alternatives of the type, with wrappers and mock types taken off. */
export const originalsOfType = perType((checker, type: ts.Type): readonly ts.Type[] => unwrapped(checker, type, 0));

function unwrapped(checker: Checker, type: ts.Type, depth: number): ts.Type[] {
  const deeper = (inner: ts.Type): ts.Type[] => (depth < DEEPEST_WRAPPING ? unwrapped(checker, inner, depth + 1) : []);
  const mirrored = mirroredType(checker, type);
  if (mirrored) return deeper(mirrored);
  if (type.isUnion()) return alternatives(type).flatMap(deeper);
  if (type.isTypeParameter() && (type as { isThisType?: boolean }).isThisType) {
    return deeper(checker.getBaseConstraintOfType(type) ?? checker.getAnyType());
  }
  if (isUndecided(type) || isVueComponent(type)) return [];
  if (!isMockTyping(type)) return alternatives(type);
  return type.isIntersection() ? type.types.flatMap(deeper) : [];
}

function wrappedNode(tracer: Tracer, node: ts.TypeNode): ts.TypeNode | undefined {
  const { checker } = tracer;
  if (ts.isParenthesizedTypeNode(node)) return node.type;
  const [first, second] = isReference(node) ? (node.typeArguments ?? []) : [];
  if (!first || !isReference(node)) return undefined;
  if (wrappedArgument(checker, node) || isOwnDoubleType(tracer, referredSymbol(checker, node))) return first;
  const isFunction =
    mockFunctionTypes.has(libraryTypeName(checker, node) ?? '') &&
    !second &&
    checker.getTypeFromTypeNode(first).getCallSignatures().length > 0;
  return isFunction ? first : undefined;
}

/** In test code, a type that maps over its argument's keys, or adds to its argument, describes a double of it. */
function isOwnDoubleType(tracer: Tracer, symbol: ts.Symbol | undefined): boolean {
  const alias = symbol?.getDeclarations()?.find(ts.isTypeAliasDeclaration);
  const parameter = alias?.typeParameters?.[0]?.name.text;
  if (!alias || parameter === undefined || !tracer.isTestCode(alias)) return false;
  return (ts.isIntersectionTypeNode(alias.type) ? [...alias.type.types] : [alias.type]).some((part) => {
    const keys = ts.isMappedTypeNode(part) && !part.nameType ? part.typeParameter.constraint : undefined;
    return standsFor(tracer.checker, keys && ts.isTypeOperatorNode(keys) ? keys.type : part, parameter);
  });
}

/** A mock function of no stated original, or a `Record` of those or of anything. */
function namesNoOriginal(checker: Checker, node: ts.TypeNode): boolean {
  if (isMockFunctionType(checker, node)) return true;
  const isRecord = isReference(node) && libraryTypeName(checker, node) === 'Record';
  const [key, member] = isRecord ? (node.typeArguments ?? []) : [];
  if (key?.kind !== ts.SyntaxKind.StringKeyword || !member) return false;
  const isUntyped = member.kind === ts.SyntaxKind.AnyKeyword || member.kind === ts.SyntaxKind.UnknownKeyword;
  return isUntyped || isMockFunctionType(checker, member);
}

/**
 * The originals that a written type names. Wrappers are read from the syntax, so that `jest.Mocked<T>` is understood
 * without Jest's typings, and without having the checker work out a mock's type.
 */
export function originalsOfTypeNode(tracer: Tracer, node: ts.TypeNode, depth = 0): ts.Type[] {
  const { checker } = tracer;
  if (depth > DEEPEST_WRAPPING || ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node)) return [];
  if ([ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.ObjectKeyword].includes(node.kind))
    return [];
  const deeper = (inner: ts.TypeNode): ts.Type[] => originalsOfTypeNode(tracer, inner, depth + 1);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.flatMap(deeper);
  const wrapped = wrappedNode(tracer, node) ?? aliasedNode(tracer, node);
  if (wrapped) return deeper(wrapped);
  if (namesNoOriginal(checker, node)) return [];
  return originalsOfType(checker, checker.getTypeFromTypeNode(node)).filter(
    (type) => !(isAnonymousShape(type) && isTestType(tracer, type)),
  );
}

/** What a test's own alias, `type LibraryDouble = Mocked<Library>`, stands for. */
function aliasedNode(tracer: Tracer, node: ts.TypeNode): ts.TypeNode | undefined {
  if (!ts.isTypeReferenceNode(node) || node.typeArguments) return undefined;
  const declaration = tracer.checker.getSymbolAtLocation(node.typeName)?.getDeclarations()?.[0];
  const isOwnAlias = declaration && ts.isTypeAliasDeclaration(declaration) && tracer.isTestCode(declaration);
  return isOwnAlias && !ts.isTypeLiteralNode(declaration.type) ? declaration.type : undefined;
}

/** A type that test code declares describes the test's view of a thing, not the thing. */
export function isTestType(tracer: Tracer, type: ts.Type): boolean {
  const declarations = declarationsOf(type);
  return declarations.length > 0 && declarations.every((node) => tracer.isTestCode(node));
}

/** The production or third-party types that a cast or annotation says its value has. */
export function claimedTypes(tracer: Tracer, node: ts.TypeNode): ts.Type[] {
  return originalsOfTypeNode(tracer, node).filter((type) => !isTestType(tracer, type));
}
