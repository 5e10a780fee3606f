import path from 'node:path';
import ts from '#typescript';
import { isProjectSettings, isSourceFile } from '../../hosts/project-files';
import { statOf } from '../../program/change-detection';
import { DiskSnapshot } from '../../program/disk-snapshot';
import { absolutePath, directoriesUpFrom, isInside } from '../../program/file-paths';
import type { ProjectPlan } from '../../program/project-plan';
import { RunIndex } from '../../program/runner-config/run-index';
import { isSuiteName, isTestPath } from '../../program/test-paths';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { append } from '../../syntax/file-index';
import { configSourcesOf, isLintSettings } from './config-sources';
import type { Test } from './test-file';
import { declaresGlobalTypes } from './global-types';
import type { Revision } from './revision';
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

/** Where git sees a file that is imported through a link. It need not exist. */
export function realPathOf(fileName: string): string {
  const existing = [...directoriesUpFrom(fileName)].find(statOf) ?? fileName;
  return absolutePath(ts.sys.realpath?.(existing) ?? existing, path.relative(existing, fileName));
}

class WatchingDisk extends DiskSnapshot {
  hasReadOne = false;

  constructor(private readonly names: ReadonlySet<string>) {
    super();
  }

  override readonly readConfig = (fileName: string): string | undefined => {
    this.hasReadOne ||= this.names.has(fileName) || this.names.has(realPathOf(fileName));
    return this.readFile(fileName);
  };
}

/** Some files that have changed, or that a user asks about, and what they count for. */
export class Changes {
  private readonly names: ReadonlySet<string>;
  private readonly stems = new Map<string, string[]>();
  private readonly lintSettings: readonly string[];
  private readonly lastSegments: ReadonlySet<string>;
  private readonly hasDeletion: boolean;
  /** The packages whose manifest, lock file or runner's settings are among the files. */
  private readonly reconfigured: readonly string[];
  private readonly runners = new Map<string | undefined, { disk: WatchingDisk; runs: RunIndex }>();

  private readonly configs = new Map<string, boolean>();

  constructor(
    private readonly files: readonly string[],
    private readonly revisions: ReadonlyMap<string, Revision> = new Map(),
  ) {
    this.names = new Set(files);
    for (const name of files) append(this.stems, stemOf(name), name);
    this.lintSettings = files.filter(isLintSettings);
    this.lastSegments = new Set([...this.stems.keys()].map((stem) => path.basename(stem)));
    this.hasDeletion = files.some((name) => !statOf(name));
    const packages = files
      .filter((name) => isProjectSettings(name) || isNamedLikeSetup(name))
      .map((name) => projectAround(path.dirname(name)));
    this.reconfigured = [...new Set(packages)].filter((directory) => directory !== undefined);
  }

  touches(fileName: string): boolean {
    return this.has(fileName) || this.reconfigured.some((directory) => isInside(directory, fileName));
  }

  /** Whether a path may stand for one of the files, other than the one that it is known to lead to. */
  touchesPath(target: string, resolved: string | undefined): boolean {
    if (!this.lastSegments.has(path.basename(stemOf(target)))) return false;
    const stems = new Set([target, realPathOf(target)].map(stemOf));
    return [...stems].some((stem) => this.stems.get(stem)?.some((name) => name !== resolved));
  }

  /** Whether one of the files is read to configure the test's runner or its rules. */
  touchesSettingsOf({ fileName, settings, configFiles = [] }: Test): boolean {
    const isTouched = (config: string): boolean => {
      if (!this.configs.has(config))
        this.configs.set(
          config,
          configSourcesOf(config, settings).some((name) => this.has(name)),
        );
      return this.configs.get(config) ?? false;
    };
    const isAbove = (name: string): boolean => isInside(path.dirname(name), fileName);
    return this.lintSettings.some(isAbove) || configFiles.some(isTouched) || this.touchesRunnerOf(fileName);
  }

  /** Whether an import that resolves could also stand for one of the files: a deleted one, or one of the same name. */
  mayHideBehind(specifier: string, resolved: string): boolean {
    return this.hasDeletion || [specifier, resolved].some((name) => this.lastSegments.has(path.basename(stemOf(name))));
  }

  touchesFolder(directory: string): boolean {
    return this.files.some((name) => isSourceFile(name) && isInside(directory, name));
  }

  /** Whether one of the files is read for the configuration of the test's runner, under whatever name. */
  private touchesRunnerOf(test: string): boolean {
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
    const wasGlobal = ([name, { textBefore }]: [string, Revision]): boolean =>
      isInside(plan.directory, name) && declaresGlobalTypes(name, textBefore);
    return (
      [plan.id, ...bases].some((name) => this.has(name)) ||
      this.files.some((name) => plan.rootNames.has(name) && declaresGlobalTypes(name, ts.sys.readFile(name))) ||
      [...this.revisions].some(wasGlobal)
    );
  }

  /** Also for a file that is reached through a link which is among the files, or that leads to one. */
  private has(fileName: string): boolean {
    return [...directoriesUpFrom(fileName), realPathOf(fileName)].some((name) => this.names.has(name));
  }
}
