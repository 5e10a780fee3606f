import { isTrueLiteralType, unionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import type { Checker } from '../program/checker';
import { isNullish, isThenable, isUndecided, settled } from './types';

type PrimitiveKind = 'string' | 'number' | 'bigint' | 'boolean';

/** The outermost layer of a value. What lies inside it is compared on its own. */
export type Shape =
  | { is: PrimitiveKind; value?: string | number | boolean }
  | { is: 'null' | 'undefined' | 'array' | 'function' | 'promise' }
  | { is: 'object'; keys: readonly string[] | undefined };

/** Ways to differ from the original's type that rarely change what a test proves. */
export type Looseness = 'plainForPromise' | 'resultForVoid' | 'enumLiteral' | 'nullish';

export type ShapeVerdict = 'fits' | 'unknown' | 'cannot-fit' | Looseness;

/** A branded primitive is still that primitive. */
export function primitiveKindOf(type: ts.Type): PrimitiveKind | undefined {
  const flags = type.isIntersection() ? type.types.reduce((all, part) => all | part.flags, 0) : type.flags;
  if (flags & ts.TypeFlags.StringLike) return 'string';
  if (flags & ts.TypeFlags.NumberLike) return 'number';
  if (flags & ts.TypeFlags.BigIntLike) return 'bigint';
  return flags & ts.TypeFlags.BooleanLike ? 'boolean' : undefined;
}

/** The shape of a value that is known only by its type. */
export function shapeOfType(checker: Checker, type: ts.Type): Shape | undefined {
  if (isUndecided(type) || isNullish(type)) return undefined;
  const primitive = primitiveKindOf(type);
  if (primitive) return { is: primitive };
  if (type.getSymbol()?.name === 'Promise') return { is: 'promise' };
  if (checker.isArrayType(type)) return { is: 'array' };
  return type.getProperties().length > 0 && !isThenable(checker, type) ? { is: 'object', keys: undefined } : undefined;
}

export function compareShape(checker: Checker, shape: Shape, type: ts.Type): ShapeVerdict {
  const parts = unionConstituents(type);
  if (parts.some(isUndecided)) return 'unknown';
  const promised = parts.some((part) => isThenable(checker, part));
  const isThenableShape = shape.is === 'promise' || (shape.is === 'object' && shape.keys?.includes('then'));
  if (promised && isThenableShape) return 'fits';
  const direct = compareWithParts(
    checker,
    shape,
    promised ? parts.filter((part) => !isThenable(checker, part)) : parts,
  );
  if (!promised || direct === 'fits') return direct;
  // A query builder is a thenable with members of its own, which a double may supply instead.
  const isBuilder = (part: ts.Type): boolean =>
    isThenable(checker, part) && !/^Promise/.test(part.getSymbol()?.name ?? '');
  if (shape.is === 'object' && parts.some(isBuilder)) return 'unknown';
  const awaited = compareWithParts(checker, shape, settled(checker, type));
  return awaited === 'cannot-fit' ? awaited : 'plainForPromise';
}

const NEXT_BEST = ['unknown', 'enumLiteral', 'nullish', 'resultForVoid'] as const;

function compareWithParts(checker: Checker, shape: Shape, parts: readonly ts.Type[]): ShapeVerdict {
  if (parts.some(isUndecided)) return 'unknown';
  const verdicts: ShapeVerdict[] = [];
  for (const part of parts) {
    const verdict = compareWithPart(checker, shape, part);
    if (verdict === 'fits') return verdict;
    verdicts.push(verdict);
  }
  return NEXT_BEST.find((each) => verdicts.includes(each)) ?? 'cannot-fit';
}

function compareWithPart(checker: Checker, shape: Shape, type: ts.Type): ShapeVerdict {
  if (shape.is === 'null') return type.flags & ts.TypeFlags.Null ? 'fits' : 'nullish';
  if (shape.is === 'undefined') return type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void) ? 'fits' : 'nullish';
  if (type.flags & ts.TypeFlags.Void) return 'resultForVoid';
  // `{}` is a placeholder that supplies nothing.
  if (shape.is === 'object' && shape.keys?.length === 0) return 'unknown';
  if (isNullish(type) || type.flags & ts.TypeFlags.ESSymbolLike) return 'cannot-fit';
  const primitive = primitiveKindOf(type);
  if (primitive) return shape.is === primitive ? compareLiteral(shape.value, type) : 'cannot-fit';
  return compareWithObjectType(checker, shape, type);
}

