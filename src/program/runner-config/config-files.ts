import path from 'node:path';
import type { DiskSnapshot } from '../disk-snapshot';
import { absolutePath, directoriesUpFrom } from '../file-paths';
import type { StaticReader } from '../static-values/static-reader';
import { fieldOf, stringsOf, Table, type Static } from '../static-values/values';
import { CREATE_REACT_APP_COMMANDS, createReactAppConfig } from './jest-presets';
import { jestRuns } from './jest-runs';
import type { Run } from './run';
import { readViteConfig, vitestRuns } from './vitest-runs';

/** `jest.config.js`, `jest.e2e.config.js`, `vitest.config.unit.ts`, `vitest.workspace.json`, `jest-e2e.json`. */
export const CONFIG_NAME =
  /^(?:(?:jest|vitest)(?:[.-][\w.-]+)?\.(?:config|workspace|projects)(?:\.[\w.-]+)?\.(?:[cm]?[jt]s|json)|vite\.config\.[cm]?[jt]s|jest[.-][\w.-]+\.json|package\.json)$/;
const DEFAULT_NAME = /\/(?:jest|vitest|vite)\.config\.\w+$/;

/** The runs that are configured in one directory: by its files, or by the scripts of its `package.json`. */
export function runsConfiguredIn(directory: string, disk: DiskSnapshot, reader: StaticReader): Run[] {
  const present = disk.namesIn(directory, CONFIG_NAME).map((name) => absolutePath(directory, name));
  const named = (start: string): string[] => present.filter((name) => path.basename(name).startsWith(start));
  const manifest = named('package.json').map((name) => reader.configIn(name))[0];
  const commands = commandsIn(manifest);
  const uses = (name: string): boolean => commands.some((words) => words.includes(name)) || dependsOn(manifest, name);
  const givenTo = (runner: string): string[] =>
    commands
      .filter((words) => words.includes(runner))
      .flatMap((words) => words.filter((_, index) => ['-c', '--config'].includes(words[index - 1] ?? '')))
      .map((name) => absolutePath(directory, name))
      .filter((name) => disk.fileExists(name) && !name.endsWith('/package.json'));

  const inManifest = fieldOf(manifest, 'jest');
  const pointedTo = typeof inManifest === 'string' ? [absolutePath(directory, inManifest)] : [];
  const jestFiles = [...new Set([...named('jest'), ...givenTo('jest'), ...pointedTo])];
  const vitestFiles = [...new Set([...named('vitest'), ...givenTo('vitest')])];
  const isCreateReactApp = CREATE_REACT_APP_COMMANDS.some(uses) && !uses('vitest') && jestFiles.length === 0;
  const hasJest = jestFiles.length > 0 || inManifest instanceof Table || isCreateReactApp;
  const [vite] = named('vite.');
  if (vite && !named('vitest.config.').some((name) => DEFAULT_NAME.test(name))) {
    const isForTests = fieldOf(readViteConfig(reader, vite), 'test') instanceof Table;
    if (isForTests || (!hasJest && !hasOtherRunner(directory, disk, reader))) vitestFiles.push(vite);
  }

  const read = (fileName: string): [string, Run[]] => [
    fileName,
    jestFiles.includes(fileName)
      ? jestRuns(reader, reader.configIn(fileName), path.dirname(fileName))
      : vitestRuns(reader, readViteConfig(reader, fileName), directory),
  ];
  // A file that another one imports is its base.
  const runs = [...jestFiles, ...vitestFiles]
    .map(read)
    .flatMap(([fileName, each]) => (reader.imported.has(fileName) && !DEFAULT_NAME.test(fileName) ? [] : each));
  if (inManifest instanceof Table || isCreateReactApp) {
    const hasSetup = reader.locate('./src/setupTests', `${directory}/package.json`) !== undefined;
    runs.push(
      ...jestRuns(reader, inManifest, directory, isCreateReactApp ? createReactAppConfig(hasSetup) : undefined),
    );
  }
  return withFlags(runs, commands);
}

/** Any script may be the one that runs the tests, so what its flags set may be set. */
function withFlags(runs: Run[], commands: string[][]): Run[] {
  const words = commands.flat();
  // Without its dashes, the name is a key of a configuration that is given as JSON.
  const gives = (...names: string[]): boolean =>
    names.some((name) => words.includes(`--${name}`) || words.includes(name));
  const conditions = words.filter((_, index) => ['-C', '--conditions'].includes(words[index - 1] ?? ''));
  return runs.map((run) => ({
    ...run,
    resetsMocks: run.resetsMocks || gives('resetMocks', 'mockReset'),
    restoresMocks: run.restoresMocks || gives('restoreMocks'),
    automocks: run.automocks || (run.runner === 'jest' && gives('automock')),
    hasUnreadSetup: run.hasUnreadSetup || gives('setupFiles', 'setupFilesAfterEnv'),
    conditions: (name) =>
      run.conditions(name) ||
      (conditions.includes(name) || gives('testEnvironmentOptions') ? undefined : run.conditions(name)),
  }));
}

/** The run of a package that depends on one runner and does not configure it. */
export function defaultRunsIn(directory: string, reader: StaticReader): Run[] {
  const manifest = reader.configIn(absolutePath(directory, 'package.json'));
  const [jest, vitest] = [dependsOn(manifest, 'jest'), dependsOn(manifest, 'vitest')];
  if (jest === vitest) return [];
  return withFlags((jest ? jestRuns : vitestRuns)(reader, new Table(), directory), commandsIn(manifest));
}

/** Whether the nearest package that depends on a runner has another than Vitest, so that Vite only builds it. */
function hasOtherRunner(directory: string, disk: DiskSnapshot, reader: StaticReader): boolean {
  for (const fileName of [...directoriesUpFrom(directory)].map((each) => absolutePath(each, 'package.json'))) {
    const manifest = disk.fileExists(fileName) ? reader.configIn(fileName) : undefined;
    const runner = ['vitest', 'jest', 'mocha', 'jasmine', 'karma'].find((name) => dependsOn(manifest, name));
    if (runner) return runner !== 'vitest';
  }
  return false;
}

function dependsOn(manifest: Static, name: string): boolean {
  return ['dependencies', 'devDependencies'].some((field) => typeof fieldOf(manifest, field, name) === 'string');
}

/** The words of each command in a package's scripts. */
function commandsIn(manifest: Static): string[][] {
  const scripts = fieldOf(manifest, 'scripts');
  return (scripts instanceof Table ? [...scripts.fields.values()] : [])
    .flatMap(stringsOf)
    .flatMap((script) => script.split(/[&|;]/))
    .map((command) => command.split(/[\s='"]+/).map((word) => word.replace(/^.*\/(jest|vitest)(?:\.m?js)?$/, '$1')));
}
