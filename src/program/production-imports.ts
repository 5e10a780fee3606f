import path from 'node:path';
import ts from '#typescript';
import { absolutePath } from './file-paths';
import type { Project } from './project';
import { filesUnder } from './source-tree';
import { isTestPath } from './test-paths';
import { tsconfigIndex } from './tsconfig-index';

const NAMED_IMPORTS = /^[ \t]*import\s+(?:[\w$]+\s*,\s*)?\{([^{}]*)\}\s*from\s*['"]([^'"\n]+)['"]/gm;

/** The texts of production files, also of those that a tsconfig made for the tests leaves out of the program. */
function productionTexts(project: Project): string[] {
  const { program, options } = project;
  const index = tsconfigIndex();
  const { configFilePath } = program.getCompilerOptions();
  const root = absolutePath(typeof configFilePath === 'string' ? path.dirname(configFilePath) : options.cwd);
  const isOwn = (directory: string): boolean => !index.disk.fileExists(`${directory}/package.json`);
  const leftOut = filesUnder(index, root, isOwn).filter(
    (name) => !program.getSourceFile(name) && !isTestPath(name, options.cwd),
  );
  return [
    ...project.files('production').map(({ text }) => text),
    ...leftOut.map((name) => ts.sys.readFile(name) ?? ''),
  ];
}

/** A file's folder and name, which any alias or relative path to it from elsewhere ends in. */
function endOf(pathName: string): string {
  return pathName
    .replace(/\.[cm]?[jt]sx?$/, '')
    .split('/')
    .slice(-2)
    .join('/');
}

/** Whether production code imports a name from a file. */
export function isImportedByProduction(project: Project, { fileName }: ts.SourceFile, name: string): boolean {
  const imported = project.memo('imported by production', project, () => {
    const imports = productionTexts(project).flatMap((text) => [...text.matchAll(NAMED_IMPORTS)]);
    return new Set(
      imports.flatMap(([, list = '', from = '']) => list.split(/[\s,]+/).map((each) => `${each} ${endOf(from)}`)),
    );
  });
  return imported.has(`${name} ${endOf(fileName)}`);
}
