import type ts from 'typescript';
import { lowerFile } from '../../interpreter/ir/declarations';
import { outlineOf } from '../../interpreter/ir/exports';
import { linksOf } from '../../program/imports/import-bindings';
import { dependenciesOf, type Dependency } from '../../program/imports/module-graph';
import { identifyImport } from '../../program/module-identity';
import { nearestManifest } from '../../program/paths/manifests';
import type { Project } from '../../program/project';
import type { ModuleDouble } from './module-doubles';

/** A file and those that it loads, each after its own. `enter` gives the file that a dependency loads, if it is new. */
export function inLoadOrder(
  project: Project,
  start: ts.SourceFile,
  enter: (dependency: Dependency) => ts.SourceFile | undefined,
): ts.SourceFile[] {
  const order: ts.SourceFile[] = [];
  const stack = [{ file: start, dependencies: dependenciesOf(project, start), next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const dependency = top.dependencies[top.next++];
    const file = dependency && enter(dependency);
    if (file) stack.push({ file, dependencies: dependenciesOf(project, file), next: 0 });
    else if (!dependency && stack.pop()) order.push(top.file);
  }
  return order;
}

/** Whether a file's own code may get at a mocked module while it loads: it imports one, or calls the project's code. */
export function mayTouch(project: Project, file: ts.SourceFile, isMocked: (key: string) => boolean): boolean {
  if (dependenciesOf(project, file).some(({ module }) => isMocked(module.key))) return true;
  return project.memo('calls the project while loading', file, () =>
    [...outlineOf(file).calledAtLoad].some((name) => {
      const binding = linksOf(file).bindings.get(name);
      if (binding) return identifyImport(project, binding.request.specifier).source !== undefined;
      return name === '' || lowerFile(file).names.includes(name);
    }),
  );
}

/** Node checks imported names only in a file that it runs as an ES module. */
export function isLinked(project: Project, { runner, meaning }: ModuleDouble, { fileName }: ts.SourceFile): boolean {
  if (!meaning.linksStrictly) return false;
  if (/\.[cm][jt]s$/.test(fileName)) return /\.m[jt]s$/.test(fileName);
  return (
    runner === 'jest' ||
    project.memo('is ES module', fileName, () => nearestManifest(fileName)?.fields.type === 'module')
  );
}
