import path from 'node:path';
import type { DiskSnapshot } from '../disk-snapshot';
import { directoriesUpFrom, isInside } from '../file-paths';
import { StaticReader } from '../static-values/static-reader';
import { isSuiteName } from '../test-paths';
import { CONFIG_NAME, defaultRunsIn, runsConfiguredIn } from './config-files';
import { configLibraries } from './config-libraries';
import type { Run } from './run';

/** The runners' configurations on disk, read on demand. Valid until `disk` reports a change. */
export class RunIndex {
  private readonly byDirectory = new Map<string, readonly Run[]>();
  private readonly byFile = new Map<string, readonly Run[]>();
  private readonly packageRoots = new Map<string, string | undefined>();
  private readonly defaults = new Map<string, readonly Run[]>();

  constructor(readonly disk: DiskSnapshot) {}

  /** The runs that may load a file: those of the nearest configuration that takes it in. */
  runsFor(fileName: string): readonly Run[] {
    let runs = this.byFile.get(fileName);
    if (!runs) this.byFile.set(fileName, (runs = this.search(fileName)));
    return runs;
  }

  /** A reader for the configuration of a tool that is started in `cwd`. */
  readerAt(cwd: string): StaticReader {
    return new StaticReader(this.disk, cwd, configLibraries());
  }

  packageRootOf(fileName: string): string | undefined {
    const directory = path.dirname(fileName);
    if (!this.packageRoots.has(directory))
      this.packageRoots.set(
        directory,
        [...directoriesUpFrom(directory)].find((each) => this.isPackage(each)),
      );
    return this.packageRoots.get(directory);
  }

  private search(fileName: string): readonly Run[] {
    let packageRoot: string | undefined;
    let nearest: readonly Run[] | undefined;
    for (const directory of directoriesUpFrom(path.dirname(fileName))) {
      const all = this.runsIn(directory);
      const inner = packageRoot;
      // A workspace's configuration counts only for the packages that it looks for tests in.
      const runs = inner === undefined ? all : all.filter((run) => reaches(run, inner));
      const fitting = runs.filter((run) =>
        isSuiteName(fileName) ? selects(run, fileName) : isInside(run.root, fileName),
      );
      if (fitting.length > 0) return fitting;
      // Code outside a run's root is loaded by it all the same, unless there are projects to choose from.
      if (new Set(runs.map(({ root }) => root)).size === 1) nearest ??= runs;
      if (!this.isPackage(directory)) continue;
      if (nearest) break;
      packageRoot ??= directory;
    }
    return nearest ?? (packageRoot === undefined ? [] : this.defaultsIn(packageRoot));
  }

  private isPackage(directory: string): boolean {
    return this.disk.namesIn(directory, CONFIG_NAME).includes('package.json');
  }

  private runsIn(directory: string): readonly Run[] {
    let runs = this.byDirectory.get(directory);
    if (!runs) {
      const cwd = (): string => this.packageRootOf(`${directory}/any`) ?? directory;
      const hasConfig = this.disk.namesIn(directory, CONFIG_NAME).length > 0;
      runs = hasConfig ? runsConfiguredIn(directory, this.disk, this.readerAt(cwd())) : [];
      this.byDirectory.set(directory, runs);
    }
    return runs;
  }

  private defaultsIn(directory: string): readonly Run[] {
    let runs = this.defaults.get(directory);
    if (!runs) this.defaults.set(directory, (runs = defaultRunsIn(directory, this.readerAt(directory))));
    return runs;
  }
}

export function selects(run: Run, fileName: string): boolean {
  return run.folders.some((folder) => isInside(folder, fileName)) && run.matches(fileName);
}

function reaches({ folders }: Run, packageRoot: string): boolean {
  return folders.some((folder) => isInside(folder, `${packageRoot}/`) || isInside(packageRoot, folder));
}
