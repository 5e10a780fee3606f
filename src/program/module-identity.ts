import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from '#typescript';
import type { Project } from './project';
import { absolutePath, isInNodeModules, isRelativeSpecifier } from './file-paths';
import { resolverOf } from './module-resolver';
import { moduleFileOf } from './module-symbol';

export interface ModuleIdentity {
  /** Equal for every spelling of one module. */
  readonly key: string;
  /** The original's exports, even where a stand-in is loaded. */
  readonly symbol?: ts.Symbol;
  /** The code that the runner loads, if it is known and the project's own. */
  readonly source?: ts.SourceFile;
}

export function identifyModule(project: Project, specifier: string, from: ts.SourceFile): ModuleIdentity {
  return identityOf(project, specifier, from, () => project.moduleSymbol(specifier, from));
}

/** The same for the path in an import, which the compiler has already resolved. */
export function identifyImport(project: Project, specifier: ts.StringLiteralLike): ModuleIdentity {
  return project.memo('imported module', specifier, () => {
    const from = specifier.getSourceFile();
    const resolve = (): ts.Symbol | undefined =>
      project.checker.getSymbolAtLocation(specifier) ?? project.moduleSymbol(specifier.text, from);
    return identityOf(project, specifier.text, from, resolve);
  });
}

/** The same where the file may lie outside the program, as a setup file may. */
export function identifyRequest(
  project: Project,
  specifier: ts.StringLiteralLike,
  from: ts.SourceFile,
): ModuleIdentity {
  return project.memo('requested module', specifier, () => {
    const isInProgram = project.program.getSourceFile(from.fileName) === from;
    return isInProgram ? identifyImport(project, specifier) : identifyModule(project, specifier.text, from);
  });
}

function identityOf(
  project: Project,
  specifier: string,
  from: ts.SourceFile,
  resolve: () => ts.Symbol | undefined,
): ModuleIdentity {
  const symbol = resolve();
  const substitution = resolverOf(project.program, project.options).substitutionFor(specifier, from.fileName);
  const loaded = substitution?.loaded;
  if (loaded && !isInNodeModules(loaded)) {
    const source = project.program.getSourceFile(loaded);
    return { key: loaded, symbol, source: source?.isDeclarationFile ? undefined : source };
  }
  const file = symbol
    ? symbol.declarations?.find(ts.isSourceFile)
    : moduleFileOf(project.program, specifier, from, project.options);
  if (file && project.sideOf(file) !== 'third-party') {
    return { key: file.fileName, symbol, source: file.isDeclarationFile || substitution ? undefined : file };
  }
  if (isBuiltin(specifier)) return { key: specifier.replace(/^(?:node:)?/, 'node:'), symbol };
  const key = isRelativeSpecifier(specifier) ? absolutePath(path.dirname(from.fileName), specifier) : specifier;
  return { key, symbol };
}

const EXTENSION = /(?:\.d)?\.([cm]?)[jt]sx?$/;

/** Cuts a path's ending to the style of `model`, another specifier: no extension, `.js` or the real one. */
export function inStyleOf(model: string, fileName: string): string {
  if (/\.[cm]?tsx?$/.test(model)) return fileName;
  if (/\.[cm]?jsx?$/.test(model))
    return /\.[cm]?jsx?$/.test(fileName) ? fileName : fileName.replace(EXTENSION, '.$1js');
  if (/\.[cm][jt]s$/.test(fileName)) return fileName.replace(EXTENSION, '.$1js');
  const stem = fileName.replace(EXTENSION, '');
  return model.endsWith('/index') ? stem : stem.replace(/\/index$/, '');
}

/** A relative specifier for a file, written the way that `model` is. */
export function specifierFor(fileName: string, importer: string, model: string): string {
  const relative = path.relative(path.dirname(importer), fileName).replaceAll(path.sep, '/');
  return inStyleOf(model, isRelativeSpecifier(relative) ? relative : `./${relative}`);
}
