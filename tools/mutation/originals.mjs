import ts from 'typescript';
import { isSuite } from '../checkout/test-names.mjs';
import {
  chainAround,
  GIVES_IMPLEMENTATION,
  GIVES_RESULT,
  isMemberStub,
  isModuleMock,
  MAKES_STUB,
  stubIn,
} from './stub-words.mjs';
import { accessedName, calledName, descendants, isAssignment, isCast, isWrapper, withWrappers } from './syntax.mjs';

/** The text names an original outside the production code, which rules out any guess. */
const FOREIGN = Symbol('foreign');
const DECORATION = /^(?:create|make|get)(?=[A-Z])|mock(?:ed)?|fake|stub|spy|instance$|_/gi;
const TYPE_WRAPPER = /Mock|Partial|Spy|Stub|^(?:Pick|Omit|Readonly)$/;
const TAKES_CLASS = /^(?:get|inject|resolve|createStubInstance)$/;

function firstOf(items, find) {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/**
 * Reads from a test's text what each double stands for. The clues, best first: a type or class written beside the
 * double; a name such as `mockMailer` where `Mailer` is imported nearby; a method name that only one class has.
 */
export class Originals {
  #visiting = new Set();
  /** The members passed on the way to an answer. The caller empties it. */
  route = [];

  constructor(production, file, variables) {
    Object.assign(this, { production, variables, checker: production.checker });
    this.near = production.filesNear(file);
    this.isHelper = !isSuite(file.fileName);
  }

  /** The production symbol for a member of the object, class or module that `holder` is or imitates. */
  member(holder, name) {
    const member = this.#memberOf(holder, name);
    this.route.push(...(member?.declarations ?? []));
    return member;
  }

  #memberOf(holder, name) {
    const type = this.#typeOf(holder);
    if (type)
      return type === FOREIGN ? undefined : this.production.resolved(this.checker.getPropertyOfType(type, name));
    const [method, namesake] = this.production.methodsByName.get(name) ?? [];
    const isTelling = method && !namesake && /[a-z][A-Z]/.test(name) && this.near.has(method.getSourceFile());
    return isTelling ? this.checker.getSymbolAtLocation(method.name) : undefined;
  }

  /** The production symbol for the function that a stub, or a chain of calls on one, replaces. */
  function(expression) {
    const stub = stubIn(expression);
    return this.#once(stub, () => {
      if (isMemberStub(stub)) return this.member(stub.arguments[0], stub.arguments[1].text);
      if (accessedName(stub)) return this.member(stub.expression, accessedName(stub).text);
      if (!ts.isIdentifier(stub)) return this.#functionAt(chainAround(stub));
      return (
        this.#imported(stub) ??
        firstOf(this.variables.valuesOf(stub), (value) => this.function(value)) ??
        firstOf(this.variables.usesOf(stub), (use) => this.#functionAt(use))
      );
    });
  }

  #functionAt(value) {
    const { parent } = withWrappers(value);
    if (ts.isObjectLiteralElement(value)) return this.member(parent, value.name.text ?? '');
    if (ts.isObjectLiteralElement(parent) && parent.name) return this.member(parent.parent, parent.name.text ?? '');
    if (ts.isVariableDeclaration(parent)) return this.function(parent.name);
    return isAssignment(parent) && parent.left !== value ? this.function(parent.left) : undefined;
  }

  /** Variables may refer to each other in a circle. */
  #once(node, find) {
    const key = (ts.isIdentifier(node) && this.variables.declarationOf(node)) || node;
    if (this.#visiting.has(key)) return undefined;
    this.#visiting.add(key);
    const found = find();
    this.#visiting.delete(key);
    return found;
  }

  #importOf(identifier) {
    const declaration = this.variables.declarationOf(identifier);
    const specifier = declaration && ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
    if (!specifier) return undefined;
    const name = ts.isImportClause(declaration) ? 'default' : (declaration.propertyName ?? declaration.name).text;
    return { specifier, name: ts.isNamespaceImport(declaration) ? undefined : name };
  }

  #imported(identifier) {
    const { specifier, name } = this.#importOf(identifier) ?? {};
    const module = name && this.production.moduleType(specifier);
    return module && this.production.resolved(this.checker.tryGetMemberInModuleExports(name, module.symbol));
  }

  #instanceOf(name) {
    if (!ts.isIdentifier(name)) return FOREIGN;
    const symbol = this.#imported(name);
    if (symbol) return symbol.flags & ts.SymbolFlags.Type ? this.checker.getDeclaredTypeOfSymbol(symbol) : undefined;
    // A type of the test's own making says nothing of the original.
    return this.variables.declarationOf(name) && !this.#importOf(name) ? undefined : FOREIGN;
  }

  #written(type) {
    if (!type) return undefined;
    if (type.types) return firstOf(type.types, (each) => this.#written(each));
    if (!ts.isTypeReferenceNode(type)) return undefined;
    if (/^(?:ReturnType|Record)$/.test(type.typeName.getText())) return undefined;
    return TYPE_WRAPPER.test(type.typeName.getText())
      ? this.#written(type.typeArguments?.[0])
      : this.#instanceOf(type.typeName);
  }

  #named(name = '') {
    const owners = this.production.ownersByName.get(name.replace(DECORATION, '').toLowerCase()) ?? [];
    // A shared helper need not import what it imitates, so there the name must have several words.
    const isTelling = (owner) =>
      this.near.has(owner.getSourceFile()) || (this.isHelper && /[a-z][A-Z]/.test(owner.name.text));
    const [owner, namesake] = owners.filter(isTelling);
    return owner && !namesake ? this.checker.getTypeAtLocation(owner) : undefined;
  }

  #resultOf(symbol) {
    return symbol && this.production.resultOf(this.production.typeOf(symbol));
  }

  #typeOf(node) {
    if (isWrapper(node)) return this.#typeOf(node.expression) ?? this.#written(node.type);
    if (ts.isIdentifier(node)) return this.#once(node, () => this.#typeOfVariable(node));
    if (ts.isNewExpression(node)) return this.#instanceOf(node.expression);
    if (ts.isObjectLiteralExpression(node)) return this.#once(node, () => this.#typeAt(node));
    if (ts.isClassLike(node)) return this.#typeOfClass(node);
    if (ts.isCallExpression(node)) return this.#typeOfCall(node);
    const name = accessedName(node)?.text;
    if (name === undefined) return undefined;
    if (name === 'prototype') return this.#instanceOf(node.expression);
    if (this.#typeOf(node.expression) === FOREIGN) return FOREIGN;
    const member = this.member(node.expression, name);
    return member ? this.production.typeOf(member) : this.#named(name);
  }

  #typeOfClass(node) {
    const base = node.heritageClauses?.[0].types[0]?.expression;
    return base ? this.#instanceOf(base) : this.#named(node.name?.text);
  }

  #typeOfCall(call) {
    const name = calledName(call);
    const [first] = call.arguments;
    if (name === 'mocked' && first) return this.#typeOf(first);
    if (call.expression.kind === ts.SyntaxKind.ImportKeyword) return this.#moduleType(first);
    if (TAKES_CLASS.test(name) && first && ts.isIdentifier(first)) return this.#instanceOf(first);
    if (name === 'createSpyObj')
      return (
        this.#written(call.typeArguments?.[0]) ?? this.#once(call, () => this.#typeAt(call)) ?? this.#named(first?.text)
      );
    return this.#resultOf(this.function(call.expression));
  }

  #moduleType(specifier) {
    return (specifier && ts.isStringLiteralLike(specifier) && this.production.moduleType(specifier)) || FOREIGN;
  }

  #typeOfVariable(identifier) {
    const declaration = this.variables.declarationOf(identifier);
    if (!declaration) return FOREIGN;
    const imported = this.#importOf(identifier);
    if (imported) {
      if (!imported.name) return this.#moduleType(imported.specifier);
      const symbol = this.#imported(identifier);
      return symbol
        ? this.production.typeOf(symbol)
        : (/^mock/.test(identifier.text) && this.#named(identifier.text)) || FOREIGN;
    }
    return (
      this.#written(declaration.type) ??
      firstOf(this.variables.valuesOf(identifier), (value) => this.#typeOf(value)) ??
      firstOf(this.variables.usesOf(identifier), (use) => this.#typeBeside(use)) ??
      this.#named(identifier.text)
    );
  }

  /** The type in a cast around the value, or the token of the provider that it is given to. */
  #typeBeside(value) {
    const { parent } = value;
    if (isWrapper(parent)) return (isCast(parent) && this.#written(parent.type)) || this.#typeBeside(parent);
    if (!ts.isPropertyAssignment(parent) || !/^use(?:Value|Factory)$/.test(parent.name.getText())) return undefined;
    const token = parent.parent.properties.find(({ name }) => name?.getText() === 'provide')?.initializer;
    return token && this.#instanceOf(token);
  }

  /** What an object stands for, from where it is put. */
  #typeAt(value) {
    const { parent } = withWrappers(value);
    const written = this.#typeBeside(value);
    if (written) return written;
    if (ts.isVariableDeclaration(parent)) return this.#typeOf(parent.name);
    if (isAssignment(parent)) return this.#typeOf(parent.left);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
      return this.#typeReturnedBy(ts.findAncestor(parent, ts.isFunctionLike));
    if (GIVES_RESULT.test(calledName(parent))) return this.#typeGivenBy(parent);
    if (!ts.isPropertyAssignment(parent)) return undefined;
    if (this.#typeOf(parent.parent) === FOREIGN) return FOREIGN;
    const member = this.#functionAt(value);
    return member ? this.production.typeOf(member) : this.#named(parent.name.text);
  }

  #typeReturnedBy(factory) {
    const { parent } = withWrappers(factory);
    if (isModuleMock(parent)) return this.#moduleType(descendants(parent.arguments[0], ts.isStringLiteralLike)[0]);
    if (GIVES_IMPLEMENTATION.test(calledName(parent))) return this.#typeGivenBy(parent);
    return (
      this.#written(factory.type) ??
      this.#typeBeside(factory) ??
      (ts.isFunctionDeclaration(factory) ? undefined : this.#resultOf(this.#functionAt(factory))) ??
      this.#named((factory.name ?? parent.name)?.text)
    );
  }

  #typeGivenBy(call) {
    const stub = stubIn(call);
    const result = this.#resultOf(this.function(stub));
    if (result || !MAKES_STUB.test(calledName(stub))) return result;
    const { parent } = chainAround(stub);
    if (ts.isPropertyAssignment(parent) && this.#typeOf(parent.parent) === FOREIGN) return FOREIGN;
    return this.#typeBeside(chainAround(stub)) ?? this.#named(parent.name?.text);
  }
}
