import ts from 'typescript';
import { groupBy } from '../tables.mjs';
import { moduleSpecifiersIn } from './syntax.mjs';

const isOwner = (node) => (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) && node.name;
export const isMethod = (node) => ts.isMethodDeclaration(node) || ts.isMethodSignature(node);

/** The production code before any mutation. Its checker never sees a test. */
export class Production {
  #imports = new Map();

  constructor(project, fileNames) {
    this.project = project;
    this.program = project.load(fileNames);
    this.checker = this.program.getTypeChecker();
    this.fileNames = new Set(fileNames);
    this.files = fileNames.flatMap((name) => this.program.getSourceFile(name) ?? []);
    this.resolutions = ts.createModuleResolutionCache('/', (name) => name, project.options);
    const owners = this.files.flatMap((file) => file.statements.filter(isOwner));
    this.ownersByName = groupBy(owners, ({ name }) => name.text.toLowerCase());
    const methods = owners.flatMap(({ members }) => members.filter(isMethod));
    this.methodsByName = groupBy(methods, ({ name }) => name.getText());
  }

  owns(node) {
    return this.fileNames.has(node.getSourceFile().fileName);
  }

  /** The production file that a string names, if any. */
  fileNamedBy(specifier) {
    const from = specifier.getSourceFile().fileName;
    const { resolvedModule } = ts.resolveModuleName(
      specifier.text,
      from,
      this.project.options,
      ts.sys,
      this.resolutions,
    );
    const name = resolvedModule?.resolvedFileName;
    return this.fileNames.has(name) ? this.program.getSourceFile(name) : undefined;
  }

  /** The type whose properties are a module's exports. */
  moduleType(specifier) {
    const file = this.fileNamedBy(specifier);
    const symbol = file && this.checker.getSymbolAtLocation(file);
    return symbol && this.checker.getTypeOfSymbol(symbol);
  }

  importsOf(file) {
    if (!this.#imports.has(file)) {
      const specifiers = moduleSpecifiersIn(file);
      this.#imports.set(
        file,
        specifiers.flatMap((each) => this.fileNamedBy(each) ?? []),
      );
    }
    return this.#imports.get(file);
  }

  /** What a test imports, and what those files import. */
  filesNear(test) {
    return new Set(this.importsOf(test).flatMap((file) => [file, ...this.importsOf(file)]));
  }

  resolved(symbol) {
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  typeOf(symbol) {
    return this.checker.getNonNullableType(this.checker.getTypeOfSymbol(symbol));
  }

  /** What a call or `new` gives, beneath a promise or an observable. */
  resultOf(type) {
    const [signature, overload] = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    if (!signature || overload) return undefined;
    const result = this.checker.getNonNullableType(signature.getReturnType());
    const isWrapped = /^(?:Promise|Observable)$/.test(result.getSymbol()?.name ?? '');
    const [inner = result] = isWrapped ? this.checker.getTypeArguments(result) : [];
    return this.checker.getNonNullableType(inner);
  }
}
