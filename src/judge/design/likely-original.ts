import ts from '#typescript';
import { visibilityOf } from '../../compare/members';
import type { Model } from '../../link/model';
import type { Holder } from '../../trace/values';
import { walk } from '../../syntax/expressions';

/** The classes and interfaces that the file imports, by their local names. */
function importedTypes({ checker, file }: Model): Map<string, ts.Type> {
  const types = new Map<string, ts.Type>();
  for (const alias of checker.getSymbolsInScope(file, ts.SymbolFlags.Alias)) {
    const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(alias));
    if (type.isClassOrInterface() && !type.typeParameters?.length) types.set(alias.name, type);
  }
  return types;
}

/** The name of the one imported type that accepts every member of an unlinked literal. A guess, fit only for a suggestion. */
export function guessOriginal(model: Model, literal: Holder): string | undefined {
  const { checker } = model;
  const members = checker.getTypeAtLocation(literal.node).getProperties();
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
  // The clause would change what `this` is.
  let usesThis = false;
  walk(literal.node, (node) => void (usesThis ||= node.kind === ts.SyntaxKind.ThisKeyword));
  return other || usesThis ? undefined : only?.[0];
}
