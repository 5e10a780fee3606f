import path from 'node:path';
import ts from 'typescript';
import type { ModuleMock } from '../../doubles/facts';
import type { Model } from '../../doubles/model';
import type { Project } from '../../doubles/project';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf, specifiersInCalls } from '../../program/named-modules';
import { codeIn } from '../../program/source-tree';
import { isSuiteName } from '../../program/test-paths';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { identifyModule, type ModuleIdentity } from '../module-identity';
import { nearestManifest } from '../paths/manifests';
import { filesLoadedFrom } from './module-graph';

const MOCKS_A_MODULE = /\b(?:mock|doMock|setMock|unstable_mockModule|mock\.module)\s*[(<]/;
const SETUP_NAME = /setup[^/]*(?:\/[^/]+)?\.[cm]?[jt]sx?$/i;

/** Which modules are doubles while a test file runs. */
export interface MockedModules {
  /** The test's own mocks, by module key. */
  readonly own: ReadonlyMap<string, readonly ModuleMock[]>;
  /** Mocked by a helper that the test imports, which may override the test's own mock. */
  readonly byHelpers: ReadonlySet<string>;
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
  const helpers = filesLoadedFrom(
    project,
    [file],
    ({ module }) => !!module.source && project.sideOf(module.source) === 'test',
  );
  helpers.delete(file);
  const byHelpers = new Set([...helpers].flatMap((helper) => keysMockedIn(project, helper)));
  const bySetup = keysMockedBySetup(project, file);
  const isMockedElsewhere = (key: string): boolean => byHelpers.has(key) || bySetup.has(key);
  return {
    own,
    byHelpers,
    isMocked: (key) => own.has(key) || isMockedElsewhere(key),
    loadsReal: (module) =>
      !isMockedElsewhere(module.key) && (own.get(module.key) ?? []).every((mock) => keepsReal(project, mock, module)),
  };
}

export function manualMockFor(project: Project, { source }: ModuleIdentity): string | undefined {
  return source && manualMockOf(resolverOf(project.program, project.options), source.fileName);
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

function keysMockedIn(project: Project, file: ts.SourceFile): string[] {
  return project.memo('mocked keys', file, () => keysMockedInText(project, file.text, file.fileName));
}

/** By text, so more modules may count as mocked than are. That only makes the rule quieter. */
function keysMockedInText(project: Project, text: string, fileName: string): string[] {
  if (!MOCKS_A_MODULE.test(text)) return [];
  const from = project.program.getSourceFile(fileName) ?? ts.createSourceFile(fileName, '', ts.ScriptTarget.Latest);
  return [...specifiersInCalls(text)].map((specifier) => identifyModule(project, specifier, from).key);
}

/** The runner's configuration is code that must not be run, so its setup files are known by their names. */
function keysMockedBySetup(project: Project, test: ts.SourceFile): ReadonlySet<string> {
  const root = project.memo(
    'package root',
    path.dirname(test.fileName),
    () => nearestManifest(test.fileName)?.directory,
  );
  return project.memo('keys mocked by setup', root, () => {
    const topLevel = root ? codeIn(tsconfigIndex(), root) : [];
    const nearRoot = topLevel.flatMap((name) =>
      name.endsWith('/') ? codeIn(tsconfigIndex(), name.slice(0, -1)) : name,
    );
    const names = new Set([...nearRoot, ...project.files('test').map(({ fileName }) => fileName)]);
    const setups = [...names].filter((name) => SETUP_NAME.test(name.slice(root?.length)) && !isSuiteName(name));
    return new Set(setups.flatMap((name) => keysMockedInText(project, ts.sys.readFile(name) ?? '', name)));
  });
}
