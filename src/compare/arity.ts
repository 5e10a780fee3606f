import { unionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { perType, type Checker } from '../program/checker';
import { isJavaScript, walk } from '../syntax/expressions';
import { mayHold } from '../syntax/file-index';
import { isFunctionNode, realParameters } from '../syntax/functions';
import { alternatives, isNullish, isUndecided, nameOfType } from './types';

/** How many arguments a signature receives. */
export interface Arity {
  min: number;
  max: number;
}

/** The ways in which a type can be called or constructed; none when that is not known. */
export function signaturesOf(type: ts.Type): ts.Signature[] {
  const parts = alternatives(type);
  if (parts.some(isUndecided)) return [];
  return parts.flatMap((part) => [...part.getCallSignatures(), ...part.getConstructSignatures()]);
}

function declarationOf(parameter: ts.Symbol): ts.ParameterDeclaration | undefined {
  const node = parameter.valueDeclaration;
  return node && ts.isParameter(node) ? node : undefined;
}

interface Position {
  /** Asked for late: working out a parameter's type can mean checking a whole expression. */
  type: () => ts.Type;
  optional: boolean;
  rest: boolean;
}

/** A signature's parameters, with a rest parameter of tuple type spelt out. */
const positionsOf = perType((checker, signature: ts.Signature): readonly Position[] => {
  const any = (): ts.Type => checker.getAnyType();
  return signature.getParameters().flatMap((parameter): Position | Position[] => {
    const node = declarationOf(parameter);
    // The checker makes up a parameter for `arguments`, and for the merged signatures of a union.
    if (!node) return { type: any, optional: true, rest: true };
    if (!node.dotDotDotToken) {
      const optional = Boolean(node.questionToken ?? node.initializer) || isOptionalInJavaScript(node);
      return { type: () => checker.getTypeOfSymbol(parameter), optional, rest: false };
    }
    const list = checker.getTypeOfSymbol(parameter);
    if (!checker.isTupleType(list)) {
      const element = checker.isArrayType(list) ? list.getNumberIndexType() : undefined;
      return { type: () => element ?? any(), optional: true, rest: true };
    }
    return (list as ts.TupleTypeReference).target.elementFlags.map((flags, index) => {
      const rest = (flags & ts.ElementFlags.Variable) !== 0;
      const element = rest ? undefined : checker.getTypeArguments(list as ts.TypeReference)[index];
      return { type: () => element ?? any(), optional: !(flags & ts.ElementFlags.Required), rest };
    });
  });
});

function isOptionalInJavaScript(node: ts.ParameterDeclaration): boolean {
  if (!isJavaScript(node.getSourceFile())) return false;
  const tag = ts.getJSDocParameterTags(node)[0];
  return !tag?.typeExpression || tag.isBracketed;
}

function readsArguments(declaration: ts.Node | undefined): boolean {
  if (
    !declaration ||
    !isFunctionNode(declaration) ||
    !declaration.body ||
    !mayHold(declaration.getSourceFile(), 'arguments')
  )
    return false;
  let found = false;
  walk(declaration.body, (node) => {
    const isMemberName = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    found ||=
      ts.isIdentifier(node) && node.text === 'arguments' && !isMemberName && !ts.isPropertyAssignment(node.parent);
  });
  return found;
}

export const arityOf = perType((checker, signature: ts.Signature): Readonly<Arity> => {
  const positions = positionsOf(checker, signature);
  const mayBeLeftOut = ({ optional, type }: Position): boolean =>
    optional || unionConstituents(type()).some((part) => isNullish(part) && !(part.flags & ts.TypeFlags.Null));
  const unbounded = positions.some(({ rest }) => rest) || readsArguments(signature.declaration);
  return {
    min: positions.findLastIndex((position) => !mayBeLeftOut(position)) + 1,
    max: unbounded ? Infinity : positions.length,
  };
});

/** The type of the argument at an index; undefined when the signature takes none there. */
export function parameterType(checker: Checker, signature: ts.Signature, index: number): ts.Type | undefined {
  const positions = positionsOf(checker, signature);
  const restAt = positions.findIndex(({ rest }) => rest);
  if (restAt === -1 || index < restAt) return positions[index]?.type();
  return restAt === positions.length - 1 ? positions[restAt]?.type() : checker.getAnyType();
}

export function describeSignature(checker: Checker, name: string, signature: ts.Signature): string {
  const { declaration } = signature;
  const written = declaration && !ts.isJSDocSignature(declaration) ? realParameters(declaration) : [];
  const parameters = signature.getParameters().map((parameter, index) => {
    const node = written[index];
    const label = node && !ts.isIdentifier(node.name) ? '{ … }' : parameter.name;
    const type = node?.type?.getText().replace(/\s+/g, ' ') ?? nameOfType(checker, checker.getTypeOfSymbol(parameter));
    const optional = (node?.questionToken ?? node?.initializer) ? '?' : '';
    return `${node?.dotDotDotToken ? '...' : ''}${label}${optional}: ${type.length > 40 ? '…' : type}`;
  });
  return `${name}(${parameters.join(', ')})`;
}

export function countOf(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeArities(arities: readonly Arity[]): string {
  const ranges = [...arities]
    .sort((a, b) => a.min - b.min)
    .map(({ min, max }) => (min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`));
  const text = [...new Set(ranges)].join(' or ');
  return text === '0' ? 'no arguments' : `${text} argument${/^(at least )?1$/.test(text) ? '' : 's'}`;
}
