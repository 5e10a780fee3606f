import ts from '#typescript';
import { linksOf } from '../../program/imports/import-bindings';
import { isErased } from '../../syntax/erased';
import { walk } from '../../syntax/expressions';
import { hasModifier, isFunctionNode } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import { DEFAULT_EXPORT, namesDeclaredBy, WHOLE_EXPORT } from './statements';

export interface ModuleOutline {
  /** The variable behind each export that the file declares itself. */
  exported: ReadonlyMap<string, string>;
  /** The names at the start of what it calls or constructs while it loads. */
  calledAtLoad: ReadonlySet<string>;
}

export const outlineOf = perNode((file: ts.SourceFile): ModuleOutline => {
  const exported = new Map<string, string>();
  const calledAtLoad = new Set<string>();
  for (const statement of file.statements) {
    if (ts.isExportDeclaration(statement) && !statement.moduleSpecifier && statement.exportClause) {
      const named = ts.isNamedExports(statement.exportClause) ? statement.exportClause.elements : [];
      for (const { name, propertyName = name } of named) exported.set(name.text, propertyName.text);
    }
    if (isErased(statement)) continue;
    const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    if (ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.ExportKeyword))
      for (const name of namesDeclaredBy(statement)) exported.set(isDefault ? DEFAULT_EXPORT : name, name);
    walk(statement, (node) => {
      if (ts.isCallExpression(node) || ts.isNewExpression(node)) calledAtLoad.add(rootName(node.expression));
      const isField = ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
      return !isFunctionNode(node) && !isField && !ts.isTypeNode(node);
    });
  }
  return { exported, calledAtLoad };
});

/** Whether a file's exports are all written in it. */
export function isListed(file: ts.SourceFile): boolean {
  const { exported } = outlineOf(file);
  return linksOf(file).stars.length === 0 && exported.size > 0 && !exported.has(WHOLE_EXPORT);
}

/** Empty for a function that is called where it is written. */
function rootName(callee: ts.Node): string {
  let root = callee;
  while ('expression' in root && !ts.isFunctionLike(root) && root.expression) root = root.expression as ts.Node;
  return ts.isIdentifier(root) ? root.text : '';
}

/** Whether a file imports or exports. The compiler takes more for modules, such as any `.cjs` file. */
export const hasModuleSyntax = perNode(({ statements }: ts.SourceFile): boolean =>
  statements.some(
    (each) =>
      ts.isImportDeclaration(each) ||
      ts.isImportEqualsDeclaration(each) ||
      ts.isExportDeclaration(each) ||
      ts.isExportAssignment(each) ||
      hasModifier(each, ts.SyntaxKind.ExportKeyword),
  ),
);
