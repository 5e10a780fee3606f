import path from 'node:path';
import ts from '#typescript';
import { append } from '../../syntax/file-index';
import { absolutePath } from '../file-paths';
import { linksOf } from '../imports/import-bindings';
import { moduleCallsIn } from '../imports/module-calls';
import { identifyImport } from '../module-identity';
import { resolverOf } from '../module-resolver';
import type { Project } from '../project';
import { filesUnder } from '../source-tree';
import { isTestPath } from '../test-paths';
import { tsconfigIndex } from '../tsconfig-index';

/** One place where a file names a module. Imports that are marked as types are left out. */
export interface Import {
  readonly file: ts.SourceFile;
  readonly specifier: ts.StringLiteralLike;
  /** A top-level statement, which `linksOf` describes, or any other call. */
  readonly form: 'statement' | 'loads' | 'mocks';
}

/** By the module's symbol, and by the name of the file that the runner loads for it. */
export type ImportTable = ReadonlyMap<ts.Symbol | string, readonly Import[]>;

function importsIn(file: ts.SourceFile): Import[] {
  const stated = new Set(linksOf(file).requests.map(({ specifier }) => specifier));
  const called = moduleCallsIn(file).filter(({ specifier }) => !stated.has(specifier));
  return [
    ...[...stated].map((specifier): Import => ({ file, specifier, form: 'statement' })),
    ...called.map(({ specifier, does }): Import => ({ file, specifier, form: does })),
  ];
}

export function importsOfProgram(project: Project): ImportTable {
  const table = new Map<ts.Symbol | string, Import[]>();
  for (const each of [...project.files('production'), ...project.files('test')].flatMap(importsIn)) {
    const { key, symbol } = identifyImport(project, each.specifier);
    const declared = symbol?.declarations?.find(ts.isSourceFile)?.fileName;
    for (const name of new Set([key, symbol, declared])) if (name) append(table, name, each);
  }
  return table;
}

/** The imports of the production files that a tsconfig made for the tests leaves out of the program. */
export function importsOutsideProgram({ program, options }: Project): ImportTable {
  const index = tsconfigIndex();
  const resolver = resolverOf(program, options);
  const { configFilePath } = program.getCompilerOptions();
  const root = absolutePath(typeof configFilePath === 'string' ? path.dirname(configFilePath) : options.cwd);
  const isOwn = (directory: string): boolean => !index.disk.fileExists(`${directory}/package.json`);
  const table = new Map<string, Import[]>();
  for (const name of filesUnder(index, root, isOwn)) {
    if (program.getSourceFile(name) || isTestPath(name, options.cwd)) continue;
    const file = ts.createSourceFile(name, ts.sys.readFile(name) ?? '', ts.ScriptTarget.Latest, true);
    for (const each of importsIn(file))
      for (const target of resolver.filesBehind(each.specifier.text, name)) append(table, target, each);
  }
  return table;
}
