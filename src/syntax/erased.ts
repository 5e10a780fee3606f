import ts from '#typescript';
import { hasModifier } from './functions';
import { isOneOf } from './kinds';

const isTypeOrLink: (node: ts.Node) => boolean = isOneOf(
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.ExportDeclaration,
  ts.SyntaxKind.ImportEqualsDeclaration,
);

/** Syntax that compiles to nothing, or that only links modules. */
export function isErased(node: ts.Node): boolean {
  if (ts.isExpressionWithTypeArguments(node)) return false;
  return (
    ts.isTypeNode(node) ||
    isTypeOrLink(node) ||
    (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword)
  );
}
