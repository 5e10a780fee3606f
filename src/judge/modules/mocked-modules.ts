import ts from 'typescript';
import type { ModuleMock } from '../../recognise/facts';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf, specifiersInCalls } from '../../program/named-modules';
import { identifyModule, type ModuleIdentity } from '../../program/module-identity';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { setupFilesFor } from '../../program/imports/setup-files';

const MOCKS_A_MODULE = /\.(?:mock|doMock|setMock|unstable_mockModule)\s*[(<]|\bmock\.module\(/;

/** Which modules are doubles while a test file runs. */
export interface MockedModules {
  /** The test's own mocks, by module key. */
  readonly own: ReadonlyMap<string, readonly ModuleMock[]>;
  /** Mocked by a helper that the test imports, which may override the test's own mock. */
  readonly byHelpers: ReadonlySet<string>;
  /** Loaded by the runner's setup files, before any mock of the test's could reach them. */
  readonly preloaded: ReadonlySet<ts.SourceFile>;
  isMocked(key: string): boolean;
  /** Whether the real module is loaded, if only so that the runner can copy its shape. */
  loadsReal(module: ModuleIdentity): boolean;
}

export function mockedModules({ project, file, moduleMocks }: Model): MockedModules {
  const own = new Map<string, ModuleMock[]>();
  for (const mock of moduleMocks) {
    const { key } = identifyModule(project, mock.path, file);
    own.set(key, [...(own.get(key) ?? []), mock]);
  }
  const helpers = filesLoadedFrom(project, [file], ({ module }) => isHelper(project, module.source));
  helpers.delete(file);
  const byHelpers = new Set([...helpers].flatMap((helper) => keysMockedIn(project, helper)));
  const setup = effectsOfSetup(project, file);
  const isMockedElsewhere = (key: string): boolean => byHelpers.has(key) || setup.mocks.has(key);
  return {
    own,
    byHelpers,
    preloaded: setup.loads,
    isMocked: (key) => own.has(key) || isMockedElsewhere(key),
    loadsReal: (module) =>
      !isMockedElsewhere(module.key) && (own.get(module.key) ?? []).every((mock) => keepsReal(project, mock, module)),
  };
}

export function manualMockFor(project: Project, { source }: ModuleIdentity): string | undefined {
  return source && manualMockOf(resolverOf(project.program, project.options), source.fileName);
}

function isHelper(project: Project, file: ts.SourceFile | undefined): boolean {
  return file !== undefined && (project.sideOf(file) === 'test' || keysMockedIn(project, file).length > 0);
}

function keepsReal(project: Project, mock: ModuleMock, module: ModuleIdentity): boolean {
  if (mock.unmocks) return true;
  if (!mock.exports) return (mock.runner === 'vitest' || mock.runner === 'jest') && !manualMockFor(project, module);
  const factory = mock.call.arguments[1];
  if (mock.exports.complete || !factory || !ts.isFunctionLike(factory)) return false;
  const [importOriginal] = factory.parameters;
  const text = factory.getText();
  const callsOriginal = importOriginal !== undefined && text.includes(`await ${importOriginal.name.getText()}`);
  return callsOriginal || (/(?:import|require)Actual/.test(text) && text.includes(mock.path));
}

/** By text, so more modules may count as mocked than are. That only makes the rule quieter. */
function keysMockedIn(project: Project, file: ts.SourceFile): string[] {
  return project.memo('mocked keys', file, () => {
    const specifiers = MOCKS_A_MODULE.test(file.text) ? [...specifiersInCalls(file.text)] : [];
    return specifiers.map((specifier) => identifyModule(project, specifier, file).key);
  });
}

function effectsOfSetup(project: Project, test: ts.SourceFile): { mocks: Set<string>; loads: Set<ts.SourceFile> } {
  const setups = setupFilesFor(project, test);
  return project.memo('effects of setup', setups, () => {
    const listed = setups.filter((file) => project.program.getSourceFile(file.fileName) === file);
    const loads = filesLoadedFrom(project, listed, () => true);
    const mockers = [...setups, ...[...loads].filter((file) => isHelper(project, file))];
    return { loads, mocks: new Set(mockers.flatMap((file) => keysMockedIn(project, file))) };
  });
}
