import path from 'node:path';
import type { Model } from '../../link/model';
import type { ModuleMock } from '../../recognise/facts';
import type { Project } from '../../program/project';
import { absolutePath, isRelativeSpecifier } from '../../program/file-paths';
import { resolverOf } from '../../program/module-resolver';
import { linksOf } from '../../program/imports/import-bindings';
import { locateModule } from '../../program/paths/file-lookup';
import { intendedSpecifier } from './intended-specifiers';
import { evidenceAbout } from './path-evidence';
import { runnerTargetsOf } from '../../program/paths/runner-targets';
import type { Targets } from '../../program/paths/specifier-targets';
import { verdict, type Verdict } from '../verdict';
import { unresolvedOriginals } from './doubled-imports';

/** A module mock, or an import whose exports the test doubles. */
type Named = Pick<ModuleMock, 'specifier' | 'path' | 'exports' | 'writtenFrom'> & { isImport?: boolean };

export interface MissingModule {
  readonly mock: Named;
  /** `case`: it exists under other capitals. `unexported`: a package's `exports` or `imports` has no such entry. */
  readonly reason: 'absent' | 'case' | 'unexported';
  /** The specifier that was meant, if that can be told. */
  readonly intended: string | undefined;
}

export function missingModules(model: Model): Verdict<MissingModule>[] {
  const { moduleMocks } = model;
  // A mock of the path supplies the module, or is reported itself.
  const imports = unresolvedOriginals(model)
    .filter(({ text }) => !moduleMocks.some((mock) => mock.path === text))
    .map((specifier) => ({ specifier, path: specifier.text, isImport: true }));
  const mocks = moduleMocks.filter(({ virtual, unmocks }) => !virtual && !unmocks);
  return [...imports, ...mocks].flatMap((each) => judge(model, each) ?? []);
}

/** Why a specifier resolves to nothing. Undefined if it resolves, or if only the runner can tell. */
function judge(model: Model, mock: Named): Verdict<MissingModule> | undefined {
  const claim = `\`${mock.path}\` resolves to no module.`;
  const { project, file: from } = model;
  // Vite's queries, such as `?raw`, change how a file is loaded but not which.
  const [, specifier = '', query = ''] = /^([^?]*)(.*)$/s.exec(mock.path) ?? [];
  const resolver = resolverOf(project.program, project.options);
  const targetsFor = (name: string): Targets => runnerTargetsOf(resolver, name, from.fileName);
  const targets = targetsFor(specifier);
  if (!targets) return undefined;

  const located = targets.flatMap((target) => locateModule(target, writtenSegments(specifier, target)) ?? []);
  if (located.some(({ exact }) => exact)) return undefined;
  const [miscased] = located;
  if (miscased) {
    const respelled = respell(specifier, miscased.segments);
    // If no letter changes, the wrong case is in a map's target, which is not the test's to fix.
    return respelled === specifier
      ? undefined
      : verdict(mock.specifier, claim, {}, () => ({ mock, reason: 'case', intended: respelled + query }));
  }

  const isKnown =
    resolver.resolve(specifier, from.fileName, undefined) !== undefined ||
    resolver.substitutionFor(specifier, from.fileName)?.loaded !== undefined ||
    (!isRelativeSpecifier(specifier) && project.moduleSymbol(specifier, from) !== undefined);
  if (isKnown) return undefined;
  const resolves = (name: string): boolean =>
    targetsFor(name)?.some((target) => locateModule(target, writtenSegments(name, target))?.exact) ?? false;
  const grounds = { 'production-has-it': () => isImportedByProduction(project, specifier, targets) };
  return verdict(mock.specifier, claim, grounds, () => {
    const intended = intendedSpecifier({
      specifier,
      targets,
      importer: from.fileName,
      cwd: project.options.cwd,
      resolves,
      evidenceFor: (name) => evidenceAbout(model, mock, name),
    });
    return { mock, reason: targets.length === 0 ? 'unexported' : 'absent', intended: intended && intended + query };
  });
}

/** How many of a target's last segments the specifier itself spells. */
function writtenSegments(specifier: string, target: string): number {
  const written = specifier.replace(/\/$/, '').split('/').reverse();
  // A map may add the extension: `#lib/*` to `./lib/*.js`.
  const actual = (path.extname(specifier) ? target : withoutExtension(target)).split('/').reverse();
  const differs = written.findIndex((segment, index) => segment !== actual[index]);
  return differs === -1 ? written.length : differs;
}

function respell(specifier: string, onDisk: readonly string[]): string {
  const [, name = '', slash = ''] = /^(.*?)(\/?)$/s.exec(specifier) ?? [];
  const segments = name.split('/').map((segment, index, { length }) => {
    const actual = onDisk[index - length + onDisk.length]?.slice(0, segment.length);
    return actual?.toLowerCase() === segment.toLowerCase() ? actual : segment;
  });
  return segments.join('/') + slash;
}

const withoutExtension = (fileName: string): string => fileName.replace(/\.[cm]?[jt]sx?$/, '');

/** Code that imports the same missing path relies on it being generated, so the mock does replace something. */
function isImportedByProduction(project: Project, specifier: string, targets: readonly string[]): boolean {
  const imported = project.memo('imported paths', undefined, () => {
    const paths = project
      .files('production')
      .flatMap((file) =>
        linksOf(file).requests.map(({ specifier: { text } }) =>
          isRelativeSpecifier(text) ? absolutePath(path.dirname(file.fileName), text) : text,
        ),
      );
    return new Set(paths.map(withoutExtension));
  });
  return [specifier, ...targets].some((name) => imported.has(withoutExtension(name)));
}
