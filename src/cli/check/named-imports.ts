import ts from '#typescript';
import { append, occurrences } from '../../syntax/file-index';
import { hasModifier } from '../../syntax/functions';
import { closure } from './closure';
import type { ImportGraph } from './import-graph';
import { unformatted } from './outline';
import type { Revision } from './revision';

/** An export that a file passes on from another module. */
interface Forward {
  readonly statement: ts.Statement;
  readonly specifier: string;
  readonly name: string;
}

/** The names that a file takes and gives, types included. */
class Interchange {
  /** By specifier, where the file takes nothing but names. Those that it only passes on are left out. */
  readonly taken = new Map<string, string[]>();
  readonly forwards = new Map<string, Forward>();
  readonly stars: Omit<Forward, 'name'>[] = [];
  readonly declared = new Set<string>();

  constructor(readonly file: ts.SourceFile) {
    const statements = new Map<string, number>();
    for (const statement of file.statements) {
      const specifier = this.read(statement);
      if (specifier !== undefined) statements.set(specifier, (statements.get(specifier) ?? 0) + 1);
    }
    // Any other mention of the path, as in `import()` or `import * as`, may take anything.
    for (const [specifier, count] of statements) {
      const mentions = ["'", '"', '`'].reduce(
        (sum, quote) => sum + file.text.split(quote + specifier + quote).length - 1,
        0,
      );
      if (mentions !== count) this.taken.delete(specifier);
    }
  }

  /** Gives the statement's specifier, if it has one and is understood. */
  private read(statement: ts.Statement): string | undefined {
    const isLink = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    const from = isLink ? statement.moduleSpecifier : undefined;
    if (!isLink || !from || !ts.isStringLiteral(from)) return void this.declare(statement);
    const specifier = from.text;
    const names = this.taken.get(specifier) ?? [];
    if (ts.isImportDeclaration(statement)) {
      const { name, namedBindings } = statement.importClause ?? {};
      if (!statement.importClause || (namedBindings && !ts.isNamedImports(namedBindings))) return undefined;
      const bindings = [
        ...(name ? [{ local: name.text, imported: 'default' }] : []),
        ...(namedBindings?.elements ?? []).map((each) => ({
          local: each.name.text,
          imported: (each.propertyName ?? each.name).text,
        })),
      ];
      for (const { local, imported } of bindings) {
        const uses = occurrences(this.file, local).map(({ parent }) => parent);
        const passedOn = uses
          .filter(ts.isExportSpecifier)
          .filter((each) => !each.parent.parent.moduleSpecifier && (each.propertyName ?? each.name).text === local);
        for (const each of passedOn) this.forwards.set(each.name.text, { statement, specifier, name: imported });
        if (passedOn.length === 0 || uses.length > passedOn.length + 1) names.push(imported);
      }
    } else if (!statement.exportClause) this.stars.push({ statement, specifier });
    else if (ts.isNamespaceExport(statement.exportClause))
      return void this.declared.add(statement.exportClause.name.text);
    else {
      for (const { name, propertyName = name } of statement.exportClause.elements)
        this.forwards.set(name.text, { statement, specifier, name: propertyName.text });
    }
    this.taken.set(specifier, names);
    return specifier;
  }

  private declare(statement: ts.Statement): void {
    let declarations: readonly ts.Node[] = hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? [statement] : [];
    if (ts.isVariableStatement(statement) && declarations.length > 0)
      declarations = statement.declarationList.declarations;
    if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause))
      declarations = statement.exportClause.elements;
    if (ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword))
      this.declared.add('default');
    else for (const { name } of declarations as ts.NamedDeclaration[]) if (name) this.declared.add(name.getText());
  }
}

/** Follows imports by name, so that a file depends on the home of what it takes from a barrel, and not on all the barrel's files. */
export class NamedImports {
  /** The files that have changed, or that take something from one which is affected. */
  readonly affected: ReadonlySet<string>;
  /** Those, and the files that only load one of them. */
  readonly loading: ReadonlySet<string>;
  private readonly users = new Map<string, string[]>();
  private readonly interchanges = new Map<string, Interchange>();
  private readonly homes = new Map<string, readonly string[] | undefined>();

  constructor(
    private readonly graph: ImportGraph,
    private readonly revisions: ReadonlyMap<string, Revision>,
  ) {
    this.loading = graph.leadingTo(graph.touched);
    for (const fileName of this.loading)
      for (const each of this.sourcesOf(fileName)) append(this.users, each, fileName);
    this.affected = closure(graph.touched, (fileName) => this.users.get(fileName));
  }

  /** The files that take something directly from one that has changed. */
  usersOf(fileName: string): readonly string[] {
    return this.users.get(fileName) ?? [];
  }

  /** The files that a file takes something from. */
  sourcesOf(fileName: string): string[] {
    const { taken } = this.interchangeOf(fileName);
    return this.graph.edgesOf(fileName).flatMap(({ specifier, files }) => {
      const names = specifier === undefined ? undefined : taken.get(specifier);
      return files.flatMap(
        (file) => names?.flatMap((name) => this.homesOf(file, name) ?? this.allBehind(file)) ?? this.allBehind(file),
      );
    });
  }

  private interchangeOf(fileName: string): Interchange {
    let found = this.interchanges.get(fileName);
    if (!found) this.interchanges.set(fileName, (found = new Interchange(this.graph.treeOf(fileName))));
    return found;
  }

  private filesFor(fileName: string, wanted: string): string[] {
    return this.graph.edgesOf(fileName).flatMap(({ specifier, files }) => (specifier === wanted ? files : []));
  }

  /** A module, and all whose exports it passes on. */
  private allBehind(module: string): string[] {
    const passedOn = (fileName: string): string[] => {
      const { forwards, stars } = this.interchangeOf(fileName);
      return [...forwards.values(), ...stars].flatMap(({ specifier }) => this.filesFor(fileName, specifier));
    };
    return [...closure([module], passedOn)];
  }

  /** The file that declares an export, and each changed barrel on the way. Undefined if it is not found. */
  private homesOf(module: string, name: string): readonly string[] | undefined {
    const key = `${module}\0${name}`;
    // Barrels may lead to each other, so the search is noted before it starts.
    if (!this.homes.has(key)) this.homes.set(key, undefined).set(key, this.search(module, name));
    return this.homes.get(key);
  }

  private search(module: string, name: string): string[] | undefined {
    const { declared, forwards, stars } = this.interchangeOf(module);
    const forward = forwards.get(name);
    if (!forward && declared.has(name)) return [module];
    const homes = (forward ? [forward] : stars.map((star) => ({ ...star, name }))).flatMap((each) => {
      const found = this.filesFor(module, each.specifier).flatMap((file) => this.homesOf(file, each.name) ?? []);
      return found.length > 0 && !this.isOldRoute(module, each.statement) ? [module, ...found] : found;
    });
    return homes.length > 0 ? homes : undefined;
  }

  /** Whether a barrel had the statement before, and has only gained others. */
  private isOldRoute(module: string, statement: ts.Statement): boolean {
    if (!this.graph.touched.has(module)) return true;
    const revision = this.revisions.get(module);
    if (!revision || this.graph.rerouted.has(module) || revision.before.ownLines.size > 0) return false;
    const text = unformatted(statement.getText());
    return revision.before.file.statements.some((each) => unformatted(each.getText()) === text);
  }
}
