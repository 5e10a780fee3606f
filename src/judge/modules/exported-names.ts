import ts from '#typescript';
import { compareMember, memberNames, typeOfMember } from '../../compare/members';
import { alternatives, type Verdict } from '../../compare/types';
import { typeOfModule } from '../../trace/imports';
import type { Project } from '../../program/project';
import {
  accessOn,
  assignmentTo,
  callTaking,
  isAccess,
  isJavaScript,
  unwrap,
  writtenName,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { identifyImport } from '../../program/module-identity';
import { firstName, possibleMetadataReads } from '../../program/imports/decorator-metadata';
import { linksOf } from '../../program/imports/import-bindings';
import { projectIndex } from '../../program/project-index';

/** Whether a mock of the module may supply `name`, allowing for the interop between ES modules and CommonJS. */
export function compareExport(project: Project, module: ts.Symbol, name: string): Verdict {
  const { checker } = project;
  if (name === '__esModule' || exportsValue(project, module, name)) return 'fits';
  if (!hasListableExports(project, module, new Set())) return 'unknown';
  if (name === 'default') return isProjectEsModule(project, module) ? 'cannot-fit' : 'fits';
  // To CommonJS, the object that a factory returns is also the default export.
  const type = typeOfModule(checker, module);
  const whole = module.exports?.has(ts.InternalSymbolName.ExportEquals) ? type : typeOfMember(checker, type, 'default');
  const verdicts = (whole ? alternatives(whole) : [])
    .filter((each) => !isPlainFunction(each) || each.getProperty(name))
    .map((each) => compareMember(checker, each, name));
  return verdicts.find((verdict) => verdict !== 'cannot-fit') ?? 'cannot-fit';
}

/** Unlike the module's list of exports, its type leaves out those that are only types. */
export function exportsValue({ checker }: Project, module: ts.Symbol, name: string): boolean {
  return checker.getPropertyOfType(typeOfModule(checker, module), name) !== undefined;
}

export function exportsOnlyType(project: Project, module: ts.Symbol, name: string): boolean {
  return (
    project.checker.tryGetMemberInModuleExports(name, module) !== undefined && !exportsValue(project, module, name)
  );
}

export function valueExportNames(project: Project, module: ts.Symbol): string[] {
  return memberNames(typeOfModule(project.checker, module)).filter((name) => exportsValue(project, module, name));
}

function isPlainFunction(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0 && type.getProperties().length === 0;
}

/** A package's typings do not tell whether it is loaded as CommonJS, which always has a default. */
function isProjectEsModule(project: Project, module: ts.Symbol): boolean {
  const file = module.declarations?.find(ts.isSourceFile);
  if (!file || file.isDeclarationFile || project.sideOf(file) === 'third-party') return false;
  const isCommonJs = /\.c[jt]s$/.test(file.fileName) || module.exports?.has(ts.InternalSymbolName.ExportEquals);
  return !isCommonJs && ts.isExternalModule(file) && (!isJavaScript(file) || commonJsMentions(file).length === 0);
}

function hasListableExports(project: Project, module: ts.Symbol, seen: Set<ts.Symbol>): boolean {
  if (seen.has(module)) return true;
  seen.add(module);
  const stars = module.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? [];
  const starsAreListable = stars.filter(ts.isExportDeclaration).every(({ moduleSpecifier }) => {
    const target = moduleSpecifier && project.checker.getSymbolAtLocation(moduleSpecifier);
    return (
      target && !target.exports?.has(ts.InternalSymbolName.ExportEquals) && hasListableExports(project, target, seen)
    );
  });
  return (
    starsAreListable &&
    (module.declarations ?? []).every((node) => {
      if (ts.isModuleDeclaration(node)) return node.body !== undefined;
      return !ts.isSourceFile(node) || node.isDeclarationFile || commonJsMentions(node).every(isPlainExport);
    })
  );
}

/** Each `exports` and `module.exports` in a file. */
function commonJsMentions(file: ts.SourceFile): ts.Node[] {
  return occurrences(file, 'exports').flatMap((node): ts.Node[] => {
    const { parent } = node;
    if (isAccess(parent) && parent.expression !== node) return parent.expression.getText() === 'module' ? [parent] : [];
    return ts.isIdentifier(node) && (parent as ts.NamedDeclaration).name !== node ? [node] : [];
  });
}

/** `exports.a` and `module.exports = …`, as opposed to `Object.assign(exports, …)` and `exports[key] = …`. */
function isPlainExport(mention: ts.Node): boolean {
  // The compiler sees CommonJS exports only in JavaScript.
  if (!isJavaScript(mention.getSourceFile())) return false;
  const access = accessOn(mention);
  if (access) return writtenName(access) !== undefined;
  const assignment = assignmentTo(mention);
  // In `const api = (module.exports = {})` the object gets a second name, through which it is filled.
  return (
    assignment !== undefined &&
    ts.isExpressionStatement(assignment.parent) &&
    !isFilledElsewhere(unwrap(assignment.right))
  );
}

function isFilledElsewhere(value: ts.Expression): boolean {
  if (!ts.isIdentifier(value)) return false;
  return occurrences(value.getSourceFile(), value.text).some((node) => {
    const access = accessOn(node);
    return access ? writtenName(access) === undefined : callTaking(node)?.arguments?.[0] === node;
  });
}

/** Whether decorator metadata may read a type of the module as if it were a value. */
export function isReadByMetadata(project: Project, module: ts.Symbol, name: string): boolean {
  if (!exportsOnlyType(project, module, name)) return false;
  const readsIt = (file: ts.SourceFile): boolean =>
    possibleMetadataReads(project, file).some((written) => {
      const binding = linksOf(file).bindings.get(firstName(written).text);
      const read = ts.isQualifiedName(written) && binding?.imported === '*' ? written.right.text : binding?.imported;
      return binding && read === name && identifyImport(project, binding.request.specifier).symbol === module;
    });
  return (['production', 'test'] as const).some((side) =>
    projectIndex(project)
      .mentionsOf(name, side)
      .some((word) => readsIt(word.getSourceFile())),
  );
}
