import ts from '#typescript';
import { moduleCallsIn, type ModuleCall } from '../../program/imports/module-calls';
import { dependenciesOf, filesLoadedFrom } from '../../program/imports/module-graph';
import { setupFilesFor } from '../../program/imports/setup-files';
import { identifyModule } from '../../program/module-identity';
import type { Project } from '../../program/project';
import { isRunElsewhere, runnerConfigFor } from '../../program/runner-config';
import { callOf } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';

/** What has happened to modules by the time that a test file's own code runs. */
export interface Surroundings {
  /** The keys of modules that a helper mocks, or a call above the imports. Either may override the test's own mock. */
  readonly perhapsMocked: ReadonlySet<string>;
  readonly mockedBySetup: ReadonlySet<string>;
  readonly setupFiles: readonly ts.SourceFile[];
  /** Loaded by the runner's setup files, before any mock of the test's could reach them. */
  readonly preloaded: ReadonlySet<ts.SourceFile>;
  /** False where the runner whose aliases are known does not run the test. */
  readonly hasAliases: boolean;
  /** Where the runner, or a setup file that cannot be read, may mock any module: the keys of those that it spares. */
  readonly spared: ReadonlySet<string> | undefined;
}

const UNMOCKERS = ['unmock', 'dontMock', 'deepUnmock'];

function unmockedIn(project: Project, test: ts.SourceFile): string[] {
  const calls = UNMOCKERS.flatMap((name) => occurrences(test, name)).flatMap(({ parent }) => callOf(parent) ?? []);
  return calls.flatMap(({ arguments: [first] }) =>
    first && ts.isStringLiteralLike(first) ? identifyModule(project, first.text, test).key : [],
  );
}

function sparedModules(project: Project, test: ts.SourceFile): Set<string> | undefined {
  const { automocks, hasUnreadSetup } = runnerConfigFor(project, test);
  const calls = (name: string): boolean => occurrences(test, name).some(({ parent }) => callOf(parent));
  if (calls('enableAutomock') || (automocks && !calls('disableAutomock'))) return new Set(unmockedIn(project, test));
  // No set-up for every test replaces what one of them is about.
  return hasUnreadSetup ? new Set(dependenciesOf(project, test).map(({ module }) => module.key)) : undefined;
}

export function surroundingsOf(project: Project, test: ts.SourceFile): Surroundings {
  const helpers = filesLoadedFrom(project, [test], ({ module }) => isHelper(project, module.source));
  helpers.delete(test);
  const setupFiles = setupFilesFor(project, test);
  const fromSetup = project.memo('effects of setup', setupFiles, () => {
    const listed = setupFiles.filter((file) => project.program.getSourceFile(file.fileName) === file);
    const preloaded = filesLoadedFrom(project, listed, () => true);
    const mockers = [...setupFiles, ...[...preloaded].filter((file) => isHelper(project, file))];
    return { preloaded, mockedBySetup: new Set(mockers.flatMap((file) => keysOfMocks(project, mocksIn(file)))) };
  });
  const perhapsMocked = new Set(keysOfMocks(project, [...[...helpers].flatMap(mocksIn), ...mocksAboveImports(test)]));
  const hasAliases = !isRunElsewhere(project, test);
  return { ...fromSetup, setupFiles, perhapsMocked, hasAliases, spared: sparedModules(project, test) };
}

/** By the name of the method, so more modules may count as mocked than are. Those are only unknown. */
function mocksIn(file: ts.SourceFile): ModuleCall[] {
  return moduleCallsIn(file).filter(({ does }) => does === 'mocks');
}

/** TypeScript leaves an import below such a call, which then mocks it. Babel and SWC lift the import. */
function mocksAboveImports(test: ts.SourceFile): ModuleCall[] {
  const lastImport = test.statements.findLast(ts.isImportDeclaration)?.pos ?? 0;
  return mocksIn(test).filter(
    ({ call, method }) =>
      call.pos < lastImport && call.parent.parent === test && (method === 'doMock' || method === 'setMock'),
  );
}

function keysOfMocks(project: Project, mocks: readonly ModuleCall[]): string[] {
  return mocks.map(({ call, specifier }) => identifyModule(project, specifier.text, call.getSourceFile()).key);
}

function isHelper(project: Project, file: ts.SourceFile | undefined): boolean {
  return file !== undefined && (project.sideOf(file) === 'test' || mocksIn(file).length > 0);
}
