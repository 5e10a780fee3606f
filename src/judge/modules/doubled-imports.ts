import ts from '#typescript';
import type { Model } from '../../link/model';
import { linksOf } from '../../program/imports/import-bindings';
import { isAccess, unwrap } from '../../syntax/expressions';
import { symbolOf } from '../../trace/symbols';

function rootOf(expression: ts.Expression): ts.Expression {
  const inner = unwrap(expression);
  return isAccess(inner) ? rootOf(inner.expression) : inner;
}

/** The paths of the file's imports that the compiler cannot follow, and whose exports the test stubs or provides. */
export function unresolvedOriginals({ file, facts, checker }: Model): ts.StringLiteralLike[] {
  const originals = [
    ...facts.memberUses.flatMap(({ how, receiver }) => (how === 'stub' && receiver ? receiver : [])),
    ...facts.provisions.map(({ token }) => token),
  ];
  const { bindings } = linksOf(file);
  const specifiers = originals.map(rootOf).flatMap((root) => {
    const binding = ts.isIdentifier(root) && root.getSourceFile() === file ? bindings.get(root.text) : undefined;
    const specifier = binding?.request.specifier;
    if (!binding || !specifier || checker.getSymbolAtLocation(specifier)) return [];
    return symbolOf(checker, root) === symbolOf(checker, binding.local) ? specifier : [];
  });
  return [...new Set(specifiers)];
}
