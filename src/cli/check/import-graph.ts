import ts from 'typescript';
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

/** What the files of one project import or mock, types included. It costs no program. */
export class ImportGraph {
  private readonly dependents = new Map<string, string[]>();
  private readonly affected = new Set<string>();

  constructor(
    private readonly resolver: ModuleResolver,
    private readonly changes: Changes,
  ) {}

  /** Of the tests and all that they lead to, the files that have changed or that depend on one which has. */
  affectedFrom(tests: readonly string[]): ReadonlySet<string> {
    const reached = new Set(tests);
    for (const fileName of reached) {
      if (this.changes.touches(fileName)) this.affected.add(fileName);
      for (const dependency of [...this.dependenciesOf(fileName), ...this.setupFilesOf(fileName)]) {
        reached.add(dependency);
        append(this.dependents, dependency, fileName);
      }
    }
    for (const fileName of this.affected) {
      for (const each of this.dependents.get(fileName) ?? []) this.affected.add(each);
    }
    return this.affected;
  }

  private setupFilesOf(fileName: string): string[] {
    const runs = isSuiteName(fileName) ? this.resolver.runsFor(fileName) : [];
    return runs.flatMap(({ setupFiles }) => setupFiles).flatMap((name) => this.filesFor(name, fileName));
  }

  private dependenciesOf(fileName: string): string[] {
    const { resolver } = this;
    const scripts = isComponentFile(fileName) ? resolver.components.textOf(fileName)?.text : undefined;
    const text = scripts ?? ((isSourceFile(fileName) && ts.sys.readFile(fileName)) || '');
    const { importedFiles, referencedFiles } = ts.preProcessFile(text, true, true);
    const imported = [
      ...importedFiles.map((each) => each.fileName),
      ...referencedFiles.map((each) => `./${each.fileName}`),
      ...[specifierBesideManualMock(fileName), nameOfManualMock(fileName)].filter((each) => each !== undefined),
    ];
    const named = mayNameModules(text)
      ? specifiersCalledIn(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest))
      : [];
    const mocked = [...named].flatMap((specifier) => this.filesFor(specifier, fileName));
    return [
      ...imported.flatMap((specifier) => this.filesFor(specifier, fileName)),
      ...mocked.flatMap((module) => [module, manualMockOf(resolver, module) ?? module]),
    ];
  }

  /** Also marks the importer if the specifier stood for one of the files before that was deleted or shadowed. */
  private filesFor(written: string, importer: string): string[] {
    const { resolver, changes } = this;
    const specifier = written.replace(/\?.*/s, '');
    const [typed] = resolver.typedFilesFor(specifier, importer);
    const substitution = resolver.substitutionFor(specifier, importer);
    const { loaded, standsIn } = substitution ?? {};
    // A stand-in is judged against the module that it replaces.
    if (standsIn && loaded && typed) append(this.dependents, typed, loaded);
    const files = [typed, loaded, manualMockInRoots(resolver, specifier, importer)];
    if (!typed || !isInNodeModules(typed)) {
      const isSettled = typed && !substitution && !changes.mayHideBehind(specifier, typed);
      const targets = isSettled ? [] : (runnerTargetsOf(resolver, specifier, importer) ?? []);
      const home = typed || isRelativeSpecifier(specifier) ? undefined : packageNamed(specifier, importer)?.directory;
      if (targets.some((target) => changes.touchesPath(target)) || (home && changes.touchesFolder(home))) {
        this.affected.add(importer);
      }
      files.push(
        ...resolver.filesBehind(specifier, importer),
        ...(typed ? [] : targets.filter(resolver.disk.fileExists)),
      );
    }
    return files.filter((name) => name !== undefined).filter((name) => !isInNodeModules(name));
  }
}
