import ts from '#typescript';
import { visibilityOf } from '../../compare/members';
import type { Model } from '../../link/model';
import type { Holder } from '../../trace/values';
import { walk } from '../../syntax/expressions';

/** The classes and interfaces that the file imports, by their local names. */
function importedTypes({ checker, file }: Model): Map<string, ts.Type> {
  const types = new Map<string, ts.Type>();
  for (const { importClause } of file.statements.filter(ts.isImportDeclaration)) {
    if (!importClause) continue;
    walk(importClause, (node) => {
      const alias =
        ts.isIdentifier(node) && (node.parent as ts.NamedDeclaration).name === node
          ? checker.getSymbolAtLocation(node)
          : undefined;
      const symbol = alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : undefined;
      if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return;
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      if (type.isClassOrInterface() && !type.typeParameters?.length) types.set(node.getText(), type);
    });
  }
  return types;
}

/** The name of the one imported type that accepts every member of an unlinked literal. A guess, fit only for a suggestion. */
export function guessOriginal(model: Model, literal: Holder): string | undefined {
  const { checker } = model;
  const members = checker.getPropertiesOfType(checker.getTypeAtLocation(literal.node));
  const accepts = (type: ts.Type): boolean =>
    members.every((member) => {
      const wanted = checker.getPropertyOfType(type, member.name);
      return (
        wanted &&
        visibilityOf(wanted) === 'public' &&
        checker.isTypeAssignableTo(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(wanted))
      );
    });
  const [only, other] = [...model.shared(importedTypes)].filter(([, type]) => accepts(type));
  return only && !other && !/\bthis\b/.test(literal.node.getText()) ? only[0] : undefined;
}
