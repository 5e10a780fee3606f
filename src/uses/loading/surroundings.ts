import ts from '#typescript';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { setupFilesFor } from '../../program/imports/setup-files';
import { identifyModule } from '../../program/module-identity';
import type { Project } from '../../program/project';
import { isRunElsewhere } from '../../program/runner-config';

/** What has happened to modules by the time that a test file's own code runs. */
export interface Surroundings {
  /** The keys of modules that a helper mocks, or a call above the imports. Either may override the test's own mock. */
  readonly perhapsMocked: ReadonlySet<string>;
  readonly mockedBySetup: ReadonlySet<string>;
  /** Loaded by the runner's setup files, before any mock of the test's could reach them. */
  readonly preloaded: ReadonlySet<ts.SourceFile>;
  /** False where the runner whose aliases are known does not run the test. */
  readonly hasAliases: boolean;
}

export function surroundingsOf(project: Project, test: ts.SourceFile): Surroundings {
  const helpers = filesLoadedFrom(project, [test], ({ module }) => isHelper(project, module.source));
  helpers.delete(test);
  const setups = setupFilesFor(project, test);
  const fromSetup = project.memo('effects of setup', setups, () => {
    const listed = setups.filter((file) => project.program.getSourceFile(file.fileName) === file);
    const preloaded = filesLoadedFrom(project, listed, () => true);
    const mockers = [...setups, ...[...preloaded].filter((file) => isHelper(project, file))];
    return { preloaded, mockedBySetup: new Set(mockers.flatMap((file) => keysMockedIn(project, file))) };
  });
  const byHelpers = [...helpers].flatMap((helper) => keysMockedIn(project, helper));
  const perhapsMocked = new Set([...byHelpers, ...keysMockedAboveImports(project, test)]);
  return { ...fromSetup, perhapsMocked, hasAliases: !isRunElsewhere(project, test) };
}

/** TypeScript leaves an import below such a call, which then mocks it. Babel and SWC lift the import. */
function keysMockedAboveImports(project: Project, test: ts.SourceFile): string[] {
  const lastImport = test.statements.filter(ts.isImportDeclaration).at(-1)?.pos ?? 0;
  return moduleCallsIn(test)
    .filter(
      ({ call, method }) =>
        call.pos < lastImport && call.parent.parent === test && ['doMock', 'setMock'].includes(method),
    )
    .map(({ specifier }) => identifyModule(project, specifier.text, test).key);
}

function isHelper(project: Project, file: ts.SourceFile | undefined): boolean {
  return file !== undefined && (project.sideOf(file) === 'test' || keysMockedIn(project, file).length > 0);
}

function keysMockedIn(project: Project, file: ts.SourceFile): string[] {
  return project.memo('mocked keys', file, () =>
    moduleCallsIn(file).flatMap(({ does, specifier }) =>
      does === 'mocks' ? identifyModule(project, specifier.text, file).key : [],
    ),
  );
}
