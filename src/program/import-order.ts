import ts from '#typescript';
import { isInNodeModules } from './file-paths';
import { mayNameModules } from './imports/module-calls';
import type { ModuleResolver } from './module-resolver';
import { specifiersCalledIn } from './named-modules';

/**
 * The project's files that some roots lead to, each after those that it imports. The compiler follows imports by
 * recursion, so a long chain overflows its stack unless it is given the far end first.
 */
export function importedFirst(roots: Iterable<string>, resolver: ModuleResolver): string[] {
  const importsOf = (fileName: string): string[] => {
    const text = resolver.disk.readFile(fileName) ?? '';
    const called = mayNameModules(text)
      ? specifiersCalledIn(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest))
      : [];
    return [...ts.preProcessFile(text, true, true).importedFiles.map((each) => each.fileName), ...called]
      .flatMap((specifier) => [...resolver.typedFilesFor(specifier, fileName)].slice(0, 1))
      .filter((name) => !isInNodeModules(name));
  };
  const ordered: string[] = [];
  const seen = new Set<string>();
  const pending: { fileName?: string; imports: string[] }[] = [{ imports: [...roots] }];
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const next = top.imports.pop();
    if (next === undefined) ordered.push(...[pending.pop()?.fileName ?? []].flat());
    else if (!seen.has(next) && seen.add(next)) pending.push({ fileName: next, imports: importsOf(next) });
  }
  return ordered;
}
