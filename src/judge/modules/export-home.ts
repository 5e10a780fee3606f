import ts from '#typescript';
import type { Model } from '../../link/model';
import { isRelativeSpecifier } from '../../program/file-paths';
import { symbolOfFile } from '../../program/module-symbol';
import { exportsValue } from './exported-names';
import { linksOf } from '../../program/imports/import-bindings';
import { dependenciesOf, filesLoadedFrom } from '../../program/imports/module-graph';
import { identifyImport, specifierFor } from '../../program/module-identity';
import { projectIndex } from '../../program/project-index';

/**
 * A specifier for the module that does export a name: the one that the code under test imports it from, else the
 * only one in the project that declares it. `style` is the specifier whose way of writing paths it follows.
 */
export function homeOfExport({ project, file }: Model, name: string, style: string): string | undefined {
  if (name === 'default') return undefined;
  const subjects = dependenciesOf(project, file).flatMap(({ module }) => module.source ?? []);
  // Breadth first, so the importer nearest to the test decides.
  for (const importer of filesLoadedFrom(project, subjects, () => true)) {
    for (const { imported, request } of linksOf(importer).bindings.values()) {
      if (imported !== name) continue;
      const { symbol, source } = identifyImport(project, request.specifier);
      if (!symbol || !exportsValue(project, symbol, name)) continue;
      if (!isRelativeSpecifier(request.specifier.text)) return request.specifier.text;
      if (source) return specifierFor(source.fileName, file.fileName, style);
    }
  }
  const homes = new Set(
    projectIndex(project)
      .mentionsOf(name)
      .map((word) => word.getSourceFile()),
  );
  const [only, other] = [...homes].filter((each) => {
    const symbol = each.isDeclarationFile ? undefined : symbolOfFile(project.program, each);
    const declared = symbol?.exports?.has(ts.escapeLeadingUnderscores(name)) && !linksOf(each).reexports.has(name);
    return symbol && declared && exportsValue(project, symbol, name);
  });
  return only && !other ? specifierFor(only.fileName, file.fileName, style) : undefined;
}
