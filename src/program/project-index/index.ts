import type ts from 'typescript';
import { occurrences, type Word } from '../../syntax/file-index';
import { once } from '../../syntax/memo';
import { WHOLE_MODULE } from '../imports/import-bindings';
import type { Project, Side } from '../project';
import { groupByExport, passedOnAs, userOf, type ExportUser } from './export-users';
import { heirsByBase, type Heir } from './heritage';
import { importsOfProgram, importsOutsideProgram, type Import, type ImportTable } from './import-table';
import { memberReferenceAt, type MemberReference } from './member-references';
import { NameTable } from './name-table';

export { exportsAnything, type ExportUser } from './export-users';
export type { Import } from './import-table';
export type { MemberReference } from './member-references';

type Module = ts.SourceFile | ts.Symbol;

const keyOf = (module: Module): string | ts.Symbol => ('fileName' in module ? module.fileName : module);

/**
 * Answers questions about the whole project from its syntax trees. Each table is built once, when it is first needed,
 * and answers come in the order of the files' names, whatever was asked before.
 */
export class ProjectIndex {
  private readonly imports = once(() => importsOfProgram(this.project));
  private readonly outsideImports = once(() => importsOutsideProgram(this.project));

  constructor(private readonly project: Project) {}

  /** Every identifier and string with this text. Comments are no part of a tree. */
  mentionsOf(name: string, side: Side = 'production'): readonly Word[] {
    if (side !== 'third-party') this.project.omissions?.needThoseWith(name, side === 'test');
    return this.compiledMentionsOf(name, side);
  }

  /** Whether production code has a reference of some form to a member. `isOfForm` reads syntax alone. */
  hasReference(member: string, isOfForm: (reference: MemberReference) => boolean): boolean {
    const isOne = (word: Word): boolean => {
      const reference = memberReferenceAt(word);
      return reference !== undefined && isOfForm(reference);
    };
    if (this.compiledMentionsOf(member, 'production').some(isOne)) return true;
    this.project.omissions?.needThoseWith(member, false, (file) => occurrences(file, member).some(isOne));
    return false;
  }

  /** Who calls, reads, writes or tests for a member of this name, and on what receiver. */
  referencesTo(member: string, side: Side = 'production'): readonly MemberReference[] {
    const words = this.mentionsOf(member, side);
    return this.project.memo('member references', words, () => words.flatMap((word) => memberReferenceAt(word) ?? []));
  }

  /** Where production code gives an object a member of this name. */
  writesOf(member: string): readonly MemberReference[] {
    return this.referencesTo(member).filter(({ how }) => how === 'writes');
  }

  /** Who imports, loads or mocks a module directly, by any spelling of its path. */
  importersOf(module: Module): readonly Import[] {
    return this.imports().get(keyOf(module)) ?? [];
  }

  /** Who takes an export, also through barrels and under other names. The module need not have it. */
  usersOf(module: Module, name: string): readonly ExportUser[] {
    return this.usersIn([this.imports()], module, name);
  }

  /** Whether production code takes an export, counting the files that the program leaves out. */
  isUsedByProduction(file: ts.SourceFile, name: string): boolean {
    return this.usersIn([this.imports(), this.outsideImports()], file, name).some(
      (user) => this.project.sideOf(user.file) === 'production',
    );
  }

  /** The classes and interfaces that extend or implement one, at any depth: those of a side, and a package's own beside it. */
  heirsOf(ancestor: ts.Symbol, side: Side = 'production'): ts.Symbol[] {
    const { project } = this;
    const { checker } = project;
    const tableOf = (key: Side | ts.SourceFile): Map<ts.Symbol, Heir[]> =>
      project.memo('heirs by base', key, () =>
        heirsByBase(checker, typeof key === 'string' ? project.files(key) : [key]),
      );
    const found = new Set([ancestor]);
    for (const symbol of found) {
      const homes = (symbol.getDeclarations() ?? []).map((node) => node.getSourceFile());
      for (const key of new Set([side, ...homes.filter((file) => project.sideOf(file) === 'third-party')])) {
        for (const node of tableOf(key).get(symbol) ?? [])
          found.add(checker.getTypeAtLocation(node).getSymbol() ?? ancestor);
      }
    }
    return [...found].slice(1);
  }

  private compiledMentionsOf(name: string, side: Side): readonly Word[] {
    const { project } = this;
    // Packages are large and few questions concern them.
    const make = (): NameTable =>
      new NameTable(project.compiledFiles(side), side === 'third-party' ? Infinity : undefined);
    return project.memo(`mentions in ${side}`, name, () => project.memo('names', side, make).wordsOf(name));
  }

  /** A barrel has many importers and many exports, so a question must not cost a look at all the importers. */
  private importsTaking(table: ImportTable, module: Module, name: string): readonly Import[] {
    const all = table.get(keyOf(module));
    const groups = all && this.project.memo('imports by export', all, () => groupByExport(all));
    return [...new Set([name, WHOLE_MODULE])].flatMap((each) => groups?.get(each) ?? []);
  }

  private usersIn(tables: readonly ImportTable[], module: Module, exported: string): ExportUser[] {
    const users: ExportUser[] = [];
    const routes = new Map<string, [Module, string]>([['', [module, exported]]]);
    for (const [from, name] of routes.values()) {
      for (const each of tables.flatMap((table) => this.importsTaking(table, from, name))) {
        const user = userOf(each, name);
        if (user) users.push(user);
        for (const next of passedOnAs(each, name)) routes.set(`${each.file.fileName}\0${next}`, [each.file, next]);
      }
    }
    return users;
  }
}

export function projectIndex(project: Project): ProjectIndex {
  return project.memo('index', undefined, () => new ProjectIndex(project));
}
