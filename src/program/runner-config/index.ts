import ts from '#typescript';
import { callOf } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { mocksComputedPath } from '../imports/module-calls';
import { setupFilesFor } from '../imports/setup-files';
import { resolverOf } from '../module-resolver';
import type { Project } from '../project';
import { isSuiteName } from '../test-paths';
import type { Run, Undoes } from './run';
import { selects } from './run-index';

/** What the runner's configuration says about one test file. */
export interface RunnerConfig {
  /** Undefined where no configuration is found, or those of two runners. */
  readonly runner: Run['runner'] | undefined;
  /** Whether mocks may lose their implementations between tests. True if the configuration cannot be read. */
  readonly resetsMocks: boolean;
  /** Whether spies may be taken away between tests. */
  readonly restoresMocks: boolean;
  /** Whether stubbed globals may be put back between tests. */
  readonly unstubsGlobals: boolean;
  /** What is surely undone before each test. */
  readonly undoes: Undoes;
  /** Whether Jest may mock every module unasked. */
  readonly automocks: boolean;
  /** Whether the configuration may name setup files that could not be determined or found, or one mocks a computed path. */
  readonly hasUnreadSetup: boolean;
}

export function runsOf({ program, options }: Project, file: ts.SourceFile): readonly Run[] {
  return resolverOf(program, options).runsFor(file.fileName);
}

/** Whether the configuration beside a test leaves it out, so that something else runs it. */
export function isRunElsewhere(project: Project, testFile: ts.SourceFile): boolean {
  return isSuiteName(testFile.fileName) && !runsOf(project, testFile).some((run) => selects(run, testFile.fileName));
}

function turnsOnAutomock(file: ts.SourceFile): boolean {
  return ['enableAutomock', 'autoMockOn'].some((name) => occurrences(file, name).some(({ parent }) => callOf(parent)));
}

function changesConfig(file: ts.SourceFile): boolean {
  return occurrences(file, 'setConfig').some(({ parent }) => callOf(parent) && ts.isPropertyAccessExpression(parent));
}

function undoneByAll([first, ...others]: readonly Run[]): Undoes {
  const entries = Object.entries(first?.undoes ?? {});
  return Object.fromEntries(entries.filter(([what]) => others.every(({ undoes }) => what in undoes)));
}

export function runnerConfigFor(project: Project, testFile: ts.SourceFile): RunnerConfig {
  const runs = runsOf(project, testFile);
  const setups = setupFilesFor(project, testFile);
  const [runner, other] = new Set(runs.map((run) => run.runner));
  return {
    runner: other ? undefined : runner,
    resetsMocks: runs.some((run) => run.resetsMocks),
    restoresMocks: runs.some((run) => run.restoresMocks),
    unstubsGlobals: runs.some((run) => run.unstubsGlobals),
    undoes:
      other || isRunElsewhere(project, testFile) || [testFile, ...setups].some(changesConfig) ? {} : undoneByAll(runs),
    automocks: runs.some((run) => run.automocks) || setups.some(turnsOnAutomock),
    hasUnreadSetup: runs.some((run) => run.hasUnreadSetup) || setups.some(mocksComputedPath),
  };
}
