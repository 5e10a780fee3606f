import ts from '#typescript';
import { isErased } from '../../syntax/erased';
import { walk } from '../../syntax/expressions';
import { assignedNames } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/functions';
import { interned } from '../../syntax/interned';
import { perNode } from '../../syntax/memo';
import { writtenBy } from './context';

export function namesIn(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [interned(name.text)];
  return [...name.elements].flatMap((element) => (ts.isOmittedExpression(element) ? [] : namesIn(element.name)));
}

export function isHoisted(list: ts.VariableDeclarationList): boolean {
  return !(list.flags & ts.NodeFlags.BlockScoped);
}

/** The names that `var` declares anywhere in a function's body or in a file. */
export function hoistedIn(body: ts.Node): string[] {
  const names = new Set<string>();
  walk(body, (node) => {
    if (ts.isVariableDeclarationList(node) && isHoisted(node) && !isErased(node.parent))
      for (const { name } of node.declarations) for (const each of namesIn(name)) names.add(each);
    return !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isModuleDeclaration(node);
  });
  return [...names];
}

/** The names that a function or a file assigns to, and whether a function inside it does. */
export const assignmentsIn = perNode((code: ts.Node): ReadonlyMap<string, 'in-place' | 'in-closure'> => {
  const names = new Map<string, 'in-place' | 'in-closure'>();
  walk(code, (node) => {
    const target = writtenBy(node);
    const isOwn = target && (enclosingFunction(node) ?? code) === code;
    for (const { text } of target ? assignedNames(target) : [])
      if (!isOwn || !names.has(text)) names.set(text, isOwn ? 'in-place' : 'in-closure');
  });
  return names;
});
