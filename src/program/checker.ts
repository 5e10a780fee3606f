import type ts from 'typescript';
import { perNode } from '../syntax/memo';

/** Every question that the stages put to the compiler. Types, symbols and signatures answer for themselves. */
export type Checker = Pick<
  ts.TypeChecker,
  // What a name refers to.
  | 'getSymbolAtLocation'
  | 'getShorthandAssignmentValueSymbol'
  | 'resolveName'
  | 'getSymbolsInScope'
  | 'getAliasedSymbol'
  | 'getImmediateAliasedSymbol'
  | 'getExportsOfModule'
  | 'tryGetMemberInModuleExports'
  // What a declaration states.
  | 'getTypeOfSymbol'
  | 'getDeclaredTypeOfSymbol'
  | 'getTypeFromTypeNode'
  | 'getSignatureFromDeclaration'
  // What an expression comes to. These check code, and cost most: ask them last, once syntax has left the matter open.
  | 'getTypeAtLocation'
  | 'getContextualType'
  | 'getResolvedSignature'
  // What a type is made of.
  | 'getPropertyOfType'
  | 'getIndexInfosOfType'
  | 'getTypeArguments'
  | 'getApparentType'
  | 'getAwaitedType'
  | 'getBaseConstraintOfType'
  | 'getBaseTypeOfLiteralType'
  | 'isArrayType'
  | 'isArrayLikeType'
  | 'isTupleType'
  | 'isTypeAssignableTo'
  | 'getAnyType'
  | 'getStringLiteralType'
  | 'typeToString'
>;

/** The compiler checks an expression anew each time that it is asked for its type or symbol, so those answers are kept. */
export function checkerOf(program: ts.Program): Checker {
  const compiler = program.getTypeChecker();
  return {
    ...compiler,
    getTypeAtLocation: perNode(compiler.getTypeAtLocation),
    getSymbolAtLocation: perNode(compiler.getSymbolAtLocation),
  };
}

/** Keeps each answer about a type or a signature, each of which belongs to one checker. */
export function perType<Type extends ts.Type | ts.Signature, Answer>(
  ask: (checker: Checker, type: Type) => Answer,
): (checker: Checker, type: Type) => Answer {
  const answers = new WeakMap<Type, Answer>();
  return (checker, type) => {
    let answer = answers.get(type);
    if (answer === undefined) answers.set(type, (answer = ask(checker, type)));
    return answer;
  };
}
