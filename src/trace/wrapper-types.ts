import ts from '#typescript';
import { globalApis } from '../libraries';
import { doubleTypes, mockFunctionTypes, viewTypes } from '../libraries/type-names';
import type { Checker } from '../program/checker';
import { walk } from '../syntax/expressions';

type Reference = ts.TypeReferenceNode | ts.ImportTypeNode;

export function isReference(node: ts.Node): node is Reference {
  return ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node);
}

/** The type that a reference names, past any import. */
export function referredSymbol(checker: Checker, node: Reference): ts.Symbol | undefined {
  const entity = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
  const symbol = entity && checker.getSymbolAtLocation(entity);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function isWrittenInProject(symbol: ts.Symbol | undefined): boolean {
  return symbol?.getDeclarations()?.some((node) => !node.getSourceFile().isDeclarationFile) ?? false;
}

/** A type's name, unless the project chose it. What has no typings goes by the name that is written. */
export function libraryTypeName(checker: Checker, node: ts.Node): string | undefined {
  if (!isReference(node)) return undefined;
  const symbol = referredSymbol(checker, node);
  if (symbol?.getDeclarations()?.length) return isWrittenInProject(symbol) ? undefined : symbol.name;
  const entity = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
  return entity && (ts.isIdentifier(entity) ? entity.text : entity.right.text);
}

/** `jest.Mock`, `SinonStub` or `ReturnType<typeof vi.fn>`. */
export function isMockFunctionType(checker: Checker, node: ts.Node): boolean {
  const name = libraryTypeName(checker, node);
  const query = name === 'ReturnType' ? (node as Reference).typeArguments?.[0] : undefined;
  if (!query || !ts.isTypeQueryNode(query)) return mockFunctionTypes.has(name ?? '');
  const maker = query.exprName;
  return ts.isQualifiedName(maker) && ts.isIdentifier(maker.left) && globalApis.has(maker.left.text);
}

/** Whether a written type has a framework's mock type in it, itself or in the project's aliases that it names. */
export function mentionsMockType(checker: Checker, written: ts.Node): boolean {
  const parts = new Set([written]);
  let found = false;
  for (const part of parts) {
    walk(part, (node) => {
      if (found || !isReference(node)) return !found;
      found = isMockFunctionType(checker, node) || doubleTypes.has(libraryTypeName(checker, node) ?? '');
      const symbol = referredSymbol(checker, node);
      const alias = isWrittenInProject(symbol) ? symbol?.getDeclarations()?.find(ts.isTypeAliasDeclaration) : undefined;
      if (alias) parts.add(alias.type);
      return !found;
    });
  }
  return found;
}

const wrappers = new WeakMap<ts.Symbol, boolean>();

/** Whether a generic type describes a double of, or a view on, its first argument. The project's own must show it. */
export function isWrapperType(checker: Checker, symbol: ts.Symbol): boolean {
  let answer = wrappers.get(symbol);
  if (answer !== undefined) return answer;
  // `DeepPartial` names itself for each member.
  wrappers.set(symbol, true);
  const alias = symbol.getDeclarations()?.find(ts.isTypeAliasDeclaration);
  const parameter = alias?.typeParameters?.[0]?.name.text;
  answer = isWrittenInProject(symbol)
    ? alias !== undefined && parameter !== undefined && mirrors(checker, alias.type, parameter)
    : viewTypes.has(symbol.name) || doubleTypes.has(symbol.name);
  wrappers.set(symbol, answer);
  return answer;
}

/** The `T` of `Partial<T>`, `Mocked<T>` or the project's own kin of these. */
export function wrappedArgument(checker: Checker, node: ts.Node): ts.TypeNode | undefined {
  const first = isReference(node) ? node.typeArguments?.[0] : undefined;
  if (!first) return undefined;
  const name = libraryTypeName(checker, node);
  if (name !== undefined) return viewTypes.has(name) || doubleTypes.has(name) ? first : undefined;
  const symbol = referredSymbol(checker, node as Reference);
  return symbol && isWrapperType(checker, symbol) ? first : undefined;
}

/** Whether a type is the named type parameter, bare or in wrappers. */
export function standsFor(checker: Checker, node: ts.TypeNode, parameter: string): boolean {
  const wrapped = wrappedArgument(checker, node);
  if (wrapped) return standsFor(checker, wrapped, parameter);
  return ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName) && node.typeName.text === parameter;
}

/** The ways in which a type may come out: the parts of a union or intersection, and the branches of a condition. */
function outcomes(node: ts.TypeNode): ts.TypeNode[] {
  if (ts.isParenthesizedTypeNode(node)) return outcomes(node.type);
  if (ts.isConditionalTypeNode(node)) return [node.trueType, node.falseType].flatMap(outcomes);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.flatMap(outcomes);
  return node.kind === ts.SyntaxKind.UndefinedKeyword ? [] : [node];
}

/** Whether a type has the members of `parameter`, each as it is, in a wrapper, or as a mock. */
function mirrors(checker: Checker, type: ts.TypeNode, parameter: string): boolean {
  const isOverKeys = (keys: ts.TypeNode | undefined): boolean =>
    keys !== undefined && ts.isTypeOperatorNode(keys) && standsFor(checker, keys.type, parameter);
  const isListOfWrappers = (node: ts.TypeNode): boolean => {
    const isList = ['Array', 'ReadonlyArray'].includes(libraryTypeName(checker, node) ?? '');
    const element = ts.isArrayTypeNode(node) ? node.elementType : isList && (node as Reference).typeArguments?.[0];
    return Boolean(element && wrappedArgument(checker, element));
  };
  const keepsMember = (node: ts.TypeNode): boolean => {
    const inner = wrappedArgument(checker, node) ?? node;
    return ts.isIndexedAccessTypeNode(inner) || isListOfWrappers(node);
  };
  const isMirror = (node: ts.TypeNode): boolean => {
    if (ts.isMappedTypeNode(node)) {
      if (node.nameType || !node.type || !isOverKeys(node.typeParameter.constraint)) return false;
      return outcomes(node.type).every(keepsMember) || mentionsMockType(checker, node.type);
    }
    const [keys, member] = libraryTypeName(checker, node) === 'Record' ? ((node as Reference).typeArguments ?? []) : [];
    if (member) return isOverKeys(keys) && mentionsMockType(checker, member);
    const wrapped = wrappedArgument(checker, node);
    return wrapped !== undefined && (standsFor(checker, wrapped, parameter) || isMirror(wrapped));
  };
  const all = outcomes(type);
  return (
    all.some(isMirror) &&
    all.every((node) => isMirror(node) || standsFor(checker, node, parameter) || isListOfWrappers(node))
  );
}
