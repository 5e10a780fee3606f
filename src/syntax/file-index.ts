import ts from '#typescript';
import { isAccess, isAssignment, isCast, nameNodeOf, unwrap, walk, writtenName, type Access } from './expressions';
import { isFunctionNode } from './functions';
import { isOneOf } from './kinds';
import { perNode } from './memo';

const { SyntaxKind: Kind } = ts;

export type Word = ts.Identifier | ts.StringLiteralLike;

/** What one walk learns of a file, without types. */
export interface FileIndex {
  /** Every identifier and string, by its text. */
  names: ReadonlyMap<string, readonly Word[]>;
  /** `name = …`, by that name. */
  variableWrites: ReadonlyMap<string, readonly ts.BinaryExpression[]>;
  /** `x.name = …`, by that name. */
  memberWrites: ReadonlyMap<string, readonly ts.BinaryExpression[]>;
  /** The nodes at which a value may meet a type, by top-level statement. */
  sites: ReadonlyMap<ts.Node, readonly ts.Node[]>;
  accesses: readonly Access[];
  bindings: readonly ts.BindingElement[];
}

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

const isAlwaysSite: (node: ts.Node) => boolean = isOneOf(
  Kind.CallExpression,
  Kind.NewExpression,
  Kind.SatisfiesExpression,
  Kind.JsxAttribute,
  Kind.JsxSpreadAttribute,
  Kind.HeritageClause,
);
const isWord = isOneOf<Word>(Kind.Identifier, Kind.StringLiteral, Kind.NoSubstitutionTemplateLiteral);
export const isVariable = isOneOf<ts.VariableDeclaration | ts.PropertyDeclaration | ts.ParameterDeclaration>(
  Kind.VariableDeclaration,
  Kind.PropertyDeclaration,
  Kind.Parameter,
);

function isSite(node: ts.Node): boolean {
  if (isAlwaysSite(node)) return true;
  if (ts.isPropertyAssignment(node)) return ts.isIdentifier(node.name) && node.name.text === 'provide';
  if (isVariable(node)) return Boolean(node.type && node.initializer);
  return isCast(node) || isAssignment(node) || (isFunctionNode(node) && node.type !== undefined);
}

function build(file: ts.SourceFile): FileIndex {
  const names = new Map<string, Word[]>();
  const variableWrites = new Map<string, ts.BinaryExpression[]>();
  const memberWrites = new Map<string, ts.BinaryExpression[]>();
  const sites = new Map<ts.Node, ts.Node[]>();
  const accesses: Access[] = [];
  const bindings: ts.BindingElement[] = [];

  for (const statement of file.statements) {
    walk(statement, (node) => {
      if (isWord(node)) return append(names, node.text, node);
      if (isAccess(node)) return void accesses.push(node);
      if (ts.isBindingElement(node)) return void bindings.push(node);
      if (isSite(node)) append(sites, statement, node);
      if (!isAssignment(node)) return;
      const target = unwrap(node.left);
      if (isAccess(target)) append(memberWrites, writtenName(target) ?? nameNodeOf(target).getText(), node);
      else for (const name of assignedNames(target)) append(variableWrites, name.text, node);
    });
  }
  return { names, variableWrites, memberWrites, sites, accesses, bindings };
}

/** The variables that an assignment's target names, also inside `({ a, b: c } = …)`. */
export function assignedNames(target: ts.Expression): ts.Identifier[] {
  if (ts.isIdentifier(target)) return [target];
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(assignedNames);
  if (!ts.isObjectLiteralExpression(target)) return [];
  return target.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return [property.name];
    return ts.isPropertyAssignment(property) ? assignedNames(property.initializer) : [];
  });
}

const indexes = new WeakMap<ts.SourceFile, FileIndex>();

export function indexOf(file: ts.SourceFile): FileIndex {
  let index = indexes.get(file);
  if (!index) indexes.set(file, (index = build(file)));
  return index;
}

const hasEscapes = perNode((file: ts.SourceFile): boolean => file.text.includes('\\'));

/** False only if no word of the file can contain the text, which spares a walk. An escape could spell anything. */
export function mayHold(file: ts.SourceFile, text: string): boolean {
  return hasEscapes(file) || file.text.includes(text);
}

/** Where a name is written in a file. */
export function occurrences(file: ts.SourceFile, name: string): readonly Word[] {
  return indexes.has(file) || mayHold(file, name) ? (indexOf(file).names.get(name) ?? []) : [];
}
