import ts from '#typescript';
import { accessOn, assignmentTo, outermost, walk, writtenName } from '../../syntax/expressions';
import { isErased } from '../../syntax/erased';
import { destructuredNames, linksOf, WHOLE_MODULE, type Binding } from './import-bindings';
import { perNode } from '../../syntax/memo';
import type { Checker } from '../checker';

/** A place where code reads a variable that came from another module. */
export interface ImportUse {
  readonly binding: Binding;
  readonly variable: ts.Identifier;
}

/** A read of one export. */
export interface ExportRead {
  readonly name: string;
  readonly node: ts.Node;
  /** Whether `undefined` would throw there. */
  readonly dereferences: boolean;
}

/** Matched by name, so a local variable of the same name counts: see `isShadowed`. */
export const allUsesIn = perNode((file: ts.SourceFile): readonly ImportUse[] => {
  const uses: ImportUse[] = [];
  const { bindings } = linksOf(file);
  walk(file, (node) => {
    if (ts.isIdentifier(node)) collectUse(node, bindings, uses);
    else return bindings.size > 0 && !isErased(node);
  });
  return uses;
});

export function collectUse(variable: ts.Identifier, bindings: ReadonlyMap<string, Binding>, uses: ImportUse[]): void {
  const binding = bindings.get(variable.text);
  if (binding && isVariableRead(variable)) uses.push({ binding, variable });
}

function isVariableRead(node: ts.Identifier): boolean {
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node; tagName?: ts.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (parent.tagName === node) return !/^[a-z]/.test(node.text);
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

export function isShadowed({ binding, variable }: ImportUse, checker: Checker): boolean {
  const symbol = checker.resolveName(variable.text, variable, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  return !symbol?.declarations?.includes(binding.local.parent as ts.Declaration);
}

export function exportsReadBy({ binding, variable }: ImportUse): ExportRead[] {
  return binding.imported === WHOLE_MODULE
    ? membersReadFrom(variable)
    : [{ name: binding.imported, node: variable, dereferences: isDereferenced(variable) }];
}

/** `object.a`, and `const { a } = object`. */
export function membersReadFrom(object: ts.Node): ExportRead[] {
  const access = accessOn(object);
  if (access) {
    const name = writtenName(access);
    return name && !assignmentTo(access) ? [{ name, node: access, dereferences: isDereferenced(access) }] : [];
  }
  const { parent } = outermost(object);
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [];
  return destructuredNames(parent.name).map(({ name, element }) => ({ name, node: element, dereferences: false }));
}

function isDereferenced(value: ts.Node): boolean {
  const outer = outermost(value);
  const { parent } = outer;
  if (ts.isCallExpression(parent) || ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
    return parent.expression === outer && !parent.questionDotToken;
  }
  if (ts.isNewExpression(parent) || ts.isForOfStatement(parent)) return parent.expression === outer;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === outer;
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  if (ts.isBinaryExpression(parent)) {
    return parent.right === outer && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  }
  return ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent);
}
