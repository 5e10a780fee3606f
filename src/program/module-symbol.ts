import ts from 'typescript';
import { expandAlias, type AliasSettings } from './aliases';
import { absolutePath, CODE_EXTENSIONS } from './file-paths';
import { resolverOf } from './module-resolver';
import { specifierBesideManualMock } from './named-modules';

const ambientModules = new WeakMap<ts.Program, Map<string, ts.Symbol>>();

/** The module that a test runner would load for `specifier`, if its exports are known. */
export function moduleSymbolOf(
  program: ts.Program,
  specifier: string,
  from: ts.SourceFile,
  settings: AliasSettings,
): ts.Symbol | undefined {
  if (expandAlias(specifier, settings) === undefined) {
    const declared = ambientModule(program, specifier) ?? importedModule(program, specifier, from);
    if (declared) return hasKnownExports(declared) ? declared : undefined;
  }
  const file = moduleFileOf(program, specifier, from, settings);
  return file && symbolOfFile(program, file);
}

/** The program's file for `specifier`. One that exports nothing is a file without being a module. */
export function moduleFileOf(
  program: ts.Program,
  specifier: string,
  from: ts.SourceFile,
  settings: AliasSettings,
): ts.SourceFile | undefined {
  for (const fileName of resolverOf(program, settings).typedFilesFor(specifier, from.fileName)) {
    const file = program.getSourceFile(fileName);
    if (file) return file;
  }
  return undefined;
}

/** The module that a file in a `__mocks__` folder replaces: the one of the same name beside the folder. */
export function moduleBesideManualMock(program: ts.Program, mockFile: ts.SourceFile): ts.Symbol | undefined {
  const specifier = specifierBesideManualMock(mockFile.fileName);
  if (!specifier) return undefined;
  const stem = absolutePath(mockFile.fileName, '..', specifier).replace(/\.[cm]?js$/, '');
  for (const extension of CODE_EXTENSIONS) {
    const file = program.getSourceFile(stem + extension);
    if (file) return symbolOfFile(program, file);
  }
  return undefined;
}

export function symbolOfFile(program: ts.Program, file: ts.SourceFile): ts.Symbol | undefined {
  // The checker answers only for ES modules; the binder leaves a CommonJS module's symbol on its file.
  return program.getTypeChecker().getSymbolAtLocation(file) ?? (file as { symbol?: ts.Symbol }).symbol;
}

function ambientModule(program: ts.Program, specifier: string): ts.Symbol | undefined {
  let byName = ambientModules.get(program);
  if (!byName) {
    const modules = program.getTypeChecker().getAmbientModules();
    ambientModules.set(program, (byName = new Map(modules.map((symbol) => [symbol.name.slice(1, -1), symbol]))));
  }
  return byName.get(specifier);
}

function importedModule(program: ts.Program, specifier: string, from: ts.SourceFile): ts.Symbol | undefined {
  const literal = from.statements
    .filter(ts.isImportDeclaration)
    .map((declaration) => declaration.moduleSpecifier)
    .find((each) => ts.isStringLiteral(each) && each.text === specifier);
  return literal && program.getTypeChecker().getSymbolAtLocation(literal);
}

/** `declare module 'x';` and `declare module '*.svg'` say nothing about a particular module. */
function hasKnownExports(module: ts.Symbol): boolean {
  return !module.declarations?.some(
    (node) => ts.isModuleDeclaration(node) && (!node.body || node.name.text.includes('*')),
  );
}
