import ts from '#typescript';
import type { Project } from '../project';
import { absolutePath, isInNodeModules } from '../file-paths';
import { resolverOf } from '../module-resolver';
import { codeIn } from '../source-tree';
import { isSuiteName } from '../test-paths';
import { tsconfigIndex } from '../tsconfig-index';
import { linksOf } from './import-bindings';

const SETUP_NAME = /(?:setup[\w.-]*(?:test|jest)|(?:test|jest)s?_*[\w./-]*setup)[^/]*$/i;
const MOST_FILES_OUTSIDE_PROGRAM = 200;

/** The files that the runner loads before a test file, with those that they import from outside the program. */
export function setupFilesFor(project: Project, test: ts.SourceFile): readonly ts.SourceFile[] {
  const resolver = resolverOf(project.program, project.options);
  const root = resolver.runs.packageRootOf(test.fileName) ?? absolutePath(project.options.cwd);
  const listed = resolver.runsFor(test.fileName).flatMap(({ setupFiles }) => setupFiles);
  return project.memo('setup files', [root, ...listed].join('\0'), () => {
    const configured = listed.flatMap((name) => [...resolver.typedFilesFor(name, `${root}/package.json`)]);
    return withUnlistedImports(project, new Set([...configured, ...namedLikeSetup(root)]));
  });
}

/** For a configuration that cannot be read, and for runners that are told of these on the command line. */
function namedLikeSetup(root: string): string[] {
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
