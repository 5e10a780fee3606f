import ts from 'typescript';
import type { ModuleMock } from '../../recognise/facts';
import type { Model } from '../../link/model';
import { calledName, contains, outermost, unwrap } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/functions';
import { identifyImport, type ModuleIdentity } from '../../program/module-identity';
import { requiredSpecifier, type Request } from '../../program/imports/import-bindings';
import { mockedModules } from './mocked-modules';
import { dependenciesOf, filesLoadedFrom, type Dependency } from '../../program/imports/module-graph';

/** The files that see a mock in place of its module. */
export interface Reach {
  /** Those that the test itself asks for. */
  readonly direct: readonly ts.SourceFile[];
  readonly loaded: ReadonlySet<ts.SourceFile>;
}

/** An `import()` or `require()` in the test. */
interface Load {
  readonly call: ts.CallExpression;
  readonly form: Request['form'];
  readonly module: ModuleIdentity;
}

const NOWHERE: Reach = { direct: [], loaded: new Set() };

/** Vitest and Jest's ES module mocks leave `require` alone. */
export function intercepts({ runner, linksStrictly }: ModuleMock, form: Request['form']): boolean {
  return form !== 'require' || !(runner === 'vitest' || (runner === 'jest' && linksStrictly));
}

export function reachOf(model: Model, mock: ModuleMock, key: string): Reach {
  const { project, file } = model;
  const mocked = model.shared(mockedModules);
  const rivals = mocked.own.get(key)?.filter((other) => other !== mock) ?? [];
  if (mocked.byHelpers.has(key) || (isHoistedToTop(mock) && rivals.some(isHoistedToTop))) return NOWHERE;
  // With a rival that is not hoisted, only the static imports are sure to see this mock.
  if (isHoistedToTop(mock))
    return rivals.length === 0 ? model.shared(reachOfHoisted) : reachFrom(model, mock, [file], []);

  const loads = model.shared(loadsIn);
  const later = loads.filter(
    (load) => isSure(model, load) && intercepts(mock, load.form) && comesUnder(load, mock, rivals),
  );
  if (later.length === 0) return NOWHERE;

  // A module that is already loaded keeps what it imported then.
  const resets = /\b(?:resetModules|isolateModules)/.test(file.text);
  const earlier = [
    ...dependenciesOf(project, file).filter(({ request }) => request.form !== 'require'),
    ...loads.filter(({ call }) => call.pos < mock.call.pos),
  ].flatMap(({ module }) => module.source ?? []);
  const cached = filesLoadedFrom(project, resets ? [] : earlier, () => true);
  // Bun patches a module that is already loaded, which keeps its other exports.
  if (mock.runner === 'bun' && [...cached].some(({ fileName }) => fileName === key)) return NOWHERE;
  return reachFrom(model, mock, [], later, cached);
}

/** The same for every hoisted mock of a file. */
function reachOfHoisted(model: Model): Reach {
  const mock = model.moduleMocks.find(isHoistedToTop);
  if (!mock) return NOWHERE;
  const loads = model.shared(loadsIn).filter((load) => isSure(model, load) && intercepts(mock, load.form));
  return reachFrom(model, mock, [model.file], loads);
}

function reachFrom(
  model: Model,
  mock: ModuleMock,
  tests: readonly ts.SourceFile[],
  loads: readonly Load[],
  cached: ReadonlySet<ts.SourceFile> = new Set(),
): Reach {
  const { project } = model;
  const mocked = model.shared(mockedModules);
  const isFresh = (module: ModuleIdentity): boolean =>
    module.source !== undefined &&
    !cached.has(module.source) &&
    !mocked.preloaded.has(module.source) &&
    mocked.loadsReal(module);
  const follows = ({ module, request }: Dependency): boolean => intercepts(mock, request.form) && isFresh(module);
  const asked = [
    ...tests.flatMap((test) => dependenciesOf(project, test).filter(follows)),
    ...loads.filter(({ module }) => isFresh(module)),
  ].map(({ module }) => module);
  return {
    direct: asked.flatMap(({ key, source }) => (source && !mocked.isMocked(key) ? source : [])),
    loaded: filesLoadedFrom(project, [...tests, ...asked.flatMap(({ source }) => source ?? [])], follows),
  };
}

/** Vitest lifts a mock to the top of the file from anywhere; Jest only to the top of its block. */
function isHoistedToTop({ hoisted, runner, call }: ModuleMock): boolean {
  return hoisted && (runner === 'vitest' || ts.isSourceFile(ts.findAncestor(call, ts.isStatement)?.parent ?? call));
}

function loadsIn({ project, file }: Model): Load[] {
  const calls = [...indexOf(file).sites.values()].flat().filter(ts.isCallExpression);
  return calls.flatMap((call): Load[] => {
    const [argument] = call.arguments;
    const isImport = call.expression.kind === ts.SyntaxKind.ImportKeyword;
    const specifier = isImport && argument && ts.isStringLiteralLike(argument) ? argument : requiredSpecifier(call);
    return specifier
      ? [{ call, form: isImport ? 'import' : 'require', module: identifyImport(project, specifier) }]
      : [];
  });
}

/** Whether a failure to load would fail the test: nothing catches it, expects it or runs it ahead of the mocks. */
function isSure({ tracer }: Model, { call, form }: Load): boolean {
  if (form === 'import' && !ts.isAwaitExpression(outermost(call).parent)) return false;
  return !ts.findAncestor(call.parent, (outer) => {
    if (ts.isTryStatement(outer)) return outer.catchClause !== undefined;
    if (!ts.isCallExpression(outer)) return false;
    const does = tracer.meaningOf(outer)?.does;
    const isSkipped = does === 'define' && /^(?:skip|todo|fails|failing)$/.test(calledName(outer) ?? '');
    return isSkipped || (does !== undefined && /^(?:expect|assert|mock-module|run-callback)$/.test(does));
  });
}

/** Whether the mock is the one in force when a load runs. */
function comesUnder({ call }: Load, mock: ModuleMock, rivals: readonly ModuleMock[]): boolean {
  const block = ts.findAncestor(mock.call, (outer) => ts.isBlock(outer) || ts.isSourceFile(outer));
  if (!block || call.pos < mock.call.end) return false;
  const owner = enclosingFunction(mock.call);
  if (enclosingFunction(call) === owner) {
    return (
      contains(block, call) && !rivals.some((rival) => mock.call.pos < rival.call.pos && rival.call.pos < call.pos)
    );
  }
  const hook = owner && outermost(owner).parent;
  const isSetUp = hook && ts.isCallExpression(hook) && /\bbefore(?:Each|All)?$/.test(unwrap(hook.expression).getText());
  const scope = isSetUp ? (enclosingFunction(hook) ?? hook.getSourceFile()) : block;
  return rivals.length === 0 && contains(scope, call);
}
