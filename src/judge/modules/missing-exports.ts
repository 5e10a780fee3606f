import ts from 'typescript';
import type { ModuleMock, SuppliedExports } from '../../recognise/facts';
import type { Model } from '../../link/model';
import { symbolOfFile } from '../../program/module-symbol';
import { accessOn, assignmentTo, callTaking } from '../../syntax/expressions';
import { indexOf, occurrences } from '../../syntax/file-index';
import { declaredName } from '../../syntax/functions';
import { needsOf, type Moment, type Need } from './export-needs';
import { isShadowed, membersReadFrom, type ExportRead } from '../../program/imports/import-uses';
import { intercepts, reachOf } from './mock-reach';
import { manualMockFor, mockedModules } from './mocked-modules';
import { isValue } from '../../program/imports/module-graph';
import { identifyModule, type ModuleIdentity } from '../../program/module-identity';
import { nearestManifest } from '../../program/paths/manifests';

export interface MissingExport {
  readonly mock: ModuleMock;
  readonly name: string;
  /** The code that needs it. */
  readonly neededAt: ts.Node;
  readonly moment: Moment;
}

/** A mock, with all the names that it is known to have. */
interface Double {
  readonly mock: ModuleMock;
  readonly module: ModuleIdentity;
  readonly names: ReadonlySet<string>;
}

/** The exports that the file's module mocks lack and that must fail; with `anyUse`, also those that may. */
export function missingExports(model: Model, anyUse: boolean): MissingExport[] {
  return model.moduleMocks.flatMap((mock) => {
    if (mock.unmocks || mock.exports?.complete === false) return [];
    const module = identifyModule(model.project, mock.path, model.file);
    const names = mock.exports ? factoryNames(model, mock.exports) : manualMockNames(model, mock, module);
    return names ? lacks(model, { mock, module, names }, anyUse) : [];
  });
}

function lacks(model: Model, double: Double, anyUse: boolean): MissingExport[] {
  const { project, checker } = model;
  const { mock, module } = double;
  const { direct, loaded } = reachOf(model, mock, module.key);
  const mocked = model.shared(mockedModules);
  const found = new Map<string, MissingExport>();

  const search = (files: Iterable<ts.SourceFile>, moment: Moment): void => {
    for (const file of files) {
      for (const need of needsOf(project, file, moment).get(module.key) ?? []) {
        const read = unmetRead(double, need, moment);
        if (!read || found.has(read.name) || !intercepts(mock, need.binding.request.form)) continue;
        // A call into another module runs that module's code only if it is real, and saw this mock.
        const home = need.node.getSourceFile();
        const runs = home === file || (loaded.has(home) && !mocked.isMocked(home.fileName));
        if (!runs || need.through.some(mocked.isMocked) || (need.use && isShadowed(need.use, checker))) continue;
        if (isValue(project, need.binding) && !isAddedLater(model, read.name))
          found.set(read.name, { mock, name: read.name, neededAt: read.node, moment });
      }
    }
  };
  if (mock.linksStrictly)
    search(
      [...loaded].filter((file) => isLinked(model, mock, file)),
      'link',
    );
  search(loaded, 'load');
  if (anyUse) search(direct, 'use');
  return [...found.values()];
}

/** The read that fails, if this need is one that the double does not meet. */
function unmetRead({ mock, module, names }: Double, need: Need, moment: Moment): ExportRead | undefined {
  // Vitest wraps what a factory returns in a proxy that throws on any name it lacks.
  const throwsOnRead = mock.runner === 'vitest' && mock.exports !== undefined && !need.starred;
  const fails = (read: ExportRead): boolean =>
    !names.has(read.name) &&
    !(read.name in Object.prototype) &&
    (moment !== 'load' || throwsOnRead || read.dereferences);
  if (mock.runner === 'node' && names.has('default') && (moment !== 'link' || !module.source)) return undefined;
  if (need.name !== 'default' || !isOwnDefault(mock, module, names)) return fails(need) ? need : undefined;
  return need.use && membersReadFrom(need.node).find(fails);
}

/** Whether a default import receives the whole mock, as it does from a CommonJS module. */
function isOwnDefault(mock: ModuleMock, module: ModuleIdentity, names: ReadonlySet<string>): boolean {
  if (names.has('default') || mock.runner === 'vitest') return false;
  if (mock.runner === 'jest') return !mock.linksStrictly && !names.has('__esModule');
  return module.source === undefined || !ts.isExternalModule(module.source);
}

/** Node checks imported names only in a file that it runs as an ES module. */
function isLinked({ project }: Model, mock: ModuleMock, { fileName }: ts.SourceFile): boolean {
  if (/\.[cm][jt]s$/.test(fileName)) return /\.m[jt]s$/.test(fileName);
  return (
    mock.runner === 'jest' ||
    project.memo('is ES module', fileName, () => nearestManifest(fileName)?.fields.type === 'module')
  );
}

function factoryNames({ tracer }: Model, { members, values }: SuppliedExports): Set<string> | undefined {
  const literals = values.flatMap((value) => (value.kind === 'object' ? value.node : []));
  // A library's `mock<T>({ … })` answers to every name, not only to those in its argument.
  const isProxied = (literal: ts.Node): boolean => {
    const call = callTaking(literal);
    return call !== undefined && ts.isCallExpression(call) && tracer.meaningOf(call)?.does === 'double-of';
  };
  const isOpen =
    (values.length > 0 && literals.length === 0) || literals.some((each) => isFilledByCode(each) || isProxied(each));
  return isOpen ? undefined : new Set(members.map(({ name }) => name));
}

/** An object in a variable may gain members that its literal does not show. */
function isFilledByCode(literal: ts.ObjectLiteralExpression): boolean {
  const variable = declaredName(literal);
  if (!variable) return false;
  return occurrences(variable.getSourceFile(), variable.text).some((node) => {
    const access = accessOn(node);
    return access ? assignmentTo(access) !== undefined : isGivenToReflection(node);
  });
}

/** `module.name = …`, or the name in a string, as in `Object.defineProperty(module, 'name', …)`. */
function isAddedLater({ file }: Model, name: string): boolean {
  return indexOf(file).memberWrites.has(name) || occurrences(file, name).some(isGivenToReflection);
}

function isGivenToReflection(node: ts.Node): boolean {
  return /^(?:Object\.(?:assign|define)|Reflect\.)/.test(callTaking(node)?.expression.getText() ?? '');
}

function manualMockNames({ project }: Model, mock: ModuleMock, module: ModuleIdentity): Set<string> | undefined {
  const fileName = mock.call.arguments.length === 1 ? manualMockFor(project, module) : undefined;
  const file = fileName === undefined ? undefined : project.program.getSourceFile(fileName);
  const isListed = file && ts.isExternalModule(file) && !/\bexport\s*[*=]|\bexports\b/.test(file.text);
  const symbol =
    isListed && (mock.runner === 'vitest' || mock.runner === 'jest') ? symbolOfFile(project.program, file) : undefined;
  return symbol && new Set(['__esModule', ...project.checker.getExportsOfModule(symbol).map(({ name }) => name)]);
}
