import ts from 'typescript';
import { groupBy } from '../tables.mjs';
import { descendants, isAssignment } from './syntax.mjs';

const DECLARATIONS = [
  ts.isVariableDeclaration,
  ts.isParameter,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isImportSpecifier,
  ts.isImportClause,
  ts.isNamespaceImport,
];

const declares = (name) => name.parent.name === name && DECLARATIONS.some((is) => is(name.parent));
const isLabel = (name) => name.parent.name === name && !ts.isShorthandPropertyAssignment(name.parent);
const isScope = (node) => ts.isBlock(node) || ts.isSourceFile(node) || ts.isFunctionLike(node);

/** The variables of one test file, by its text alone. */
export class Variables {
  constructor(file) {
    this.identifiers = groupBy(descendants(file, ts.isIdentifier), ({ text }) => text);
    this.scopes = new Map();
    for (const name of [...this.identifiers.values()].flat().filter(declares)) {
      const scope = ts.findAncestor(name.parent.parent, isScope);
      this.scopes.set(scope, (this.scopes.get(scope) ?? new Map()).set(name.text, name.parent));
    }
  }

  declarationOf(identifier) {
    const scope = ts.findAncestor(identifier, (node) => this.scopes.get(node)?.has(identifier.text) ?? false);
    return this.scopes.get(scope)?.get(identifier.text);
  }

  usesOf(identifier) {
    const declaration = this.declarationOf(identifier);
    if (!declaration) return [];
    return this.identifiers
      .get(identifier.text)
      .filter((each) => !isLabel(each) && this.declarationOf(each) === declaration);
  }

  /** Everything that is ever put in the variable. */
  valuesOf(identifier) {
    const assigned = this.usesOf(identifier).filter((use) => isAssignment(use.parent) && use.parent.left === use);
    return [this.declarationOf(identifier)?.initializer ?? [], assigned.map(({ parent }) => parent.right)].flat();
  }
}