function compareLiteral(value: string | number | boolean | undefined, type: ts.Type): ShapeVerdict {
  if (value === undefined) return 'fits';
  if (type.flags & ts.TypeFlags.BooleanLiteral) return isTrueLiteralType(type) === value ? 'fits' : 'cannot-fit';
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return 'fits';
  const isEnum = (type.flags & ts.TypeFlags.EnumLiteral) !== 0;
  // Numeric enums combine as flags.
  if (isEnum && typeof value === 'number') return 'fits';
  return type.value !== value ? 'cannot-fit' : isEnum ? 'enumLiteral' : 'fits';
}

const PROTOTYPES: Partial<Record<Shape['is'], object>> = {
  string: String.prototype,
  number: Number.prototype,
  bigint: BigInt.prototype,
  boolean: Boolean.prototype,
  array: Array.prototype,
  promise: Promise.prototype,
};

function compareWithObjectType(checker: Checker, shape: Shape, type: ts.Type): ShapeVerdict {
  const isList = checker.isArrayType(type) || checker.isTupleType(type);
  if (shape.is === 'function') return isList ? 'cannot-fit' : 'fits';
  if (shape.is === 'object') {
    const playsList = shape.keys?.some((key) => key in Array.prototype || /^\d+$/.test(key)) ?? true;
    return isList && !playsList ? 'cannot-fit' : 'fits';
  }
  if (isList) return shape.is === 'array' ? 'fits' : 'cannot-fit';
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return 'cannot-fit';
  const members = type.getProperties();
  if (members.length === 0)
    return checker.getIndexInfosOfType(type).length > 0 && shape.is !== 'array' ? 'cannot-fit' : 'unknown';
  // An array stands in for anything that is looped over.
  const iterable = members.some(({ name }) => /^__@(async)?iterator/i.test(name));
  if (shape.is === 'array' && (iterable || type.getNumberIndexType())) return 'fits';
  const prototype = PROTOTYPES[shape.is] ?? {};
  const isInherited = (member: ts.Symbol): boolean => member.name in prototype && !isNamesake(checker, shape, member);
  return members.every((member) => isInherited(member) || member.name.startsWith('__@')) ? 'fits' : 'cannot-fit';
}

/** Whether a member holds data, where a value of this shape has a built-in method of that name: an array's `entries`. */
export function isNamesake(checker: Checker, shape: Shape, member: ts.Symbol): boolean {
  const builtIn: unknown = Object.getOwnPropertyDescriptor(PROTOTYPES[shape.is] ?? {}, member.name)?.value;
  const isData = (type: ts.Type): boolean =>
    isNullish(type) || primitiveKindOf(type) !== undefined || checker.isArrayLikeType(type);
  const parts = typeof builtIn === 'function' ? unionConstituents(checker.getTypeOfSymbol(member)) : [];
  return parts.length > 0 && parts.every((type) => !isUndecided(type) && isData(type));
}

export function describeShape(shape: Shape): string {
  if ('value' in shape && shape.value !== undefined) {
    const text = JSON.stringify(shape.value);
    return text.length > 40 ? `a ${shape.is}` : `\`${text}\``;
  }
  if (shape.is === 'null' || shape.is === 'undefined') return `\`${shape.is}\``;
  return `${/^[ao]/.test(shape.is) ? 'an' : 'a'} ${shape.is}`;
}
