import path from 'node:path';
import ts from 'typescript';
import { isProjectSettings, isSourceFile } from '../../hosts/project-files';
import type { AliasSettings } from '../../program/aliases';
import { isInNodeModules, isInside, isRelativeSpecifier } from '../../program/file-paths';
import { ModuleResolver } from '../../program/module-resolver';
import { manualMockOf, specifierBesideManualMock, specifiersInCalls } from '../../program/named-modules';
import { packageNamed } from '../../program/paths/manifests';
import { targetsOf } from '../../program/paths/specifier-targets';
import { planFor, type ProjectPlan } from '../../program/project-plan';
import { SetupError } from '../../program/setup-error';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { append } from '../../syntax/file-index';
import { projectAround } from './workspace';

export interface Test {
  readonly fileName: string;
  readonly settings: AliasSettings;
}

/** Equal for a file and for each path that imports it, so that it also matches a file that is gone. */
function stemOf(fileName: string): string {
  return fileName.replace(/(?:\.d)?\.(?:[cm]?[jt]sx?|json)$/, '').replace(/\/index$/, '');
}

/** The project's plan, unless its tsconfig is broken. Linting the test says so. */
export function planOf({ fileName, settings }: Test): ProjectPlan | undefined {
  try {
    return planFor(tsconfigIndex(), fileName, settings.cwd);
  } catch (error) {
    if (error instanceof SetupError) return undefined;
    throw error;
  }
}

/** The tests that are among the files, or that depend on one of them, whether or not it still exists. */
export function testsDependingOn<Given extends Test>(files: readonly string[], tests: readonly Given[]): Given[] {
  const changes = new Changes(files);
  const groups = new Map<string, Given[]>();
  for (const test of tests) append(groups, JSON.stringify([planOf(test)?.id, test.settings]), test);
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const plan = planOf(first);
    if (plan && changes.touchesAllOf(plan)) return group;
    const graph = new ImportGraph(new ModuleResolver(plan?.options ?? {}, first.settings), changes);
    const affected = graph.affectedFrom(group.map(({ fileName }) => fileName));
    return group.filter(({ fileName }) => affected.has(fileName));
  });
}

class Changes {
  private readonly names: ReadonlySet<string>;
  private readonly stems: ReadonlySet<string>;
  /** The packages whose manifest, lock file or runner's settings are among the files. */
  private readonly reconfigured: readonly string[];

  constructor(private readonly files: readonly string[]) {
    this.names = new Set(files);
    this.stems = new Set(files.map(stemOf));
    const packages = files.filter(isProjectSettings).map((name) => projectAround(path.dirname(name)));
    this.reconfigured = [...new Set(packages)].filter((directory) => directory !== undefined);
  }

  touches(fileName: string): boolean {
    return this.names.has(fileName) || this.reconfigured.some((directory) => isInside(directory, fileName));
  }

  touchesPath(target: string): boolean {
    return this.stems.has(stemOf(target));
  }

  touchesFolder(directory: string): boolean {
    return this.files.some((name) => isSourceFile(name) && isInside(directory, name));
  }

  /** Whether a change counts without being imported: in a tsconfig that this one extends, or in global types. */
  touchesAllOf(plan: ProjectPlan): boolean {
    const index = tsconfigIndex();
    const config = index.disk.fileExists(plan.id) ? index.configAt(plan.id).options.configFile : undefined;
    const bases = (config as ts.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [];
    return (
      bases.some((name) => this.names.has(name)) ||
      this.files.some((name) => plan.rootNames.has(name) && declaresGlobalTypes(name))
    );
  }
}

function declaresGlobalTypes(fileName: string): boolean {
  const file = ts.createSourceFile(fileName, ts.sys.readFile(fileName) ?? '', ts.ScriptTarget.Latest);
  const augments = (statement: ts.Statement): boolean =>
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return (file.isDeclarationFile && !ts.isExternalModule(file)) || file.statements.some(augments);
}

/** What the files of one project import or mock, types included. */
class ImportGraph {
  private readonly importers = new Map<string, string[]>();
  private readonly affected = new Set<string>();

  constructor(
    private readonly resolver: ModuleResolver,
    private readonly changes: Changes,
  ) {}

  affectedFrom(tests: readonly string[]): ReadonlySet<string> {
    const reached = new Set(tests);
    for (const fileName of reached) {
      if (this.changes.touches(fileName)) {
        this.affected.add(fileName);
        continue;
      }
      for (const dependency of this.dependenciesOf(fileName)) {
        reached.add(dependency);
        append(this.importers, dependency, fileName);
      }
    }
    for (const fileName of this.affected)
      for (const each of this.importers.get(fileName) ?? []) this.affected.add(each);
    return this.affected;
  }

  private dependenciesOf(fileName: string): string[] {
    const text = (isSourceFile(fileName) && ts.sys.readFile(fileName)) || '';
    const { importedFiles, referencedFiles } = ts.preProcessFile(text, true, true);
    const specifiers = new Set([
      ...importedFiles.map((each) => each.fileName),
      ...referencedFiles.map((each) => `./${each.fileName}`),
    ]);
    const mocked = specifiersInCalls(text);
    const original = specifierBesideManualMock(fileName);
    return [
      ...[...specifiers, ...(original ? [original] : [])].flatMap((specifier) => this.filesFor(specifier, fileName)),
      ...[...mocked]
        .flatMap((specifier) => this.filesFor(specifier, fileName))
        .flatMap((module) => [module, manualMockOf(this.resolver, module) ?? module]),
    ];
  }

  /** Also marks the importer if the specifier stood for one of the files before that was deleted or shadowed. */
  private filesFor(specifier: string, importer: string): string[] {
    const { resolver, changes } = this;
    const [found] = resolver.typedFilesFor(specifier, importer);
    if (found && isInNodeModules(found)) return [];
    const targets = targetsOf(specifier, importer, resolver.optionsFor(importer), resolver.settings) ?? [];
    const home = found || isRelativeSpecifier(specifier) ? undefined : packageNamed(specifier, importer)?.directory;
    if (targets.some((target) => changes.touchesPath(target)) || (home && changes.touchesFolder(home))) {
      this.affected.add(importer);
    }
    return found ? [found] : targets.filter((target) => !isInNodeModules(target) && resolver.disk.fileExists(target));
  }
}
