import ts from '#typescript';
import { isErased } from '../../syntax/erased';
import { isAccess, walk, writtenName } from '../../syntax/expressions';
import { writtenBy } from './context';
import { enclosingFunction, hasModifier, isAsync, realParameters, type FunctionNode } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import { keyOf, partOf, stepOf } from './expressions';
import { blockOf } from './statements';
import {
  UNKNOWN_STEP,
  type Block,
  type ClassMember,
  type ClassSummary,
  type FunctionSummary,
  type Step,
} from './steps';

// A summary depends on syntax alone, so it serves every test file and every program that shares the tree.

export const summaryOfFile = perNode((file: ts.SourceFile): Block => blockOf(file.statements));

export const summaryOfFunction = perNode((node: FunctionNode): FunctionSummary => {
  const { body } = node;
  const parameters = realParameters(node);
  return {
    parameters: parameters.flatMap((parameter, index) => partOf(parameter, String(index))),
    fields: parameters
      .filter((each) => ts.isParameterPropertyDeclaration(each, node))
      .map(({ name }) => name.getText()),
    body:
      body && ts.isBlock(body) ? blockOf(body.statements) : { is: 'return', value: body ? stepOf(body) : UNKNOWN_STEP },
    hasOwnThis: !ts.isArrowFunction(node),
    isAsync: isAsync(node),
    isGenerator: node.asteriskToken !== undefined,
  };
});

/** Whether a function lies inside another, whose variables it may change. */
export const usesOuterVariables = perNode((node: FunctionNode): boolean => enclosingFunction(node) !== undefined);

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

function memberOf(node: ts.ClassElement): ClassMember | [] {
  if (ts.isClassStaticBlockDeclaration(node))
    return { node, key: '', place: 'static', value: blockOf(node.body.statements) };
  if (!node.name || isErased(node) || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return [];
  const isStatic = hasModifier(node, ts.SyntaxKind.StaticKeyword);
  const key = keyOf(node.name);
  if (!ts.isPropertyDeclaration(node)) {
    const runs = (ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) && node.body;
    return runs ? { node, key, place: isStatic ? 'static' : 'prototype', value: stepOf(node) } : [];
  }
  // A decorator or a `!` says that something else sets the field.
  const isSetElsewhere = decoratorsOf(node).length > 0 || node.exclamationToken;
  const unset: Step = isSetElsewhere ? UNKNOWN_STEP : { is: 'constant', node, type: 'undefined' };
  return {
    node,
    key,
    place: isStatic ? 'static' : 'instance',
    value: node.initializer ? stepOf(node.initializer) : unset,
  };
}

const fieldsChangedIn = perNode((node: ts.ClassLikeDeclaration): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(node, (inner) => {
    const target = writtenBy(inner);
    if (target && isAccess(target) && !ts.isConstructorDeclaration(enclosingFunction(inner) ?? inner))
      names.add(writtenName(target) ?? '');
  });
  return names;
});

export const summaryOfClass = perNode((node: ts.ClassLikeDeclaration): ClassSummary => {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const decorated = [
    node,
    ...node.members.flatMap((each) => [each, ...(ts.isFunctionLike(each) ? each.parameters : [])]),
  ];
  return {
    base: base && stepOf(base),
    construct: node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body),
    decorators: decorated.flatMap(decoratorsOf).map(({ expression }) => stepOf(expression)),
    members: node.members.flatMap(memberOf),
    changing: () => fieldsChangedIn(node),
  };
});
