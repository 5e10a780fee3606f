import ts from '#typescript';
import type { Checker } from '../program/checker';
import { occurrences } from '../syntax/file-index';
import type { Tracer } from './tracer';

/** The variable that a name refers to, also where it is a shorthand property. */
export function symbolOf(checker: Checker, name: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
}

/** The other places, in its own file, that name the variable which a name declares. */
export function usesOf(tracer: Tracer, name: ts.Identifier): ts.Node[] {
  return occurrences(name.getSourceFile(), name.text).filter(
    (word) => word !== name && ts.isIdentifier(word) && tracer.symbolOf(word)?.valueDeclaration === name.parent,
  );
}

/** Where a declaration's name can be seen from, or more; undefined if the word declares no variable. */
function scopeDeclaredBy(word: ts.Node): ts.Node | undefined {
  const { parent } = word;
  if ((parent as ts.NamedDeclaration).name !== word) return undefined;
  if (
    ts.isPropertyAccessExpression(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent)
  )
    return undefined;
  if (ts.isFunctionExpression(parent) || ts.isClassExpression(parent)) return parent;
  let owner = parent;
  while (ts.isBindingElement(owner)) owner = owner.parent.parent;
  if (ts.isParameter(owner) || ts.isEnumMember(owner) || ts.isTypeParameterDeclaration(owner)) return owner.parent;
  if (!ts.isVariableDeclaration(owner))
    return ts.findAncestor(owner.parent, (node) => ts.isBlock(node) || ts.isModuleBlock(node) || ts.isSourceFile(node));
  if (ts.isCatchClause(owner.parent)) return owner.parent;
  if (!(owner.parent.flags & ts.NodeFlags.BlockScoped))
    return ts.findAncestor(owner, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node));
  return ts.isVariableStatement(owner.parent.parent) ? owner.parent.parent.parent : owner.parent.parent;
}

/**
 * `symbolOf` for the variables of one file. Asking the checker is slow, and a test names the same few things over and
 * over; uses that have the same nearest declaring scope share one answer.
 */
export function symbolFinder(checker: Checker, file: ts.SourceFile): (name: ts.Identifier) => ts.Symbol | undefined {
  const byName = new Map<string, Map<ts.Node, { symbol: ts.Symbol | undefined } | undefined>>();
  return (name) => {
    let scopes = byName.get(name.text);
    if (!scopes) {
      byName.set(name.text, (scopes = new Map([[file, undefined]])));
      for (const word of occurrences(file, name.text)) scopes.set(scopeDeclaredBy(word) ?? file, undefined);
    }
    let scope: ts.Node | undefined = name;
    while (scope && !scopes.has(scope)) scope = scope.parent;
    const { parent } = name;
    const isMember = ts.isPropertyAccessExpression(parent) && parent.name === name;
    if (!scope || isMember) return symbolOf(checker, name);
    let known = scopes.get(scope);
    if (!known) scopes.set(scope, (known = { symbol: symbolOf(checker, name) }));
    return known.symbol;
  };
}
