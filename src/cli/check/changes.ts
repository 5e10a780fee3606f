import path from 'node:path';
import ts from 'typescript';
import { isProjectSettings, isSourceFile } from '../../hosts/project-files';
import { statOf } from '../../program/change-detection';
import { DiskSnapshot } from '../../program/disk-snapshot';
import { isInside } from '../../program/file-paths';
import type { ProjectPlan } from '../../program/project-plan';
import { RunIndex } from '../../program/runner-config/run-index';
import { isSuiteName, isTestPath } from '../../program/test-paths';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { projectAround } from './workspace';

/** Equal for a file and for each path that imports it, so that it also matches a file that is gone. */
function stemOf(fileName: string): string {
  return fileName.replace(/(?:\.d)?\.(?:[cm]?[jt]sx?|json)$/, '').replace(/\/index$/, '');
}

/** A runner may be told of such a file on its command line. */
function isNamedLikeSetup(fileName: string): boolean {
  const isTestCode = isTestPath(fileName, projectAround(path.dirname(fileName)) ?? '/') && !isSuiteName(fileName);
  return isTestCode && path.basename(fileName).toLowerCase().includes('setup');
}

class WatchingDisk extends DiskSnapshot {
  hasReadOne = false;

  constructor(private readonly names: ReadonlySet<string>) {
    super();
  }

  override readonly readConfig = (fileName: string): string | undefined => {
    this.hasReadOne ||= this.names.has(fileName);
    return this.readFile(fileName);
  };
}

/** Some files that have changed, or that a user asks about, and what they count for. */
export class Changes {
  private readonly names: ReadonlySet<string>;
  private readonly stems: ReadonlySet<string>;
  private readonly lastSegments: ReadonlySet<string>;
  private readonly hasDeletion: boolean;
  /** The packages whose manifest, lock file or runner's settings are among the files. */
  private readonly reconfigured: readonly string[];
  private readonly runners = new Map<string | undefined, { disk: WatchingDisk; runs: RunIndex }>();

  constructor(private readonly files: readonly string[]) {
    this.names = new Set(files);
    this.stems = new Set(files.map(stemOf));
    this.lastSegments = new Set([...this.stems].map((stem) => path.basename(stem)));
    this.hasDeletion = files.some((name) => !statOf(name));
    const packages = files
      .filter((name) => isProjectSettings(name) || isNamedLikeSetup(name))
      .map((name) => projectAround(path.dirname(name)));
    this.reconfigured = [...new Set(packages)].filter((directory) => directory !== undefined);
  }

  touches(fileName: string): boolean {
    return this.names.has(fileName) || this.reconfigured.some((directory) => isInside(directory, fileName));
  }

  touchesPath(target: string): boolean {
    return this.stems.has(stemOf(target));
  }

  /** Whether an import that resolves could also stand for one of the files: a deleted one, or one of the same name. */
  mayHideBehind(specifier: string, resolved: string): boolean {
    return this.hasDeletion || [specifier, resolved].some((name) => this.lastSegments.has(path.basename(stemOf(name))));
  }

  touchesFolder(directory: string): boolean {
    return this.files.some((name) => isSourceFile(name) && isInside(directory, name));
  }

  /** Whether one of the files is read for the configuration of the test's runner, under whatever name. */
  touchesRunnerOf(test: string): boolean {
    const home = projectAround(path.dirname(test));
    let runner = this.runners.get(home);
    if (!runner) {
      const disk = new WatchingDisk(this.names);
      this.runners.set(home, (runner = { disk, runs: new RunIndex(disk) }));
    }
    runner.runs.runsFor(test);
    return runner.disk.hasReadOne;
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
