import ts from '#typescript';
import type { Model } from '../../link/model';
import { dependenciesOf, filesLoadedFrom } from '../../program/imports/module-graph';
import { identifyModule } from '../../program/module-identity';
import type { ModuleMock } from '../../recognise/facts';
import { walk } from '../../syntax/expressions';
import { valueExportNames } from './exported-names';
import type { Evidence } from './intended-specifiers';

/** What a test shows about `specifier` being the path that one of its mocks should have. */
export function evidenceAbout(model: Model, mock: Pick<ModuleMock, 'exports'>, specifier: string): Evidence {
  const { project, file } = model;
  const { key, symbol } = identifyModule(project, specifier, file);
  const { mocked, loaded, subjects } = model.shared(modulesAround);
  // Any module may have a default export.
  const names = (mock.exports?.members ?? []).filter(({ name }) => name !== 'default' && !name.startsWith('_'));
  // A file and its exports are often respelled together.
  const actual = symbol && valueExportNames(project, symbol).map((name) => name.toLowerCase());
  const exported =
    actual && names.length > 0 ? names.filter(({ name }) => actual.includes(name.toLowerCase())) : undefined;
  return {
    key,
    isRuledOut: mocked.has(key) || exported?.length === 0,
    hasExports: exported && exported.length === names.length,
    isLoaded: subjects.length > 0 ? loaded.has(key) : undefined,
  };
}

/** The keys of the modules that a test mocks, and of those that it or the code which it imports asks for. */
function modulesAround({ project, file, moduleMocks }: Model): {
  mocked: Set<string>;
  loaded: Set<string>;
  subjects: ts.SourceFile[];
} {
  const imported = dependenciesOf(project, file).map(({ module }) => module);
  walk(file, (node) => {
    const isImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const [specifier] = isImport ? node.arguments : [];
    if (specifier && ts.isStringLiteralLike(specifier)) imported.push(identifyModule(project, specifier.text, file));
  });
  const subjects = imported.flatMap(({ source }) => (source && project.sideOf(source) === 'production' ? source : []));
  const mocked = new Set(moduleMocks.map(({ path }) => identifyModule(project, path, file).key));
  const files = filesLoadedFrom(project, subjects, ({ module }) => !mocked.has(module.key));
  const asked = [...files].flatMap((each) => dependenciesOf(project, each).map(({ module }) => module));
  return { mocked, subjects, loaded: new Set([...imported, ...asked].map(({ key }) => key)) };
}
