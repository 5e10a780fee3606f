import { intersectionConstituents, isObjectFlagSet, isObjectType, unionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { perType, type Checker } from '../program/checker';

/** The answer of every comparison. Only `cannot-fit` is ever reported. */
export type Verdict = 'fits' | 'cannot-fit' | 'unknown';

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;
const UNDECIDED =
  ts.TypeFlags.Any |
  ts.TypeFlags.Unknown |
  ts.TypeFlags.Never |
  ts.TypeFlags.InstantiableNonPrimitive |
  ts.TypeFlags.Index;

/** A type that says nothing about its values: `any`, an error type, a type parameter. */
export function isUndecided(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.some(isUndecided) : (type.flags & UNDECIDED) !== 0;
}

export function isNullish(type: ts.Type): boolean {
  return (type.flags & NULLISH) !== 0;
}

/** The members of a union other than `null` and `undefined`. */
export function alternatives(type: ts.Type): ts.Type[] {
  return unionConstituents(type).filter((part) => !isNullish(part));
}

export function isMapped(type: ts.Type): boolean {
  return isObjectType(type) && isObjectFlagSet(type, ts.ObjectFlags.Mapped);
}

/** A shape written in place, with no name of its own. */
export function isAnonymousShape(type: ts.Type): boolean {
  const shapeFlags = ts.SymbolFlags.TypeLiteral | ts.SymbolFlags.ObjectLiteral;
  return (
    !type.aliasSymbol && ((type.getSymbol()?.flags ?? 0) & shapeFlags) !== 0 && type.getCallSignatures().length === 0
  );
}

export function isClassInstance(type: ts.Type): boolean {
  return intersectionConstituents(type).some(
    (part) =>
      ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0 && part.getConstructSignatures().length === 0,
  );
}

export function isThenable(checker: Checker, type: ts.Type): boolean {
  const isObject = (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0 && !isUndecided(type);
  if (!isObject || checker.isArrayType(type)) return false;
  return type.getSymbol()?.name === 'Promise' || checker.getPropertyOfType(type, 'then') !== undefined;
}

/** The compiler works this out afresh each time, and at great cost for a union. */
export const awaitedTypeOf = perType((checker, type: ts.Type): ts.Type | undefined => checker.getAwaitedType(type));

/** The alternatives of a type, with each promise replaced by what it resolves to. */
export const settled = perType((checker, type: ts.Type): readonly ts.Type[] =>
  unionConstituents(type).flatMap((part) =>
    isThenable(checker, part) ? unionConstituents(awaitedTypeOf(checker, part) ?? checker.getAnyType()) : part,
  ),
);

export function declarationsOf(type: ts.Type): ts.Declaration[] {
  return intersectionConstituents(type).flatMap((part) => part.getSymbol()?.getDeclarations() ?? []);
}

const LONGEST_NAME = 60;

export function nameOfType(checker: Checker, type: ts.Type): string {
  const text = checker.typeToString(type).replace(/import\("(?:[^"]*\/)?([^"/]*)"(?:, \{.*?\} \})?\)/g, 'import("$1")');
  if (text.length > LONGEST_NAME && /^\w+</.test(text)) return text.replace(/<.*/s, '<…>');
  // Cut short, a list of objects would read as one object.
  const ending = checker.isArrayType(type) && text.endsWith('[]') ? '[]' : '';
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…${ending}` : text;
}
