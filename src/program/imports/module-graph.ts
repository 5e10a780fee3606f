import ts from '#typescript';
import type { Project } from '../project';
import { componentOf } from '../components';
import { identifyImport, type ModuleIdentity } from '../module-identity';
import { compilationOf } from '../runner-config/compilation';
import { metadataReads } from './decorator-metadata';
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
    const used = [...new Set(allUsesIn(file).map(({ binding }) => binding))];
    return new Set([
      ...used.filter((binding) => !isWrittenInPlace(project, binding)),
      ...[...(componentOf(file)?.templateNames ?? [])].flatMap((name) => bindings.get(name) ?? []),
      ...metadataReads(project, file).flatMap(({ text }) => bindings.get(text) ?? []),
      ...[...reexports.values()].filter((binding) => isValue(project, binding)),
    ]);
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
  // By the flag, since a component's name does not tell the language of its scripts.
  const isPlain = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  return isPlain || program.getCompilerOptions().verbatimModuleSyntax === true;
}

/** Whether the compiled code reads the binding, which it does not for a type. */
export function isValue(project: Project, binding: Binding): boolean {
  const symbol = targetOf(project, binding);
  // An import that cannot be resolved has no declarations, and may be anything.
  return !symbol?.declarations || ((symbol.flags & ts.SymbolFlags.Value) !== 0 && !isWrittenInPlace(project, binding));
}

/** A compiler that sees the whole program writes the values of a `const enum` where they are used. */
function isWrittenInPlace(project: Project, binding: Binding): boolean {
  const isConstEnum = (targetOf(project, binding)?.flags ?? 0) & ts.SymbolFlags.ConstEnum;
  return isConstEnum !== 0 && !compilationOf(project, binding.local.getSourceFile()).isIsolated;
}

function targetOf({ checker }: Project, { local }: Binding): ts.Symbol | undefined {
  const alias = checker.getSymbolAtLocation(local);
  return alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
}
