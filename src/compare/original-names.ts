import path from 'node:path';
import ts from '#typescript';
import type { Checker } from '../program/checker';
import { declaredName } from '../syntax/functions';
import { isAnonymousShape, nameOfType } from './types';

/** `a/pool.ts` and `a/pool/index.ts` are both `pool`. */
function stemOf({ fileName }: ts.SourceFile): string {
  return path.posix.basename(fileName.replace(/(?:\/index)?(?:\.d)?\.\w+$/, ''));
}

/** The way to a declaration from the nearest one that has a name of its own: `Farm.gates`, `weigh()`. */
function pathTo(node: ts.Node): string {
  if (ts.isSourceFile(node)) return stemOf(node);
  const { parent } = node;
  const name = (node as ts.NamedDeclaration).name;
  const own = name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
  const isMember = ts.isObjectLiteralElement(node) || ts.isTypeElement(node) || ts.isClassElement(node);
  const call = ts.isFunctionLike(node)
    ? '()'
    : ts.isArrayTypeNode(node) || ts.isArrayLiteralExpression(node)
      ? '[]'
      : '';
  if (own === undefined) return pathTo(parent) + call;
  return (isMember ? `${pathTo(parent)}.${own}` : own) + call;
}

/** An original's name as its author would say it. Undefined for a shape that a generic type has worked out. */
export function nameOfOriginal(checker: Checker, type: ts.Type): string | undefined {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const [declaration] = symbol?.declarations ?? [];
  const isModule =
    declaration &&
    (ts.isSourceFile(declaration) || (ts.isModuleDeclaration(declaration) && ts.isStringLiteral(declaration.name)));
  if (declaration && (isModule || symbol?.name === 'default' || symbol?.name === '__class')) return pathTo(declaration);
  if (!isAnonymousShape(type)) return nameOfType(checker, type);
  return declaration && !ts.isMappedTypeNode(declaration) ? pathTo(declaration) : undefined;
}

/** A label with `default` replaced by the name of what is exported so, or of its file. */
export function nameOfLabel(label: string, declaration: ts.Node | undefined): string {
  if (!declaration) return label;
  const name = declaredName(declaration)?.text ?? stemOf(declaration.getSourceFile());
  return label.replace(/(?<=^|^await )default\b/, () => name);
}
