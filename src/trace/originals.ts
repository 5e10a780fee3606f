import ts from 'typescript';
import { alternatives, declarationsOf, isAnonymousShape, isMapped, isUndecided } from '../compare/types';
import type { Tracer } from './tracer';

/** Generic types that describe a double of, or a view on, their first argument. */
const WRAPPER =
  /^(Partial|Required|Readonly|Pick|Omit|NonNullable|Writable|Mutable|PublicOf|Deep(Partial|Readonly|Required)|PartialDeep|(Maybe|Deep|Deeply|Partial|Partially)*Mocked\w*|(Deep)?MockProxy|SpyObj|SinonStubbed\w+|StubbedInstance|Stubbed|Fake)$/;

/** The same for a function, whose type may also be left out or given in pieces. */
const FUNCTION_WRAPPER = /^(Mock|MockInstance|Spy|SpyInstance|SpiedFunction|Spied|SinonStub|SinonSpy)$/;

const MOCK_TYPINGS =
  /\/node_modules\/(vitest|@vitest\/\w+|jest-mock|@jest\/\w+|@types\/(jest|sinon|jasmine)|bun-types|\w+-mock-extended)\/|\/@types\/node\/test\.d\.ts$/;

const DEEPEST_WRAPPING = 8;

function isMockTyping(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isMockTyping);
  const declaration = type.getSymbol()?.getDeclarations()?.[0];
  return declaration !== undefined && MOCK_TYPINGS.test(declaration.getSourceFile().fileName);
}

/** The type that a mapped type such as `MockType<T>` mirrors. */
function mirroredType(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const source = type.aliasTypeArguments?.[0];
  if (!source) return undefined;
  if (WRAPPER.test(type.aliasSymbol?.name ?? '')) return source;
  if (
    !isMapped(type) ||
    !(source.flags & ts.TypeFlags.Object) ||
    !/mock|stub|spy|fake/i.test(type.aliasSymbol?.name ?? '')
  ) {
    return undefined;
  }
  return type.getProperties().every(({ name }) => checker.getPropertyOfType(source, name)) ? source : undefined;
}

/** What a value of this type is or imitates: the alternatives of the type, with wrappers and mock types taken off. */
export function originalsOfType(checker: ts.TypeChecker, type: ts.Type, depth = 0): ts.Type[] {
  const deeper = (inner: ts.Type): ts.Type[] =>
    depth < DEEPEST_WRAPPING ? originalsOfType(checker, inner, depth + 1) : [];
  const mirrored = mirroredType(checker, type);
  if (mirrored) return deeper(mirrored);
  if (type.isUnion()) return alternatives(type).flatMap(deeper);
  if (type.isTypeParameter() && (type as { isThisType?: boolean }).isThisType) {
    return deeper(checker.getBaseConstraintOfType(type) ?? checker.getAnyType());
  }
  if (isUndecided(type)) return [];
  if (!isMockTyping(type)) return alternatives(type);
  return type.isIntersection() ? type.types.flatMap(deeper) : [];
}

function wrappedNode(checker: ts.TypeChecker, node: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isParenthesizedTypeNode(node)) return node.type;
  if (!ts.isTypeReferenceNode(node) && !ts.isImportTypeNode(node)) return undefined;
  const entity = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
  const name = entity && (ts.isIdentifier(entity) ? entity.text : entity.right.text);
  const [first, second] = node.typeArguments ?? [];
  if (!first || !name) return undefined;
  if (WRAPPER.test(name)) return first;
  const isFunction =
    FUNCTION_WRAPPER.test(name) && !second && checker.getTypeFromTypeNode(first).getCallSignatures().length > 0;
  return isFunction ? first : undefined;
}

/**
 * The originals that a written type names. Wrappers are read from the syntax, so that `jest.Mocked<T>` is understood
 * without Jest's typings, and without having the checker work out a mock's type.
 */
export function originalsOfTypeNode(tracer: Tracer, node: ts.TypeNode, depth = 0): ts.Type[] {
  const { checker } = tracer;
  if (depth > DEEPEST_WRAPPING || ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node)) return [];
  if (node.kind === ts.SyntaxKind.AnyKeyword || node.kind === ts.SyntaxKind.UnknownKeyword) return [];
  const deeper = (inner: ts.TypeNode): ts.Type[] => originalsOfTypeNode(tracer, inner, depth + 1);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.flatMap(deeper);
  const wrapped = wrappedNode(checker, node) ?? aliasedNode(tracer, node);
  if (wrapped) return deeper(wrapped);
  if (
    /^(ReturnType<\s*typeof (vi|jest)\.|(\w+\.)?(Mock|MockInstance|Spy|SpyInstance|Sinon(Stub|Spy))\b|Record<\s*string,\s*(any|unknown|(\w+\.)?Mock))/.test(
      node.getText(),
    )
  ) {
    return [];
  }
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
