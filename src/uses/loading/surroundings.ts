import ts from '#typescript';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { setupFilesFor } from '../../program/imports/setup-files';
import { identifyModule } from '../../program/module-identity';
import { specifiersInCalls } from '../../program/named-modules';
import type { Project } from '../../program/project';
import { isRunElsewhere } from '../../program/runner-config';

const MOCKS_A_MODULE = /\.(?:mock|doMock|setMock|unstable_mockModule)\s*[(<]|\bmock\.module\(/;
const MOCKS_IN_PLACE = /^\w+\s*\.(?:doMock|setMock)\s*[(<]/;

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
  return test.statements
    .filter((each) => each.pos < lastImport && ts.isExpressionStatement(each) && MOCKS_IN_PLACE.test(each.getText()))
    .flatMap((each) => [...specifiersInCalls(each.getText())].slice(0, 1))
    .map((specifier) => identifyModule(project, specifier, test).key);
}

function isHelper(project: Project, file: ts.SourceFile | undefined): boolean {
  return file !== undefined && (project.sideOf(file) === 'test' || keysMockedIn(project, file).length > 0);
}

/** By text, so more modules may count as mocked than are. Those are only unknown. */
function keysMockedIn(project: Project, file: ts.SourceFile): string[] {
  return project.memo('mocked keys', file, () => {
    const specifiers = MOCKS_A_MODULE.test(file.text) ? [...specifiersInCalls(file.text)] : [];
    return specifiers.map((specifier) => identifyModule(project, specifier, file).key);
  });
}
