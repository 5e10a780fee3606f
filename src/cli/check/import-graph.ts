import ts from '#typescript';
import { isSourceFile } from '../../hosts/project-files';
import { isComponentFile, isInNodeModules, isRelativeSpecifier } from '../../program/file-paths';
import { mayNameModules } from '../../program/imports/module-calls';
import type { ModuleResolver } from '../../program/module-resolver';
import {
  manualMockInRoots,
  manualMockOf,
  nameOfManualMock,
  specifierBesideManualMock,
  specifiersCalledIn,
} from '../../program/named-modules';
import { packageNamed } from '../../program/paths/manifests';
import { runnerTargetsOf } from '../../program/paths/runner-targets';
import { isSuiteName } from '../../program/test-paths';
import { append } from '../../syntax/file-index';
import type { Changes } from './changes';
import { closure } from './closure';
import { parseOutline } from './outline';

/** One way in which a file leads to others. */
export interface Edge {
  /** Only for a path that the file imports or exports from, and names in no call. */
  readonly specifier?: string;
  readonly files: readonly string[];
}

/** What the files of one project import or mock, types included. It costs no program. */
export class ImportGraph {
  /** The files one of whose paths stood for a file that was deleted or is shadowed. */
  readonly rerouted = new Set<string>();
  /** Those, and the files that have changed. */
  readonly touched = new Set<string>();
  readonly files: ReadonlySet<string>;
  /** The typings of the packages that they import. */
  readonly packages = new Set<string>();
  private readonly trees = new Map<string, ts.SourceFile>();
  private readonly edges = new Map<string, Edge[]>();
  private readonly standIns = new Map<string, string[]>();
  private readonly importers = new Map<string, string[]>();

  constructor(
    private readonly resolver: ModuleResolver,
    private readonly changes: Changes,
    roots: Iterable<string>,
  ) {
    this.files = closure(roots, (fileName) => this.dependenciesOf(fileName));
    for (const fileName of this.files) {
      if (changes.touches(fileName) || this.rerouted.has(fileName)) this.touched.add(fileName);
      for (const each of this.dependenciesOf(fileName)) append(this.importers, each, fileName);
    }
  }

  edgesOf(fileName: string): readonly Edge[] {
    let edges = this.edges.get(fileName);
    if (!edges) this.edges.set(fileName, (edges = [...this.edgesIn(fileName), { files: this.setupFilesOf(fileName) }]));
    // A stand-in is judged against the module that it replaces.
    const replaced = this.standIns.get(fileName);
    return replaced ? [...edges, { files: replaced }] : edges;
  }

  dependenciesOf(fileName: string): string[] {
    return this.edgesOf(fileName).flatMap(({ files }) => files);
  }

  /** What another text of a file would import, as the project is now. */
  dependenciesIn(fileName: string, text: string): string[] {
    return this.edgesIn(fileName, text).flatMap(({ files }) => files);
  }

  /** Some files, and those that lead to one of them. */
  leadingTo(files: Iterable<string>): Set<string> {
    return closure(files, (fileName) => this.importers.get(fileName));
  }

  textOf(fileName: string): string {
    const scripts = isComponentFile(fileName) ? this.resolver.components.textOf(fileName)?.text : undefined;
    return scripts ?? ((isSourceFile(fileName) && this.resolver.disk.readFile(fileName)) || '');
  }

  treeOf(fileName: string): ts.SourceFile {
    let tree = this.trees.get(fileName);
    if (!tree) this.trees.set(fileName, (tree = parseOutline(fileName, this.textOf(fileName))));
    return tree;
  }

  setupFilesOf(fileName: string): string[] {
    const runs = isSuiteName(fileName) ? this.resolver.runsFor(fileName) : [];
    return runs.flatMap(({ setupFiles }) => setupFiles).flatMap((name) => this.filesFor(name, fileName));
  }

  private edgesIn(fileName: string, otherText?: string): Edge[] {
    const text = otherText ?? this.textOf(fileName);
    const tree = (): ts.SourceFile => (otherText === undefined ? this.treeOf(fileName) : parseOutline(fileName, text));
    const { importedFiles, referencedFiles } = ts.preProcessFile(text, true, true);
    const implied = [
      ...referencedFiles.map((each) => `./${each.fileName}`),
      ...[specifierBesideManualMock(fileName), nameOfManualMock(fileName)].filter((each) => each !== undefined),
      // The scanner above passes over `export * as name from`, and over types in comments.
      ...[...text.matchAll(/(?:\bas\s+\w+\s+from|\bimport\(|@import\b[^'"]*)\s*['"]([^'"\n]+)['"]/g)]
        .map(([, specifier = '']) => specifier)
        .filter((specifier) => !importedFiles.some((each) => each.fileName === specifier)),
    ];
    const named = mayNameModules(text) ? specifiersCalledIn(tree()) : [];
    const mocked = [...named].flatMap((specifier) => this.filesFor(specifier, fileName));
    return [
      ...importedFiles.map(({ fileName: specifier }) => ({ specifier, files: this.filesFor(specifier, fileName) })),
      { files: implied.flatMap((specifier) => this.filesFor(specifier, fileName)) },
      { files: mocked.flatMap((module) => [module, manualMockOf(this.resolver, module) ?? module]) },
    ];
  }

  private filesFor(written: string, importer: string): string[] {
    const { resolver, changes } = this;
    const specifier = written.replace(/\?.*/s, '');
    const [typed] = resolver.typedFilesFor(specifier, importer);
    const substitution = resolver.substitutionFor(specifier, importer);
    const { loaded, standsIn } = substitution ?? {};
    if (standsIn && loaded && typed) append(this.standIns, loaded, typed);
    const files = [typed, loaded, manualMockInRoots(resolver, specifier, importer)];
    if (typed && isInNodeModules(typed)) this.packages.add(typed);
    else {
      const isSettled = typed && !substitution && !changes.mayHideBehind(specifier, typed);
      const targets = isSettled ? [] : (runnerTargetsOf(resolver, specifier, importer) ?? []);
      const home = typed || isRelativeSpecifier(specifier) ? undefined : packageNamed(specifier, importer)?.directory;
      if (targets.some((target) => changes.touchesPath(target, typed)) || (home && changes.touchesFolder(home))) {
        this.rerouted.add(importer);
      }
      files.push(
        ...resolver.filesBehind(specifier, importer),
        ...(typed ? [] : targets.filter(resolver.disk.fileExists)),
      );
    }
    return [...new Set(files)].filter((name) => name !== undefined).filter((name) => !isInNodeModules(name));
  }
}
