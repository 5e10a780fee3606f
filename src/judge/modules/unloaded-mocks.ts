import { isBuiltin } from 'node:module';
import ts from '#typescript';
import { moduleApis } from '../../libraries';
import type { Model } from '../../link/model';
import { isRelativeSpecifier } from '../../program/file-paths';
import { linksOf } from '../../program/imports/import-bindings';
import { setupFilesFor } from '../../program/imports/setup-files';
import { identifyModule, type ModuleIdentity } from '../../program/module-identity';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf, specifiersInCalls } from '../../program/named-modules';
import type { Project } from '../../program/project';
import { isSuiteName } from '../../program/test-paths';
import type { ModuleMock } from '../../recognise/facts';
import { calledName, callTaking, isAccess } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';

/** Every module that a file may ask for, at any time. Undefined if it computes a path. */
export function requestsOf(project: Project, file: ts.SourceFile): ModuleIdentity[] | undefined {
  return project.memo('every request', file, () => {
    const specifiers = linksOf(file).requests.map(({ specifier }) => specifier.text);
    for (const call of [...indexOf(file).sites.values()].flat().filter(ts.isCallExpression)) {
      const { expression: callee } = call;
      const [path] = call.arguments;
      // `import.meta.glob` and `require.context` load by pattern.
      if (isAccess(callee) && (ts.isMetaProperty(callee.expression) || callee.expression.getText() === 'require'))
        return undefined;
      if (callee.kind !== ts.SyntaxKind.ImportKeyword && !(ts.isIdentifier(callee) && callee.text === 'require'))
        continue;
      if (!path || !ts.isStringLiteralLike(path)) return undefined;
      // `vi.mock(import('./a'))` only names its module.
      const taker = callTaking(call);
      if (!taker || !ts.isCallExpression(taker) || !/^(do|un|doUn)?mock$/i.test(calledName(taker) ?? ''))
        specifiers.push(path.text);
    }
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
        : [...specifiersInCalls(project.sideOf(each) === 'test' ? each.text : '')].map((path) =>
            identifyModule(project, path, each),
          );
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
export function unloadedMocks(model: Model): ModuleMock[] {
  const { project, file, moduleMocks } = model;
  // A helper or a setup file mocks for the sake of the tests that load it.
  const isSuite = isSuiteName(file.fileName);
  // A library that mocks for one load, as proxyquire does, names what it loads in a way of its own.
  const isKnown = isSuite && moduleMocks.length > 0 && moduleMocks.every(({ runner }) => runner !== 'library');
  const loadable = isKnown ? loadableFrom(model) : undefined;
  if (!loadable) return [];
  return moduleMocks.filter(({ path, unmocks, virtual, runner, module }) => {
    const { key, source } = identifyModule(project, path, file);
    // Vitest leaves what a package imports to Node.
    const mayBeInPackage = !source && loadable.entersPackages && runner !== 'vitest';
    return !unmocks && !virtual && (source ?? module) !== undefined && !mayBeInPackage && !loadable.keys.has(key);
  });
}
