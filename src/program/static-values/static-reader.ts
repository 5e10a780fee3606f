import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from '#typescript';
import { hasModifier } from '../../syntax/functions';
import type { DiskSnapshot } from '../disk-snapshot';
import { absolutePath, directoriesUpFrom, isInNodeModules, isRelativeSpecifier } from '../file-paths';
import { evaluate } from './expressions';
import { globalsAt, nodeModulesAt, ofStrings } from './globals';
import { Scope, type Reading } from './scope';
import { executeAll, functionOf } from './statements';
import { Callable, fieldOf, fromJson, Table, tableOf, UNKNOWN, Unknown, type Static } from './values';

const MOST_STEPS = 20_000;
const DEEPEST_NESTING = 150;
const ENDINGS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs', '.json'];
const RESOLUTION = { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };

/** Works out what a configuration file exports without running it. Whatever it cannot follow is `Unknown`. */
export class StaticReader implements Reading {
  doubts = 0;
  /** The files that another one has loaded. */
  readonly imported = new Set<string>();
  readonly functionOf = functionOf;
  private steps = 0;
  private depth = 0;
  private readonly files = new Map<string, Static>();
  private readonly esModules = new Set<Static>();
  private readonly globals = new Scope(this);
  private readonly packages: ReadonlyMap<string, Static>;

  /** `packages` describes the packages whose functions are understood. */
  constructor(
    private readonly disk: DiskSnapshot,
    cwd: string,
    packages: Readonly<Record<string, Static>>,
  ) {
    for (const [name, value] of Object.entries(globalsAt(cwd))) this.globals.declare(name, value);
    this.packages = new Map(Object.entries({ ...nodeModulesAt(cwd, disk.readConfig), ...packages }));
  }

  /** A file's default export, or the result of that for `given` if it is a function. */
  configIn(fileName: string, given?: Static): Static {
    return this.called(this.defaultOf(this.exportsOf(fileName)), given);
  }

  called(value: Static, given?: Static): Static {
    const result = value instanceof Callable ? value.call(given) : value;
    // Code that was skipped may have changed anything.
    return this.steps > MOST_STEPS ? UNKNOWN : result;
  }

  evaluate(node: ts.Expression, scope: Scope): Static {
    if (++this.steps > MOST_STEPS || this.depth > DEEPEST_NESTING) return UNKNOWN;
    this.depth += 1;
    try {
      return evaluate(node, scope);
    } catch {
      // Such as a string method that is given what it refuses.
      return UNKNOWN;
    } finally {
      this.depth -= 1;
    }
  }

  private load(specifier: string, importer: string): Static {
    const name = specifier.replace(/^node:/, '');
    if (name === 'module') return tableOf({ createRequire: new Callable(() => this.requireIn(importer)) }, true);
    if (this.packages.has(name)) return this.packages.get(name);
    const fileName = this.locate(specifier, importer);
    // An installed package is a library to know by name; a workspace's own may be a shared configuration.
    if (!fileName || isInNodeModules(fileName)) return new Unknown([], specifier);
    this.imported.add(fileName);
    return this.exportsOf(fileName);
  }

  /** The file with the code of a module. */
  locate(specifier: string, importer: string): string | undefined {
    const isPath = isRelativeSpecifier(specifier) || path.isAbsolute(specifier);
    const folder = path.dirname(importer);
    const stems = isPath ? [folder] : [...directoriesUpFrom(folder)].map((each) => `${each}/node_modules`);
    for (const stem of stems.filter(this.disk.directoryExists).map((each) => absolutePath(each, specifier))) {
      const found = ['', ...ENDINGS].map((ending) => stem + ending).find(this.disk.fileExists);
      if (found) return absolutePath(this.disk.realpath(found));
      if (!isPath && this.disk.directoryExists(stem) && isInNodeModules(this.disk.realpath(stem))) return undefined;
    }
    const found = ts.resolveModuleName(specifier, importer, RESOLUTION, this.disk).resolvedModule;
    return found && !found.extension.startsWith('.d.') ? found.resolvedFileName : undefined;
  }

  private defaultOf(exports: Static): Static {
    const isEsModule = this.esModules.has(exports) || fieldOf(exports, '__esModule') === true;
    return isEsModule ? fieldOf(exports, 'default') : exports;
  }

