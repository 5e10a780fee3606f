import ts from '#typescript';
import { globalApis, importedApi, moduleApis, type Api } from '../libraries';
import type { Checker } from '../program/checker';
import { originalsOfType } from './originals';
import type { Tracer } from './tracer';
import { real, UNKNOWN, type Value } from './values';

interface ImportedName {
  specifier: ts.Expression;
  /** Absent for the whole module. */
  name?: string;
}

function importedName(declaration: ts.Node): ImportedName | undefined {
  if (ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration)) {
    const statement = ts.isImportSpecifier(declaration) ? declaration.parent.parent.parent : declaration.parent.parent;
    const specifier = statement.moduleSpecifier;
    return specifier && { specifier, name: (declaration.propertyName ?? declaration.name).text };
  }
  if (ts.isImportClause(declaration)) return { specifier: declaration.parent.moduleSpecifier, name: 'default' };
  if (ts.isNamespaceImport(declaration)) return { specifier: declaration.parent.parent.moduleSpecifier };
  if (ts.isNamespaceExport(declaration) && declaration.parent.moduleSpecifier) {
    return { specifier: declaration.parent.moduleSpecifier };
  }
  if (ts.isImportEqualsDeclaration(declaration) && ts.isExternalModuleReference(declaration.moduleReference)) {
    return { specifier: declaration.moduleReference.expression };
  }
  return undefined;
}

const MOST_REEXPORTS = 8;

/** The framework API that a module gives under a name, itself or through `export *`. Needs no typings. */
function apiFrom(tracer: Tracer, { specifier, name }: ImportedName, depth = 0): Api | undefined {
  const api = ts.isStringLiteralLike(specifier) ? importedApi(specifier.text, name) : undefined;
  if (api) return api;
  if (name === undefined || depth > MOST_REEXPORTS) return undefined;
  const module = tracer.checker.getSymbolAtLocation(specifier);
  const file = module?.valueDeclaration;
  if (!module || !file || !ts.isSourceFile(file) || !tracer.isTestCode(file)) return undefined;
  const exported = tracer.checker.tryGetMemberInModuleExports(name, module)?.getDeclarations()?.[0];
  if (exported && tracer.project.sideOf(exported.getSourceFile()) !== 'third-party') return undefined;
  for (const statement of file.statements) {
    if (!ts.isExportDeclaration(statement) || statement.exportClause || !statement.moduleSpecifier) continue;
    const found = apiFrom(tracer, { specifier: statement.moduleSpecifier, name }, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** Follows an import or re-export one step. */
export function traceAlias(tracer: Tracer, alias: ts.Symbol, declaration: ts.Node): readonly Value[] {
  const imported = importedName(declaration);
  const api = imported && apiFrom(tracer, imported);
  if (api) return [api];
  const target = tracer.checker.getImmediateAliasedSymbol(alias);
  if (target?.getDeclarations()?.length) return tracer.valuesOfSymbol(target);
  // The compiler could not resolve the path, but the runner may.
  if (!imported || !ts.isStringLiteralLike(imported.specifier)) return [UNKNOWN];
  const module = traceModule(tracer, imported.specifier);
  return imported.name === undefined ? module : tracer.memberValues(module, imported.name);
}

/** The module that a path in `require`, `import()` or `importActual` names. */
export function traceModule(tracer: Tracer, specifier: ts.Expression | undefined): readonly Value[] {
  const path = specifier && tracer.stringOf(specifier);
  if (!specifier || path === undefined) return [UNKNOWN];
  const api = importedApi(path);
  if (api) return [api];
  const symbol = tracer.checker.getSymbolAtLocation(specifier);
  const module =
    symbol && symbol.flags & ts.SymbolFlags.ValueModule
      ? symbol
      : tracer.project.moduleSymbol(path, specifier.getSourceFile());
  if (!module) return [UNKNOWN];
  const isHelper = module.valueDeclaration && tracer.isTestCode(module.valueDeclaration);
  if (isHelper) return [{ kind: 'helper-module', symbol: module }];
  return [real(() => originalsOfType(tracer.checker, typeOfModule(tracer.checker, module)))];
}

/** The member of `import.meta` that a runner puts there. */
export function traceImportMeta(name: string | undefined): readonly Value[] {
  const api = name === 'jest' ? globalApis.get('jest') : name === 'vitest' ? moduleApis.get('vitest') : undefined;
  return [api ?? UNKNOWN];
}

/** The type of what `require` gives for a module. */
export function typeOfModule(checker: Checker, module: ts.Symbol): ts.Type {
  return checker.getTypeOfSymbol(module.exports?.get(ts.InternalSymbolName.ExportEquals) ?? module);
}

export function traceExport(tracer: Tracer, module: ts.Symbol, name: string): readonly Value[] {
  const { checker } = tracer;
  const exported =
    checker.tryGetMemberInModuleExports(name, module) ?? checker.getPropertyOfType(typeOfModule(checker, module), name);
  return exported ? tracer.valuesOfSymbol(exported) : [UNKNOWN];
}
