import { isBuiltin } from 'node:module';
import ts from '#typescript';
import { moduleApis } from '../../libraries';
import type { Model } from '../../link/model';
import { isRelativeSpecifier } from '../../program/file-paths';
import { linksOf } from '../../program/imports/import-bindings';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { setupFilesFor } from '../../program/imports/setup-files';
import { identifyModule, type ModuleIdentity } from '../../program/module-identity';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf } from '../../program/named-modules';
import type { Project } from '../../program/project';
import { isSuiteName } from '../../program/test-paths';
import type { ModuleMock } from '../../recognise/facts';
import { isAccess } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { verdict, type Verdict } from '../verdict';

/** Every module that a file may ask for, at any time. Undefined if it computes a path. */
function requestsOf(project: Project, file: ts.SourceFile): ModuleIdentity[] | undefined {
  return project.memo('every request', file, () => {
    const loads = moduleCallsIn(file).filter(({ does }) => does === 'loads');
    const isComputed = ({ expression: callee, arguments: [path] }: ts.CallExpression): boolean => {
      const isRequire = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === 'require';
      // `import.meta.glob` and `require.context` load by pattern.
      if (isAccess(callee)) return ts.isMetaProperty(callee.expression) || isRequire(callee.expression);
      return (
        (callee.kind === ts.SyntaxKind.ImportKeyword || isRequire(callee)) && !(path && ts.isStringLiteralLike(path))
      );
    };
    if ([...indexOf(file).sites.values()].flat().filter(ts.isCallExpression).some(isComputed)) return undefined;
    const specifiers = [...linksOf(file).requests, ...loads].map(({ specifier }) => specifier.text);
    return specifiers.map((specifier) => identifyModule(project, specifier, file));
  });
}

/** The keys of the modules that a test can load, and whether a package's own imports are among them unseen. */
function loadableFrom({
  project,
  file,
  moduleMocks,
  tracer,
}: Model): { keys: Set<string>; entersPackages: boolean } | undefined {
  const keyOf = ({ path }: ModuleMock): string => identifyModule(project, path, file).key;
  const isReplaced = (mock: ModuleMock): boolean => mock.hoisted && mock.exports?.complete === true;
  const replaced = new Set(moduleMocks.filter(isReplaced).map(keyOf));
  for (const mock of moduleMocks) if (!isReplaced(mock)) replaced.delete(keyOf(mock));
  const isMockPath = (specifier: ts.Node): boolean => moduleMocks.some((mock) => mock.specifier === specifier);
  const loaded = [...indexOf(file).sites.values()].flat().flatMap((call) => {
    const path =
      ts.isCallExpression(call) && tracer.meaningOf(call)?.does === 'load-module' ? call.arguments[0] : undefined;
    const text = path && !isMockPath(path) ? tracer.stringOf(path) : undefined;
    return text === undefined ? [] : identifyModule(project, text, file);
  });
  for (const { key } of loaded) replaced.delete(key);

  const found = { keys: new Set<string>(), entersPackages: false };
  const files = new Set([file, ...setupFilesFor(project, file)]);
  for (const each of files) {
    const requests = requestsOf(project, each);
    if (!requests) return undefined;
    const named =
      each === file
        ? loaded
        : moduleCallsIn(each).map(({ specifier }) => identifyModule(project, specifier.text, each));
    for (const { key, source, symbol } of [...requests, ...named]) {
      found.keys.add(key);
      if (replaced.has(key)) continue;
      const manual = source && manualMockOf(resolverOf(project.program, project.options), source.fileName);
      for (const next of [source, manual === undefined ? undefined : project.program.getSourceFile(manual)])
        if (next) files.add(next);
      if (source || isBuiltin(key) || moduleApis.has(key)) continue;
      // Code of the project's that is not in sight may load anything.
      if (!symbol || key.startsWith('/') || isRelativeSpecifier(key)) return undefined;
      found.entersPackages = true;
    }
  }
  return found;
}

/** The file's mocks of modules that it can never load. */
export function unloadedMocks(model: Model): Verdict<ModuleMock>[] {
  const { project, file, moduleMocks } = model;
  // A helper or a setup file mocks for the sake of the tests that load it.
  const isSuite = isSuiteName(file.fileName);
  // A library that mocks for one load, as proxyquire does, names what it loads in a way of its own.
  const isKnown = isSuite && moduleMocks.length > 0 && moduleMocks.every(({ runner }) => runner !== 'library');
  const loadable = isKnown ? loadableFrom(model) : undefined;
  if (!loadable) return [];
  return moduleMocks.flatMap((mock) => {
    const { path, unmocks, virtual, runner, module } = mock;
    const { key, source } = identifyModule(project, path, file);
    if (unmocks || virtual || !(source ?? module) || loadable.keys.has(key)) return [];
    // Vitest leaves what a package imports to Node.
    const incomplete = (): boolean => !source && loadable.entersPackages && runner !== 'vitest';
    return verdict(mock.specifier, 'Nothing loads the module.', { incomplete }, () => mock);
  });
}
