import ts from '#typescript';
import type { Model } from '../../link/model';
import { contains, isAccess } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';

/** Functions that are followed back from one place. Past that, anything may lead there. */
const MOST_CALLERS = 50;

type Routine = (ts.FunctionDeclaration | ts.MethodDeclaration) & { name: ts.Identifier };

/** The function or method around a node, if it runs only where something names it. */
function routineAround(node: ts.Node, methodsToo: boolean): Routine | undefined {
  const outer = ts.findAncestor(
    node,
    ({ parent }) => ts.isSourceFile(parent) || (ts.isClassDeclaration(parent) && ts.isSourceFile(parent.parent)),
  );
  if (!outer || !(ts.isFunctionDeclaration(outer) || (methodsToo && ts.isMethodDeclaration(outer)))) return undefined;
  const isDefault = ts.getCombinedModifierFlags(outer) & ts.ModifierFlags.Default;
  return outer.name && ts.isIdentifier(outer.name) && !isDefault ? (outer as Routine) : undefined;
}

/** Whether a word surely stands for a module or a function other than the one with these declarations. */
export function namesAnother(checker: ts.TypeChecker, word: ts.Node, declarations: readonly ts.Node[]): boolean {
  const isImport = (node: ts.Node): boolean =>
    ((checker.getSymbolAtLocation(node)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
  // A module may be handed over in the place of one that looks like it, so only an import says which one it is.
  if (isAccess(word.parent) && word.parent.expression !== word && !isImport(word.parent.expression)) return false;
  const symbol = checker.getSymbolAtLocation(word);
  const meant = symbol && isImport(word) ? checker.getAliasedSymbol(symbol) : symbol;
  const isAnother = (each: ts.Node): boolean =>
    ts.isSourceFile(each) || (ts.isFunctionDeclaration(each) && !declarations.includes(each));
  return meant?.declarations?.every(isAnother) ?? false;
}

/** Whether a word only brings a name into a file, under that same name. */
export function isPlainImport({ parent }: ts.Node): boolean {
  return ts.isImportSpecifier(parent) && !parent.propertyName;
}

/** A string that comes first in a call is a title or a message, and picks no member of anything. */
function isCaption(word: ts.Node): boolean {
  return ts.isStringLiteralLike(word) && ts.isCallExpression(word.parent) && word.parent.arguments[0] === word;
}

interface Routes {
  /** Where callers are looked for. */
  files: readonly ts.SourceFile[];
  /** A framework calls methods without naming them, so this is for tests that leave nothing to one. */
  methodsToo: boolean;
  /** Whether a mention leads to a double, and so no further. */
  isDoubled?: (word: ts.Node) => boolean;
}

/** Whether some test code may lead to a place in production code, by the names that the functions between them mention. */
export function mayLeadTo(
  { checker, file }: Model,
  scope: ts.Node,
  place: ts.Node,
  { files, methodsToo, isDoubled }: Routes,
): boolean {
  const routines = new Set([routineAround(place, methodsToo)]);
  for (const routine of routines) {
    if (!routine || routines.size > MOST_CALLERS) return true;
    const { name, parent } = routine;
    const overloads = checker.getSymbolAtLocation(name)?.declarations ?? [routine];
    const mentionsIn = (each: ts.SourceFile): ts.Node[] =>
      occurrences(each, name.text).filter(
        (word) =>
          !overloads.includes(word.parent as ts.Declaration) &&
          !isPlainImport(word) &&
          !isCaption(word) &&
          !isDoubled?.(word) &&
          !(ts.isSourceFile(parent) && namesAnother(checker, word, overloads)),
      );
    if (mentionsIn(file).some((word) => contains(scope, word) || ts.isImportSpecifier(word.parent))) return true;
    for (const word of files.flatMap(mentionsIn)) routines.add(routineAround(word, methodsToo));
  }
  return false;
}
