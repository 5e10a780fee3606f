import path from 'node:path';
import ts from '#typescript';
import { absolutePath, isCodeFile, isRelativeSpecifier } from '../../program/file-paths';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { inStyleOf, specifierFor } from '../../program/module-identity';
import type { ModuleResolver } from '../../program/module-resolver';
import { runnerTargetsOf } from '../../program/paths/runner-targets';
import { projectIndex } from '../../program/project-index';
import { walk } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { perNode } from '../../syntax/memo';
import type { Bench } from './bench';

/** Every string in a file that names a module: in imports, in types, and in the calls that mock or load one. */
export const specifiersIn = perNode((file: ts.SourceFile): ts.StringLiteralLike[] => {
  const found = new Set<ts.Node | undefined>(moduleCallsIn(file).map(({ specifier }) => specifier));
  walk(file, (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) found.add(node.moduleSpecifier);
    else if (ts.isExternalModuleReference(node)) found.add(node.expression);
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) found.add(node.argument.literal);
  });
  for (const { parent } of ['unmock', 'doUnmock', 'dontMock'].flatMap((name) => occurrences(file, name)))
    if (ts.isCallExpression(parent.parent)) found.add(parent.parent.arguments[0]);
  return [...found].filter((node) => node !== undefined && ts.isStringLiteralLike(node));
});

/** The file that a specifier names, code or not. */
export function fileNamed(resolver: ModuleResolver, written: string, importer: string): string | undefined {
  const specifier = written.replace(/\?.*/s, '');
  const [typed] = resolver.typedFilesFor(specifier, importer);
  const paths = (): string[] =>
    (runnerTargetsOf(resolver, specifier, importer) ?? []).flatMap((each) => [each, `${each}.json`]);
  return typed ?? paths().find(resolver.disk.fileExists);
}

/** The file that a specifier names now, or else the one that it named before the change. */
export function fileOnceNamed(bench: Bench, specifier: string, importer: string): string | undefined {
  return fileNamed(bench.resolver, specifier, importer) ?? fileNamed(bench.formerResolver(), specifier, importer);
}

/** A specifier for a file in the style of another: its extension, and its alias if the file is under that. */
export function spell(bench: Bench, fileName: string, importer: string, model: string): string {
  const [, style = '', query = ''] = /^([^?]*)(.*)$/s.exec(model) ?? [];
  const styled = (name: string): string => (isCodeFile(fileName) ? inStyleOf(style, name) : name);
  const relative = specifierFor(fileName, importer, isCodeFile(fileName) ? style : '.ts');
  if (isRelativeSpecifier(style)) return relative + query;
  const [root = '', ...folders] = style.split('/');
  const segments = absolutePath(fileName).split('/');
  const prefixes = [root, ...folders].map((_, index) => [root, ...folders.slice(0, index)].join('/')).reverse();
  const aliased = prefixes.flatMap((prefix) =>
    segments.map((_, index) => styled(path.posix.join(prefix, ...segments.slice(-index - 1)))),
  );
  const source = bench.project.program.getSourceFile(fileName);
  const used = source
    ? projectIndex(bench.project)
        .importersOf(source)
        .map(({ specifier }) => specifier.text)
    : [];
  const candidates = [...aliased, ...used.filter((each) => !isRelativeSpecifier(each))];
  return (candidates.find((each) => fileNamed(bench.resolver, each, importer) === fileName) ?? relative) + query;
}
