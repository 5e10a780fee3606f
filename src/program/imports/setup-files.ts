import path from 'node:path';
import ts from 'typescript';
import type { Project } from '../project';
import { absolutePath, isInNodeModules } from '../file-paths';
import { resolverOf } from '../module-resolver';
import { codeIn } from '../source-tree';
import { isSuiteName } from '../test-paths';
import { tsconfigIndex } from '../tsconfig-index';
import { manifestsAbove } from '../paths/manifests';
import { linksOf } from './import-bindings';

const RUNNER_CONFIG = /\/(?:jest|vitest|vite)[\w.-]*\.(?:config|workspace)[\w.-]*$/;
const SETUP_OPTION = /\bsetupFiles\w*["']?\s*:\s*(\[[^\]]*\]|.*)/g;
const SETUP_NAME = /(?:setup[\w.-]*(?:test|jest)|(?:test|jest)s?_*[\w./-]*setup)[^/]*$/i;
const MOST_FILES_OUTSIDE_PROGRAM = 200;

/** The files that the runner loads before a test file, with those that they import from outside the program. */
export function setupFilesFor(project: Project, test: ts.SourceFile): readonly ts.SourceFile[] {
  const roots = project.memo('package roots', path.dirname(test.fileName), () =>
    [...manifestsAbove(test.fileName)].map(({ directory }) => directory),
  );
  return project.memo('setup files', roots[0], () => {
    const names = [...roots.flatMap((root) => configuredIn(project, root)), ...namedLikeSetup(project, roots[0])];
    return withUnlistedImports(project, new Set(names));
  });
}

/** A runner's configuration is code that must not be run, so its `setupFiles` are read from the text. */
function configuredIn({ program, options }: Project, root: string): string[] {
  const configs = codeIn(tsconfigIndex(), root).filter((name) => RUNNER_CONFIG.test(name));
  return [...configs, `${root}/jest.config.json`, `${root}/package.json`].flatMap((config) =>
    [...(ts.sys.readFile(config) ?? '').matchAll(SETUP_OPTION)]
      .flatMap(([, list = '']) => [...list.matchAll(/['"`](?:<rootDir>\/)?([^'"`]+)['"`]/g)])
      .flatMap(([, name = '']) => [...resolverOf(program, options).typedFilesFor(absolutePath(root, name), config)]),
  );
}

/** For a configuration that computes its paths, or that a tool such as Create React App implies. */
function namedLikeSetup(project: Project, root = absolutePath(project.options.cwd)): string[] {
  const nearRoot = codeIn(tsconfigIndex(), root).flatMap((name) =>
    name.endsWith('/') ? codeIn(tsconfigIndex(), name.slice(0, -1)) : name,
  );
  return nearRoot.filter((name) => SETUP_NAME.test(name.slice(root.length)) && !isSuiteName(name));
}

function withUnlistedImports({ program, options }: Project, names: Set<string>): ts.SourceFile[] {
  const files: ts.SourceFile[] = [];
  let unlisted = 0;
  for (const name of names) {
    if (isInNodeModules(name) || unlisted > MOST_FILES_OUTSIDE_PROGRAM) continue;
    const listed = program.getSourceFile(name);
    const file = listed ?? ts.createSourceFile(name, ts.sys.readFile(name) ?? '', ts.ScriptTarget.Latest, true);
    files.push(file);
    if (listed) continue;
    unlisted += 1;
    for (const { specifier } of linksOf(file).requests) {
      for (const imported of resolverOf(program, options).typedFilesFor(specifier.text, name)) names.add(imported);
    }
  }
  return files;
}