  private requireIn(fileName: string): Callable {
    const resolve = ofStrings((name) => this.locate(name, fileName) ?? new Unknown([], name, [name]));
    const { call } = ofStrings((name) => this.load(name, fileName));
    return new Callable(call, tableOf({ resolve }, true));
  }

  private exportsOf(fileName: string): Static {
    if (!this.files.has(fileName)) {
      this.files.set(fileName, UNKNOWN);
      const { doubts } = this;
      this.doubts = 0;
      try {
        this.files.set(fileName, this.read(fileName));
      } catch {
        // Nested too deeply to parse or follow: it stays unknown.
      }
      this.doubts = doubts;
    }
    return this.files.get(fileName);
  }

  private read(fileName: string): Static {
    const text = this.disk.readConfig(fileName);
    if (text === undefined) return UNKNOWN;
    if (!/\.[cm]?[jt]s$/.test(fileName)) {
      const { config, error } = ts.parseConfigFileTextToJson(fileName, `{"value":${text}\n}`);
      return error ? UNKNOWN : fieldOf(fromJson(config), 'value');
    }
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
    if ((file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length) return UNKNOWN;
    const module = tableOf({ exports: new Table() });
    const scope = this.scopeOf(file, module);
    executeAll(file.statements, scope, []);
    const exported = new Table();
    for (const statement of file.statements) {
      if (ts.isExportAssignment(statement) && statement.isExportEquals) return scope.evaluate(statement.expression);
      this.collectExports(statement, scope, exported);
    }
    if (exported.fields.size === 0 && !exported.open) return module.fields.get('exports');
    this.esModules.add(exported);
    return exported;
  }

  private scopeOf({ fileName, statements }: ts.SourceFile, module: Table): Scope {
    const scope = this.globals.inner();
    const dirname = path.dirname(fileName);
    const require = this.requireIn(fileName);
    const meta = tableOf({ dirname, filename: fileName, url: pathToFileURL(fileName).href }, true);
    const exports = module.fields.get('exports');
    const given = { __dirname: dirname, __filename: fileName, module, exports, require, 'import.meta': meta };
    for (const [name, value] of Object.entries(given)) scope.declare(name, value);
    scope.declare('import', new Callable((name) => this.namespaceOf(require.call(name))));
    for (const { importClause, moduleSpecifier } of statements.filter(ts.isImportDeclaration)) {
      let loaded: Static;
      const load = (): Static => (loaded ??= require.call(scope.evaluate(moduleSpecifier)));
      const { name, namedBindings: named } = importClause ?? {};
      if (name) scope.declareLazily(name.text, () => this.defaultOf(load()));
      if (named && ts.isNamespaceImport(named)) scope.declareLazily(named.name.text, load);
      for (const each of named && ts.isNamedImports(named) ? named.elements : [])
        scope.declareLazily(each.name.text, () => this.memberOf(load(), (each.propertyName ?? each.name).text));
    }
    return scope;
  }

  private memberOf(exports: Static, name: string): Static {
    return name === 'default' ? this.defaultOf(exports) : fieldOf(exports, name);
  }

  private namespaceOf(exports: Static): Static {
    if (exports instanceof Unknown) return exports;
    return new Table().spread(exports).spread(tableOf({ default: this.defaultOf(exports) }));
  }

  private collectExports(statement: ts.Statement, scope: Scope, exported: Table): void {
    const { fields } = exported;
    if (ts.isExportAssignment(statement)) fields.set('default', scope.evaluate(statement.expression));
    else if (ts.isExportDeclaration(statement) && !statement.isTypeOnly) {
      const { moduleSpecifier, exportClause } = statement;
      const from = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
      const source = from === undefined ? undefined : this.load(from, statement.getSourceFile().fileName);
      if (!exportClause) exported.spread(source);
      else if (ts.isNamespaceExport(exportClause)) fields.set(exportClause.name.text, source);
      else
        for (const { name, propertyName = name } of exportClause.elements)
          fields.set(name.text, source ? this.memberOf(source, propertyName.text) : scope.get(propertyName.text));
    } else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
      if (ts.isFunctionDeclaration(statement)) {
        const name = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? undefined : statement.name?.text;
        fields.set(name ?? 'default', functionOf(statement, scope));
      }
      for (const { name } of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
        if (ts.isIdentifier(name)) fields.set(name.text, scope.get(name.text));
        else exported.open = true;
      }
    }
  }
}
