import path from 'node:path';
import type ts from 'typescript';
import { append } from '../syntax/file-index';
import { absolutePath, CODE_EXTENSIONS, isInside, isRelativeSpecifier } from './file-paths';
import { linksOf } from './imports/import-bindings';
import { resolverOf } from './module-resolver';
import { symbolOfFile } from './module-symbol';
import { manualMockInRoots, nameOfManualMock, specifierBesideManualMock } from './named-modules';
import type { Project } from './project';
import { runnerConfigFor, runsOf } from './runner-config';
import { isSuiteName } from './test-paths';

/** A module that a whole file is a double of. */
export interface DoubledModule {
  readonly module: ts.Symbol;
  /** How the file would name it. */
  readonly specifier: string;
  /** `beside` its `__mocks__` folder, a `package` of the file's name, or an `alias` of the runner's. */
  readonly by: 'beside' | 'package' | 'alias';
}

/** The modules that a runner may load a file in place of. None if one of them has no known exports. */
export function modulesDoubledBy(project: Project, file: ts.SourceFile): readonly DoubledModule[] {
  if (isSuiteName(file.fileName)) return [];
  return project.memo('doubled modules', file, () => {
    const aliased = aliasedTo(project, file);
    if (!aliased.every((each) => each !== undefined)) return [];
    const all = [...aliased, ...besideMocks(project, file), ...packageOfName(project, file)];
    return all.filter(({ module }, index) => all.findIndex((other) => other.module === module) === index);
  });
}

/**
 * The manual mock of a package or built-in module. Jest loads that of a package unasked; otherwise the test has to
 * mock the module.
 */
export function packageManualMockOf(
  project: Project,
  specifier: string,
  testFile: ts.SourceFile,
): ts.SourceFile | undefined {
  const inRoot = manualMockInRoots(resolverOf(project.program, project.options), specifier, testFile.fileName);
  if (inRoot) return project.program.getSourceFile(inRoot);
  const byName = project.memo('manual mocks', undefined, () => {
    const mocks = new Map<string | undefined, ts.SourceFile[]>();
    // A focus leaves out no manual mock.
    for (const file of project.compiledFiles('test')) append(mocks, nameOfManualMock(file.fileName), file);
    return mocks;
  });
  return byName.get(specifier.replace(/^node:/, ''))?.find((mock) => isFoundByName(project, mock, testFile));
}

/** A module for each platform, or both as it is written and as an alias has it. None if there is only one. */
export function variantsOf(project: Project, specifier: string, from: ts.SourceFile): ts.Symbol[] {
  const { program } = project;
  return resolverOf(program, project.options)
    .variantsBehind(specifier, from.fileName)
    .flatMap((name) => program.getSourceFile(name) ?? [])
    .filter((file) => project.sideOf(file) === 'production')
    .flatMap((file) => symbolOfFile(program, file) ?? []);
}

/** Vitest looks in its root alone. Jest takes every `__mocks__` folder below its roots. */
function isFoundByName(project: Project, mock: ts.SourceFile, test: ts.SourceFile): boolean {
  const [folder = ''] = mock.fileName.split('/__mocks__/');
  const configured = runsOf(project, test).flatMap(({ mockRoots }) => mockRoots);
  const { runs } = resolverOf(project.program, project.options);
  const roots = configured.length > 0 ? configured : [runs.packageRootOf(test.fileName) ?? project.options.cwd];
  const isVitest = runnerConfigFor(project, test).runner === 'vitest';
  return roots.some((root) => root === folder || (!isVitest && isInside(root, folder)));
}

function besideMocks({ program }: Project, file: ts.SourceFile): DoubledModule[] {
  const written = specifierBesideManualMock(file.fileName);
  if (!written) return [];
  const stem = absolutePath(file.fileName, '..', written).replace(/\.[cm]?js$/, '');
  const original = CODE_EXTENSIONS.map((extension) => program.getSourceFile(stem + extension)).find(Boolean);
  const module = original && symbolOfFile(program, original);
  return module ? [{ module, specifier: `../${path.parse(file.fileName).name}`, by: 'beside' }] : [];
}

function packageOfName(project: Project, file: ts.SourceFile): DoubledModule[] {
  const specifier = nameOfManualMock(file.fileName);
  const module = specifier && isFoundByName(project, file, file) && project.moduleSymbol(specifier, file);
  if (!module) return [];
  const isOwn = module.declarations?.some((node) => node.getSourceFile() === file);
  return isOwn ? [] : [{ module, specifier, by: 'package' }];
}

/** By what the project imports, since a pattern does not say which names it is meant for. */
function aliasedTo(project: Project, file: ts.SourceFile): (DoubledModule | undefined)[] {
  const targets = runsOf(project, file).flatMap(({ mappings }) => mappings.flatMap((each) => each.targets));
  const mayName = (target: string): boolean => file.fileName.startsWith(target.replace(/\$\d.*|\.[cm]?js$/s, ''));
  if (!targets.some(mayName)) return [];
  const imports = project.memo('imports of stand-ins', undefined, () => importsOfStandIns(project)).get(file.fileName);
  return (imports ?? []).map((literal) => {
    const module = project.moduleSymbol(literal.text, literal.getSourceFile());
    const original = module?.declarations?.[0]?.getSourceFile().fileName ?? '';
    const fromRoot = path.relative(project.options.cwd, original).replaceAll(path.sep, '/');
    return module && { module, specifier: isRelativeSpecifier(literal.text) ? fromRoot : literal.text, by: 'alias' };
  });
}

function importsOfStandIns(project: Project): Map<string, ts.StringLiteralLike[]> {
  const resolver = resolverOf(project.program, project.options);
  const byStandIn = new Map<string, ts.StringLiteralLike[]>();
  for (const importer of project.files('production')) {
    for (const { specifier } of linksOf(importer).requests) {
      const substitution = resolver.substitutionFor(specifier.text, importer.fileName);
      if (substitution?.standsIn && substitution.loaded) append(byStandIn, substitution.loaded, specifier);
    }
  }
  return byStandIn;
}
