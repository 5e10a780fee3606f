import path from 'node:path';
import type ts from 'typescript';
import { CODE_EXTENSIONS, isInNodeModules, isRelativeSpecifier } from './file-paths';
import { moduleCallsIn } from './imports/module-calls';
import type { ModuleResolver } from './module-resolver';

/** The specifiers that a file passes to `vi.mock`, `require` and their kin, which TypeScript does not follow. */
export function specifiersCalledIn(file: ts.SourceFile): Set<string> {
  return new Set(moduleCallsIn(file).flatMap(({ method, specifier }) => (method === 'import' ? [] : specifier.text)));
}

/** The specifier, relative to a file in `__mocks__`, of the module that the file stands in for. */
export function specifierBesideManualMock(fileName: string): string | undefined {
  if (path.basename(path.dirname(fileName)) !== '__mocks__') return undefined;
  return `../${path.basename(fileName).replace(/\.([cm]?)[jt]sx?$/, '.$1js')}`;
}

/** For each module that the file names without importing it, the files that can supply its types. */
export function modulesNamedIn(resolver: ModuleResolver, file: ts.SourceFile): string[][] {
  const { fileName } = file;
  const specifiers = specifiersCalledIn(file);
  const beside = specifierBesideManualMock(fileName);
  if (beside) specifiers.add(beside);
  const mocked = nameOfManualMock(fileName);
  if (mocked) specifiers.add(mocked);
  const modules = [...specifiers]
    .map((specifier) => [...resolver.typedFilesFor(specifier, fileName)])
    .filter((files) => files.length > 0);
  const manualMocks = modules.flatMap(([module = '']) => manualMockOf(resolver, module) ?? []);
  const inRoots = [...specifiers].flatMap((specifier) => manualMockInRoots(resolver, specifier, fileName) ?? []);
  const variants = [...specifiers].flatMap((specifier) => resolver.variantsBehind(specifier, fileName));
  return [...modules, ...[...manualMocks, ...inRoots, ...variants].map((file) => [file])];
}

/** The name by which a runner knows a file in `__mocks__`: its path from there. */
export function nameOfManualMock(fileName: string): string | undefined {
  return /\/__mocks__\/(.+?)(?:\/index)?\.[cm]?[jt]sx?$/.exec(fileName)?.[1];
}

/** The manual mock of a package in the `__mocks__` folder at one of the runner's roots. */
export function manualMockInRoots(resolver: ModuleResolver, specifier: string, test: string): string | undefined {
  if (isRelativeSpecifier(specifier) || path.isAbsolute(specifier)) return undefined;
  const { disk, runs } = resolver;
  const configured = resolver.runsFor(test).flatMap(({ mockRoots }) => mockRoots);
  return (configured.length > 0 ? configured : [runs.packageRootOf(test) ?? resolver.settings.cwd])
    .map((root) => `${root}/__mocks__`)
    .filter(disk.directoryExists)
    .map((folder) => `${folder}/${specifier.replace(/^node:/, '')}`)
    .flatMap((stem) => [stem, `${stem}/index`])
    .flatMap((stem) => CODE_EXTENSIONS.map((extension) => stem + extension))
    .find(disk.fileExists);
}

/** The files that a run's aliases name one by one, which may be stand-ins that nothing imports by path. */
export function filesMappedTo(resolver: ModuleResolver, test: string): string[] {
  return resolver
    .runsFor(test)
    .flatMap(({ mappings }) => mappings.flatMap(({ targets }) => targets))
    .filter((target) => path.isAbsolute(target) && !isInNodeModules(target) && !/\$\d/.test(target))
    .filter((target) => !resolver.disk.directoryExists(target))
    .flatMap((target) => [...resolver.typedFilesFor(target, test)].slice(0, 1));
}

/** The file in a `__mocks__` folder beside one of the project's modules. */
export function manualMockOf({ disk }: ModuleResolver, module: string): string | undefined {
  const folder = `${path.dirname(module)}/__mocks__`;
  if (isInNodeModules(module) || !disk.directoryExists(folder)) return undefined;
  const stem = `${folder}/${path.parse(module).name}`;
  return CODE_EXTENSIONS.map((extension) => stem + extension).find(disk.fileExists);
}
