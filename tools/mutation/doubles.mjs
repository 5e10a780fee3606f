import ts from 'typescript';
import { Originals } from './originals.mjs';
import { isMethod } from './production.mjs';
import * as words from './stub-words.mjs';
import { accessedName, calledName, descendants, isAssignment, isFunction, resultsOf, unwrapped } from './syntax.mjs';
import { Variables } from './variables.mjs';

const DEEPEST_RESULT = 6;

function isExported(declaration) {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.ExportDefault) === ts.ModifierFlags.Export;
}

/**
 * The places in one test file that a mutation could leave stale. Each is `{ kind, form, node, target, route }`: the
 * kind of mutation, the way the double is written, its text, the production declaration or file that it imitates, and
 * the declarations that lead there.
 */
export function doublesIn(file, production) {
  return new DoubleFinder(file, production).found;
}

class DoubleFinder {
  found = [];

  constructor(file, production) {
    this.production = production;
    this.variables = new Variables(file);
    this.originals = new Originals(production, file, this.variables);
    for (const call of descendants(file, ts.isCallExpression)) this.#readCall(call);
    for (const literal of descendants(file, ts.isObjectLiteralExpression))
      this.#readMembers(literal, literal.properties);
    for (const fake of descendants(file, ts.isClassLike)) this.#readMembers(fake, fake.members);
    for (const { left, right } of descendants(file, isAssignment)) {
      this.originals.route = [];
      if (accessedName(left) && this.#isStub(right))
        this.#addName('assigned stub', accessedName(left), this.originals.function(left));
    }
  }

  #add(kind, form, node, target, fields = []) {
    if (target && this.production.owns(target))
      this.found.push({ kind, form, node, target, route: [...this.originals.route, ...fields] });
  }

  #addName(form, node, original) {
    const target = original?.valueDeclaration;
    // An alias on the way keeps its name when the declaration is renamed.
    if (!target || target.name?.text !== node.text) return;
    if (isExported(target)) this.#add('export', form, node, target);
    else if (isMethod(target)) this.#add('method', form, node, target);
  }

  #isStub(value) {
    const stub = words.stubIn(value);
    const sources = ts.isIdentifier(stub) ? this.variables.valuesOf(stub).map(words.stubIn) : [stub];
    return sources.some((each) => isFunction(each) || words.MAKES_STUB.test(calledName(each)));
  }

  #readMembers(holder, members) {
    for (const member of members.filter(({ name }) => name?.text !== undefined)) {
      const value = ts.isShorthandPropertyAssignment(member) ? member.name : (member.initializer ?? member);
      const isInFactory = ts.findAncestor(holder, words.isModuleMock) !== undefined;
      if (!isInFactory && !this.#isStub(value)) continue;
      this.originals.route = [];
      const original = this.originals.member(holder, member.name.text);
      const isKey = original?.valueDeclaration && isExported(original.valueDeclaration);
      this.#addName(
        isKey ? 'factory key' : ts.isClassLike(holder) ? 'class member' : 'literal member',
        member.name,
        original,
      );
      if (isFunction(unwrapped(value))) this.#readImplementation(unwrapped(value), original);
    }
  }

  #readCall(call) {
    this.originals.route = [];
    const name = calledName(call);
    if (words.isModuleMock(call)) {
      const [path] = call.arguments[0] ? descendants(call.arguments[0], ts.isStringLiteralLike) : [];
      if (path) this.#add('move', 'mock path', path, this.production.fileNamedBy(path));
    } else if (words.isMemberStub(call)) {
      this.#addName('spy', call.arguments[1], this.originals.function(call));
    } else if (name === 'createSpyObj') {
      const list = call.arguments.find((each) => !ts.isStringLiteralLike(each));
      const names = list?.elements ?? list?.properties?.flatMap((each) => each.name ?? []) ?? [];
      for (const each of names) this.#addName('spy object', each, this.originals.member(call, each.text ?? ''));
    } else if (words.isStubVerb(call) || name === 'fn') {
      this.#readVerb(call, name);
    }
  }

  #readVerb(call, verb) {
    const original = this.originals.function(call);
    if (!original) return;
    const stub = words.stubIn(call);
    if (accessedName(stub)) this.#addName('stubbed or asserted member', accessedName(stub), original);
    else if (ts.isIdentifier(stub) && ts.isImportSpecifier(this.variables.declarationOf(stub) ?? stub))
      this.#addName('stubbed or asserted import', stub, original);

    const [first] = call.arguments;
    if (words.GIVES_RESULT.test(verb) && first) this.#readResult(first, original);
    if (words.GIVES_IMPLEMENTATION.test(verb) && first && isFunction(first)) this.#readImplementation(first, original);
    if (words.EXPECTS_ARGUMENTS.test(verb) && !call.arguments.some(ts.isSpreadElement)) {
      const leading = verb.includes('Nth') || words.isSinonAssertion(call) ? 1 : 0;
      this.#readArity('expectation', call, call.arguments.length - leading, original);
    }
  }

  #readImplementation(implementation, original) {
    if (!original) return;
    const parameters = implementation.parameters.filter(
      ({ name, dotDotDotToken }) => !dotDotDotToken && name.getText() !== 'this',
    );
    this.#readArity('implementation', implementation, parameters.length, original);
    for (const result of resultsOf(implementation)) this.#readResult(result, original);
  }

  /** Only a double that uses the last parameter goes stale when that is dropped. */
  #readArity(form, node, count, original) {
    const [signature, overload] = this.production.typeOf(original).getCallSignatures();
    const declaration = original.valueDeclaration;
    const declared = signature?.declaration;
    if (overload || !declared || (declared !== declaration && declared.parent !== declaration)) return;
    if (count > 0 && count === declared.parameters.length && !ts.hasRestParameter(declared))
      this.#add('parameter', form, node, declaration);
  }

  #readResult(value, original) {
    const type = this.production.typeOf(original);
    if (type.getCallSignatures().length > 0) this.#readFields(value, this.production.resultOf(type), 'result', 0, []);
  }

  #readFields(value, type, form, depth, outerFields) {
    if (!type || depth > DEEPEST_RESULT) return;
    const { checker } = this.production;
    const node = unwrapped(value);
    const read = (inner, innerType, innerForm = form) =>
      this.#readFields(inner, innerType, innerForm, depth + 1, outerFields);
    if (/^(?:of|resolve)$/.test(calledName(node)) && node.arguments[0]) read(node.arguments[0], type);
    if (ts.isIdentifier(node))
      for (const each of this.variables.valuesOf(node)) read(each, type, 'result in a variable');
    if (ts.isArrayLiteralExpression(node)) for (const each of node.elements) read(each, type.getNumberIndexType());
    if (!ts.isObjectLiteralExpression(node) || type.getStringIndexType()) return;
    for (const { name, initializer } of node.properties.filter((each) => each.name?.text !== undefined)) {
      const field = checker.getPropertyOfType(type, name.text);
      // A field that each side of a union declares would outlive the renaming of one.
      if (field?.declarations?.length !== 1) continue;
      const fieldType = this.production.typeOf(field);
      if (fieldType.getCallSignatures().length > 0) continue;
      this.#add('field', form, name, field.declarations[0], outerFields);
      if (initializer)
        this.#readFields(initializer, fieldType, form, depth + 1, [...outerFields, ...field.declarations]);
    }
  }
}
