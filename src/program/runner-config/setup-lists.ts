import path from 'node:path';
import { absolutePath, isInNodeModules, isRelativeSpecifier } from '../file-paths';
import { isDependency, packageNamed, packageNameOf } from '../paths/manifests';
import type { StaticReader } from '../static-values/static-reader';
import { isOpen, itemsOf, Unknown, type Static } from '../static-values/values';
import { mentionedPaths, type Run } from './run';

/** An installed package is a library, which knows nothing of the project's own modules. */
function isFound(reader: StaticReader, name: string, root: string): boolean {
  const importer = `${root}/package.json`;
  const spellings = [name, name.replace(/\.([cm]?)js$/, '.$1ts')];
  if (spellings.some((each) => reader.locate(absolutePath(root, each), importer) ?? reader.locate(each, importer)))
    return true;
  if (isRelativeSpecifier(name) || path.isAbsolute(name)) return isInNodeModules(name);
  const installed = packageNamed(packageNameOf(name), importer);
  return installed ? isInNodeModules(installed.directory) : isDependency(packageNameOf(name), importer);
}

/** What some lists of setup files name. `expand` fills in the runner's placeholders. */
export function setupIn(
  reader: StaticReader,
  lists: readonly Static[],
  root: string,
  expand: (name: string) => string = (name) => name,
): Pick<Run, 'setupFiles' | 'hasUnreadSetup'> {
  const isRead = (item: Static): boolean => {
    // `require.resolve` of a package.
    const name = item instanceof Unknown && item.origin === item.given[0] ? item.origin : item;
    return typeof name === 'string' ? isFound(reader, expand(name), root) : !item;
  };
  return {
    setupFiles: lists.flatMap(mentionedPaths).flatMap((name) => [absolutePath(root, expand(name)), name]),
    hasUnreadSetup: lists.some((list) => isOpen(list) || !itemsOf(list).every(isRead)),
  };
}
