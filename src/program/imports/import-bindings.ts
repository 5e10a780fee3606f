import ts from '#typescript';
import { isAccess, unwrap, writtenName } from '../../syntax/expressions';
import { perNode } from '../../syntax/memo';

/** Stands for a whole module where an export's name is expected. */
export const WHOLE_MODULE = '*';

/** One statement's request for a module. */
export interface Request {
  readonly specifier: ts.StringLiteralLike;
  readonly form: 'import' | 'reexport' | 'require';
  /** Whether it loads the module even if none of its names is used, as `import './a'` does. */
  readonly unconditional: boolean;
}

/** A name that a file takes from another module. */
export interface Binding {
  readonly request: Request;
  readonly imported: string;
  /** The name in this file: a variable's, or for `export { a as b } from` the exported one. */
  readonly local: ts.ModuleExportName;
}

export interface ModuleLinks {
  readonly requests: readonly Request[];
  /** By variable name. */
  readonly bindings: ReadonlyMap<string, Binding>;
  /** The bindings that the file passes on, by the name that it exports them under. */
  readonly reexports: ReadonlyMap<string, Binding>;
  readonly stars: readonly Request[];
}

/** What a file's top-level statements take from other modules, leaving out what is marked as a type. */
export const linksOf = perNode((file: ts.SourceFile): ModuleLinks => new LinkReader(file));

export function requiredSpecifier(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== 'require') return;
  const [specifier] = node.arguments;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** The properties that a pattern reads and that have no default value. */
export function destructuredNames(pattern: ts.ObjectBindingPattern): { name: string; element: ts.BindingElement }[] {
  return pattern.elements.flatMap((element) => {
    const key = element.propertyName ?? element.name;
    const isPlain = !element.dotDotDotToken && !element.initializer;
    return isPlain && (ts.isIdentifier(key) || ts.isStringLiteral(key)) ? [{ name: key.text, element }] : [];
  });
}

class LinkReader implements ModuleLinks {
  readonly requests: Request[] = [];
  readonly bindings = new Map<string, Binding>();
  readonly reexports = new Map<string, Binding>();
  readonly stars: Request[] = [];

  constructor(file: ts.SourceFile) {
    for (const statement of file.statements) {
      if (ts.isImportDeclaration(statement)) this.readImport(statement);
      else if (ts.isImportEqualsDeclaration(statement)) this.readImportEquals(statement);
      else if (ts.isExpressionStatement(statement)) this.readRequire(statement.expression);
      else if (ts.isVariableStatement(statement)) {
        for (const { initializer, name } of statement.declarationList.declarations) {
          if (initializer) this.readRequire(initializer, name);
        }
      }
    }
    for (const statement of file.statements) if (ts.isExportDeclaration(statement)) this.readExport(statement);
  }

  private request(specifier: ts.StringLiteralLike, form: Request['form'], unconditional: boolean): Request {
    const request = { specifier, form, unconditional };
    this.requests.push(request);
    return request;
  }

  private bind(request: Request, imported: string, local: ts.BindingName): void {
    if (ts.isIdentifier(local)) this.bindings.set(local.text, { request, imported, local });
  }

  private readImport({ moduleSpecifier, importClause }: ts.ImportDeclaration): void {
    if (!ts.isStringLiteral(moduleSpecifier) || importClause?.isTypeOnly) return;
    const request = this.request(moduleSpecifier, 'import', !importClause);
    const { name, namedBindings } = importClause ?? {};
    if (name) this.bind(request, 'default', name);
    if (!namedBindings) return;
    if (ts.isNamespaceImport(namedBindings)) return this.bind(request, WHOLE_MODULE, namedBindings.name);
    for (const element of namedBindings.elements) {
      if (!element.isTypeOnly) this.bind(request, (element.propertyName ?? element.name).text, element.name);
    }
  }

  private readImportEquals({ moduleReference, isTypeOnly, name }: ts.ImportEqualsDeclaration): void {
    if (isTypeOnly || !ts.isExternalModuleReference(moduleReference)) return;
    const { expression } = moduleReference;
    if (ts.isStringLiteral(expression)) this.bind(this.request(expression, 'require', false), WHOLE_MODULE, name);
  }

  private readRequire(expression: ts.Expression, name?: ts.BindingName): void {
    const value = unwrap(expression);
    const specifier = requiredSpecifier(isAccess(value) ? unwrap(value.expression) : value);
    if (!specifier) return;
    const request = this.request(specifier, 'require', true);
    const imported = isAccess(value) ? writtenName(value) : WHOLE_MODULE;
    if (!name || !imported) return;
    if (imported !== WHOLE_MODULE || !ts.isObjectBindingPattern(name)) return this.bind(request, imported, name);
    for (const each of destructuredNames(name)) this.bind(request, each.name, each.element.name);
  }

  private readExport({ moduleSpecifier, exportClause, isTypeOnly }: ts.ExportDeclaration): void {
    if (isTypeOnly) return;
    const named = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : undefined;
    const from = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier : undefined;
    const request = from && this.request(from, 'reexport', !named);
    if (request && !exportClause) this.stars.push(request);
    for (const { name, propertyName = name, isTypeOnly } of named ?? []) {
      const binding = request
        ? { request, imported: propertyName.text, local: name }
        : this.bindings.get(propertyName.text);
      if (binding && !isTypeOnly) this.reexports.set(name.text, binding);
    }
  }
}
