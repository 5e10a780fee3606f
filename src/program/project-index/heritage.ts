import { intersectionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { walk } from '../../syntax/expressions';
import { append, mayHold } from '../../syntax/file-index';
import { perNode } from '../../syntax/memo';
import type { Checker } from '../checker';

export type Heir = ts.ClassLikeDeclaration | ts.InterfaceDeclaration;

const heirsIn = perNode((file: ts.SourceFile): readonly Heir[] => {
  const heirs: Heir[] = [];
  if (!mayHold(file, 'extends') && !mayHold(file, 'implements')) return heirs;
  walk(file, (node) => {
    if ((ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) && node.heritageClauses) heirs.push(node);
    return !ts.isInterfaceDeclaration(node) && !ts.isTypeNode(node);
  });
  return heirs;
});

function symbolsNamedBy(checker: Checker, base: ts.ExpressionWithTypeArguments): (ts.Symbol | undefined)[] {
  const written = checker.getSymbolAtLocation(base.expression);
  const symbol = written && written.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(written) : written;
  if (symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) return [symbol];
  // A type alias, a variable or a mixin stands for whatever its type is made of.
  return [symbol, ...intersectionConstituents(checker.getTypeAtLocation(base)).map((part) => part.getSymbol())];
}

/** The classes and interfaces of some files, by each symbol that they extend or implement directly. */
export function heirsByBase(checker: Checker, files: readonly ts.SourceFile[]): Map<ts.Symbol, Heir[]> {
  const table = new Map<ts.Symbol, Heir[]>();
  for (const heir of files.flatMap(heirsIn)) {
    const bases = (heir.heritageClauses ?? []).flatMap(({ types }) => [...types]);
    for (const symbol of new Set(bases.flatMap((base) => symbolsNamedBy(checker, base))))
      if (symbol) append(table, symbol, heir);
  }
  return table;
}
