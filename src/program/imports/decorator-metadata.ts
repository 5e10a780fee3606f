import ts from '#typescript';
import type { Project } from '../project';
import { compilationOf } from '../runner-config/compilation';
import { linksOf } from './import-bindings';

/**
 * The imported names that decorator metadata surely reads while a file loads. A compiler that sees one file at a time
 * cannot tell a class from an interface, and reads both.
 */
export function metadataReads(project: Project, file: ts.SourceFile): ts.Identifier[] {
  return project.memo('metadata reads', file, () => {
    const references = recordedTypes(file).filter(ts.isTypeReferenceNode);
    const compilation = references.length > 0 ? compilationOf(project, file) : undefined;
    if (compilation?.emitsMetadata !== 'surely') return [];
    return references
      .filter(({ typeName }) => isImported(typeName) && (compilation.isIsolated || isClass(project, typeName)))
      .map(({ typeName }) => firstName(typeName));
  });
}

/** The imported type names that some compiler of the project may turn into reads. */
export function possibleMetadataReads(project: Project, file: ts.SourceFile): ts.EntityName[] {
  const parts = recordedTypes(file).flatMap((type) => (ts.isUnionTypeNode(type) ? [...type.types] : type));
  const names = parts.filter(ts.isTypeReferenceNode).map(({ typeName }) => typeName);
  return names.length > 0 && compilationOf(project, file).emitsMetadata !== 'never' ? names.filter(isImported) : [];
}

export function firstName(name: ts.EntityName): ts.Identifier {
  return ts.isIdentifier(name) ? name : firstName(name.left);
}

function isImported(name: ts.EntityName): boolean {
  return linksOf(name.getSourceFile()).bindings.has(firstName(name).text);
}

function isClass({ checker }: Project, name: ts.EntityName): boolean {
  const alias = checker.getSymbolAtLocation(name);
  const symbol = alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
  return symbol?.declarations?.some(ts.isClassDeclaration) ?? false;
}

const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;

/** The annotations that `design:type`, `design:paramtypes` and `design:returntype` are made from. */
function recordedTypes(file: ts.SourceFile): ts.TypeNode[] {
  return file.statements.filter(ts.isClassDeclaration).flatMap((owner) =>
    owner.members.flatMap((member) => {
      if (ts.isPropertyDeclaration(member)) return (isDecorated(member) && member.type) || [];
      if (!ts.isConstructorDeclaration(member) && !ts.isMethodDeclaration(member) && !ts.isAccessor(member)) return [];
      const decorated = ts.isConstructorDeclaration(member) ? owner : member;
      if (!member.body || ![decorated, ...member.parameters].some(isDecorated)) return [];
      return [...member.parameters, member].flatMap(({ type }) => type ?? []);
    }),
  );
}
