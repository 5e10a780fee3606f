import ts from '#typescript';
import { isErased } from '../../syntax/erased';
import { contains, isAccess, walk, writtenName } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction, hasModifier, isAsync, realParameters, type FunctionNode } from '../../syntax/functions';
import { interned } from '../../syntax/interned';
import { once, perNode } from '../../syntax/memo';
import { writtenBy } from './context';
import { keyOf, lower, partOf } from './expressions';
import { OPAQUE_IR, UNKNOWN_IR, type Block, type ClassIr, type ClassMember, type FunctionIr, type Ir } from './nodes';
import { lowerBlock } from './statements';
import { hoistedIn } from './variables';

// Lowering depends on syntax alone, so it serves every test file and every program that shares the tree.

export const lowerFile = perNode((file: ts.SourceFile): Block => {
  const block = lowerBlock(file.statements);
  return { ...block, names: [...block.names, ...hoistedIn(file)] };
});

export const lowerFunction = perNode((node: FunctionNode): FunctionIr => {
  const { body } = node;
  const parameters = realParameters(node);
  return {
    parameters: parameters.flatMap((parameter, index) => partOf(parameter, String(index))),
    fields: parameters
      .filter((each) => ts.isParameterPropertyDeclaration(each, node))
      .map(({ name }) => interned(name.getText())),
    body:
      body && ts.isBlock(body) ? lowerBlock(body.statements) : { is: 'return', value: body ? lower(body) : UNKNOWN_IR },
    hoisted: body ? hoistedIn(body) : [],
    hasOwnThis: !ts.isArrowFunction(node),
    usesArguments:
      !ts.isArrowFunction(node) && occurrences(node.getSourceFile(), 'arguments').some((word) => contains(node, word)),
    isAsync: isAsync(node),
    isGenerator: node.asteriskToken !== undefined,
  };
});

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

function memberOf(node: ts.ClassElement): ClassMember | [] {
  if (ts.isClassStaticBlockDeclaration(node))
    return { node, key: '', place: 'static', value: lowerBlock(node.body.statements) };
  if (!node.name || isErased(node) || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return [];
  const isStatic = hasModifier(node, ts.SyntaxKind.StaticKeyword);
  const key = keyOf(node.name);
  if (!ts.isPropertyDeclaration(node)) {
    const runs = (ts.isMethodDeclaration(node) || ts.isAccessor(node)) && node.body;
    return runs ? { node, key, place: isStatic ? 'static' : 'prototype', value: lower(node) } : [];
  }
  // A decorator or a `!` says that something else sets the field.
  const setElsewhere = decoratorsOf(node).length > 0 ? OPAQUE_IR : node.exclamationToken && UNKNOWN_IR;
  const unset: Ir = setElsewhere ?? { is: 'constant', node, type: 'undefined' };
  return {
    node,
    key,
    place: isStatic ? 'static' : 'instance',
    value: node.initializer ? lower(node.initializer) : unset,
  };
}

function fieldsChangedIn(node: ts.ClassLikeDeclaration): ReadonlySet<string> {
  const names = new Set<string>();
  walk(node, (inner) => {
    const target = writtenBy(inner);
    if (target && isAccess(target) && !ts.isConstructorDeclaration(enclosingFunction(inner) ?? inner))
      names.add(interned(writtenName(target) ?? ''));
  });
  return names;
}

export const lowerClass = perNode((node: ts.ClassLikeDeclaration): ClassIr => {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const decorated = [
    node,
    ...node.members.flatMap((each) => [each, ...(ts.isFunctionLike(each) ? each.parameters : [])]),
  ];
  return {
    base: base && lower(base),
    construct: node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body),
    decorators: decorated
      .flatMap(decoratorsOf)
      .map(({ parent, expression }) => ({ target: parent, value: lower(expression) })),
    members: node.members.flatMap(memberOf),
    changing: once(() => fieldsChangedIn(node)),
  };
});
