import ts from '#typescript';
import { expandAlias, type AliasSettings } from './aliases';
import { resolverOf } from './module-resolver';

const ambientModules = new WeakMap<ts.Program, Map<string, ts.Symbol>>();

/** The module that `specifier` means to a test runner, if its exports are known. */
export function moduleSymbolOf(
  program: ts.Program,
  specifier: string,
  from: ts.SourceFile,
  settings: AliasSettings,
): ts.Symbol | undefined {
  const substitution = resolverOf(program, settings).substitutionFor(specifier, from.fileName);
  if (expandAlias(specifier, settings) === undefined) {
    const imported = substitution ? undefined : importedModule(program, specifier, from);
    const declared = ambientModule(program, specifier) ?? imported;
    if (declared) return hasKnownExports(declared) ? declared : undefined;
  }
  // A stand-in is no original: it may have only a part of what the module exports.
  if (substitution?.standsIn && substitution.typed === substitution.loaded) return undefined;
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
