import ts from 'typescript';
import type { Project } from '../project';
import { isJavaScript } from '../../syntax/expressions';
import { identifyImport, type ModuleIdentity } from '../module-identity';
import { linksOf, type Binding, type Request } from './import-bindings';
import { allUsesIn } from './import-uses';

export interface Dependency {
  readonly module: ModuleIdentity;
  readonly request: Request;
}

/** The bindings that survive compilation: TypeScript drops those that are used only as types. */
export function keptBindings(project: Project, file: ts.SourceFile): ReadonlySet<Binding> {
  return project.memo('kept bindings', file, () => {
    const { bindings, reexports } = linksOf(file);
    if (keepsEveryImport(project, file)) return new Set([...bindings.values(), ...reexports.values()]);
    const used = allUsesIn(file).map(({ binding }) => binding);
    return new Set([...used, ...[...reexports.values()].filter((binding) => isValue(project, binding))]);
  });
}

/** The modules that loading a file loads. */
export function dependenciesOf(project: Project, file: ts.SourceFile): readonly Dependency[] {
  return project.memo('dependencies', file, () => {
    const { requests } = linksOf(file);
    const kept = keepsEveryImport(project, file)
      ? new Set(requests)
      : new Set([...keptBindings(project, file)].map(({ request }) => request));
    return requests
      .filter((request) => request.unconditional || kept.has(request))
      .map((request) => ({ request, module: identifyImport(project, request.specifier) }));
  });
}

/** The entries and the project files that they load in turn, through the dependencies that `follows` accepts. */
export function filesLoadedFrom(
  project: Project,
  entries: Iterable<ts.SourceFile>,
  follows: (dependency: Dependency) => boolean,
): Set<ts.SourceFile> {
  const loaded = new Set(entries);
  for (const file of loaded) {
    for (const dependency of dependenciesOf(project, file)) {
      const { source } = dependency.module;
      if (source && !loaded.has(source) && follows(dependency)) loaded.add(source);
    }
  }
  return loaded;
}

function keepsEveryImport({ program }: Project, file: ts.SourceFile): boolean {
  return isJavaScript(file) || program.getCompilerOptions().verbatimModuleSyntax === true;
}

/** A `const enum` counts as a type, since the compiler may write its values in place. */
export function isValue({ checker }: Project, { local }: Binding): boolean {
  const alias = checker.getSymbolAtLocation(local);
  const symbol = alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
  // An import that cannot be resolved has no declarations, and may be anything.
  return !symbol?.declarations || (symbol.flags & ts.SymbolFlags.Value & ~ts.SymbolFlags.ConstEnum) !== 0;
}
