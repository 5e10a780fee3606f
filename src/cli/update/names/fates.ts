import ts from '#typescript';
import { basesOf, compareMember, memberOf } from '../../../compare/members';
import { declarationsOf, isUndecided } from '../../../compare/types';
import type { Model } from '../../../link/model';
import { perType, type Checker } from '../../../program/checker';
import { isJavaScript } from '../../../syntax/expressions';
import { isTestType } from '../../../trace/originals';
import { placeOf } from '../change/outline';
import type { ProductionChange } from '../change/production-change';

/** What became of a name, in one type or module. */
export type Fate =
  | { readonly is: 'renamed'; readonly to: string }
  | { readonly is: 'removed'; readonly rivals: readonly string[] }
  | { readonly is: 'kept' }
  /** The type is known, and never had it. */
  | { readonly is: 'foreign' }
  /** Test code declares it there, so it goes the way of those words. */
  | { readonly is: 'declared'; readonly words: readonly ts.Node[] };

/** The places of the modules, classes and types that a type has its members from. */
const ownersOf = perType((checker, type: ts.Type): ReadonlySet<string> => {
  const own = [type, ...basesOf(checker, type)].flatMap(declarationsOf);
  const holders = type
    .getProperties()
    .flatMap(({ declarations = [] }) => declarations)
    .flatMap((node): ts.Node[] => {
      if (ts.isParameter(node)) return [node.parent.parent];
      const isMember = ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
      if (!isMember) return [ts.findAncestor(node.parent, ts.isClassLike) ?? node.getSourceFile()];
      // In CommonJS, a literal holds the exports.
      return isJavaScript(node.getSourceFile()) ? [node.parent, node.getSourceFile()] : [node.parent];
    });
  return new Set([...new Set([...own, ...holders])].map(placeOf));
});

function namesDeclaring(checker: Checker, symbol: ts.Symbol): ts.Node[] {
  const chain = new Set([symbol]);
  for (const each of chain)
    if (each.flags & ts.SymbolFlags.Alias) chain.add(checker.getImmediateAliasedSymbol(each) ?? each);
  return [...chain].flatMap(({ declarations = [] }) =>
    declarations.map((node) => ts.getNameOfDeclaration(node) ?? node),
  );
}

/** Undefined where the type says nothing. A module's exports include its types. */
export function fateIn(
  change: ProductionChange,
  { checker, tracer }: Model,
  type: ts.Type,
  name: string,
): Fate | undefined {
  if (isUndecided(type)) return undefined;
  const owner = type.getSymbol();
  const find = (wanted: string): ts.Symbol | undefined =>
    (owner && owner.flags & ts.SymbolFlags.Module ? checker.tryGetMemberInModuleExports(wanted, owner) : undefined) ??
    memberOf(checker, type, wanted);
  const present = find(name)?.declarations ?? [];
  if (present.some((node) => !tracer.isTestCode(node))) return { is: 'kept' };
  if (present.length > 0)
    return { is: 'declared', words: present.map((node) => ts.getNameOfDeclaration(node) ?? node) };
  for (const { to, places } of change.renames.get(name) ?? []) {
    const symbol = find(to);
    if (symbol && namesDeclaring(checker, symbol).some((node) => places.includes(placeOf(node))))
      return { is: 'renamed', to };
  }
  const removal = change.removals.get(name)?.find((each) => ownersOf(checker, type).has(each.owner));
  if (removal) return { is: 'removed', rivals: removal.rivals };
  return compareMember(checker, type, name) === 'cannot-fit' && !isTestType(tracer, type)
    ? { is: 'foreign' }
    : undefined;
}
