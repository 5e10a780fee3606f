import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from '#typescript';
import { expandAlias, type AliasSettings } from './aliases';
import { hostAsIfBuilt, sourceOfOutput } from './build-outputs';
import { componentBehind, ComponentFiles } from './components/component-files';
import { DiskSnapshot, type Overlay } from './disk-snapshot';
import {
  absolutePath,
  isCodeFile,
  isComponentFile,
  isInNodeModules,
  isInside,
  isJavaScriptFile,
  isRelativeSpecifier,
} from './file-paths';
import { owningTsconfig } from './owning-tsconfig';
import { packageEntryOf, type PackageEntry } from './paths/conditions';
import { platformSiblingsOf } from './platform-files';
import type { Run } from './runner-config/run';
import { RunIndex } from './runner-config/run-index';
import { mappedBy, substitutionIn, type Lookup, type Substitution } from './substitution';
import { isTestPath } from './test-paths';
import { tsconfigIndex } from './tsconfig-index';

interface Strategy {
  readonly options: ts.CompilerOptions;
  readonly host: ts.ModuleResolutionHost;
  readonly cache: ts.ModuleResolutionCache;
}

/**
 * Finds the file with a module's types. It asks TypeScript first, then allows what test runners allow, and
 * prefers a workspace package's source to its build so that each class is declared once.
 */
export class ModuleResolver {
  readonly disk: DiskSnapshot;
  readonly components: ComponentFiles;
  readonly runs: RunIndex;
  readonly cache: ts.ModuleResolutionCache;
  /** The directory of the project's tsconfig. */
  private readonly home: string | undefined;
  private readonly substitutions = new Map<string, Substitution | undefined>();
  private readonly entries = new Map<string, PackageEntry | undefined>();
  private readonly strategies = new Map<ts.CompilerOptions, Strategy[]>();
  private readonly optionsByDirectory = new Map<string, ts.CompilerOptions>();
  private readonly results = new Map<string, ts.ResolvedModuleFull | undefined>();

  constructor(
    private readonly options: ts.CompilerOptions,
    readonly settings: AliasSettings,
    overlay?: Overlay,
  ) {
    this.disk = new DiskSnapshot(overlay);
    this.components = new ComponentFiles(this.disk);
    this.runs = new RunIndex(this.disk);
    this.cache = this.newCache(options);
    this.home = typeof options.configFilePath === 'string' ? path.dirname(options.configFilePath) : undefined;
  }

  resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const declared = this.find(specifier, importer, mode);
    const substitution = this.substitutionFor(specifier, importer, mode);
    const typed = substitution ? substitution.typed : declared?.resolvedFileName;
    if (typed && isComponentFile(typed)) return this.components.textOf(typed) && resolutionTo(typed);
    if (typed === declared?.resolvedFileName) return declared;
    return typed && isCodeFile(typed) ? resolutionTo(typed) : undefined;
  }

  /**
   * The files that can give types to a module named in a call rather than an import. A package may have one
   * for `import` and one for `require`; the likelier comes first.
   */
  *typedFilesFor(specifier: string, importer: string): Generator<string> {
    const { ESNext, CommonJS } = ts.ModuleKind;
    const format = ts.getImpliedNodeFormatForFile(
      importer,
      this.cache.getPackageJsonInfoCache(),
      this.disk,
      this.options,
    );
    const prefersRequire = (format ?? this.options.module) === CommonJS;
    for (const mode of prefersRequire ? ([CommonJS, ESNext] as const) : ([ESNext, CommonJS] as const)) {
      const found = this.resolve(specifier, importer, mode)?.resolvedFileName;
      if (found && !found.endsWith('.json') && !(isInNodeModules(found) && isJavaScriptFile(found))) yield found;
    }
  }

  /** The options that govern a file's imports: a sibling package's source follows that package's `paths`. */
  optionsFor(importer: string): ts.CompilerOptions {
    const { home } = this;
    if (isInNodeModules(importer) || (home && isInside(home, importer))) return this.options;
    const directory = path.dirname(importer);
    let options = this.optionsByDirectory.get(directory);
    if (!options) {
      const owner = owningTsconfig(tsconfigIndex(), importer)?.options;
      options = owner && (owner.paths || owner.baseUrl) ? owner : this.options;
      this.optionsByDirectory.set(directory, options);
    }
    return options;
  }

  /** The runs that may load a file. Another package's source is loaded by this project's runner. */
  runsFor(fileName: string): readonly Run[] {
    const { home } = this;
    const ofProject = home && !isInside(home, fileName) ? this.runs.runsFor(`${home}/index`) : [];
    return ofProject.length > 0 ? ofProject : this.runs.runsFor(fileName);
  }

  /** What the runner makes of an import, where that is not what the compiler finds. */
  substitutionFor(specifier: string, importer: string, mode?: ts.ResolutionMode): Substitution | undefined {
    if (isInNodeModules(importer)) return undefined;
    const runs = this.runsFor(importer);
    const departs = (run: Run): boolean =>
      run.platforms?.length !== 0 || run.modulePaths.length > 0 || mappedBy(run, specifier) !== undefined;
    const entry = this.entryFor(specifier, importer);
    if (!(entry ?? runs.some(departs)) || expandAlias(specifier, this.settings) !== undefined) return undefined;
    const key = `${mode} ${importer}\0${specifier}`;
    if (!this.substitutions.has(key)) {
      const lookup: Lookup = {
        disk: this.disk,
        specifier,
        importer,
        entry,
        declared: this.find(specifier, importer, mode)?.resolvedFileName,
        find: (name, platforms) => this.find(name, importer, mode, platforms)?.resolvedFileName,
        isTestCode: (fileName) => !isInNodeModules(fileName) && isTestPath(fileName, this.settings.cwd),
      };
      this.substitutions.set(key, substitutionIn(runs, lookup));
    }
    return this.substitutions.get(key);
  }

  /** The project's own files that the compiler and the runner take a specifier for, on any platform. */
  filesBehind(specifier: string, importer: string): string[] {
    const declared = this.find(specifier, importer, undefined)?.resolvedFileName;
    const names = [declared, this.substitutionFor(specifier, importer)?.loaded];
    const own = names.filter((name) => name !== undefined).filter((name) => isCodeFile(name) && !isInNodeModules(name));
    return [...new Set([...own, ...own.flatMap((name) => platformSiblingsOf(this.disk, name))])];
  }

  /** The same, if they are several. */
  variantsBehind(specifier: string, importer: string): string[] {
    const files = this.filesBehind(specifier, importer);
    return files.length > 1 ? files : [];
  }

  private entryFor(specifier: string, importer: string): PackageEntry | undefined {
    if (isRelativeSpecifier(specifier) || path.isAbsolute(specifier) || isBuiltin(specifier)) return undefined;
    const key = `${this.runs.packageRootOf(importer)}\0${specifier}`;
    if (!this.entries.has(key)) this.entries.set(key, packageEntryOf(this.disk, specifier, importer));
    return this.entries.get(key);
  }

  private find(
    specifier: string,
    importer: string,
    mode: ts.ResolutionMode,
    platforms?: readonly string[],
  ): ts.ResolvedModuleFull | undefined {
    const isShared = path.isAbsolute(specifier) && !isInNodeModules(importer);
    const key = `${mode} ${platforms} ${isShared ? '' : path.dirname(importer)}\0${specifier}`;
    if (!this.results.has(key)) this.results.set(key, this.search(specifier, importer, mode, platforms));
    return this.results.get(key);
  }

  private search(
    specifier: string,
    importer: string,
    mode: ts.ResolutionMode,
    platforms: readonly string[] | undefined,
  ): ts.ResolvedModuleFull | undefined {
    if (specifier.startsWith('node:')) return undefined;
    const fromPackage = isInNodeModules(importer);
    const name = (fromPackage ? undefined : expandAlias(specifier, this.settings)) ?? specifier;
    const strategies = [...new Set([this.optionsFor(importer), this.options])].flatMap((each) =>
      this.strategiesFor(each),
    );
    const component =
      isComponentFile(name) && !fromPackage ? this.findComponent(name, importer, strategies) : undefined;
    if (component) return component;
    for (const { options, host, cache } of fromPackage || isBuiltin(name) ? strategies.slice(0, 1) : strategies) {
      const { resolvedModule } = platforms
        ? ts.resolveModuleName(name, importer, { ...options, moduleSuffixes: [...platforms] }, host)
        : ts.resolveModuleName(name, importer, options, host, cache, undefined, mode);
      if (resolvedModule) return this.preferSource(resolvedModule, specifier);
    }
    // A runner can be told to imply Vue's extension.
    const stem = isRelativeSpecifier(name) || path.isAbsolute(name) ? absolutePath(importer, '..', name) : undefined;
    const implied = stem && !fromPackage ? [`${stem}.vue`, `${stem}/index.vue`].find(this.disk.fileExists) : undefined;
    return implied ? resolutionTo(implied) : undefined;
  }

  private findComponent(name: string, importer: string, strategies: Strategy[]): ts.ResolvedModuleFull | undefined {
    for (const { options } of strategies) {
      const { resolvedModule } = ts.resolveModuleName(name, importer, options, this.components.host);
      const found = resolvedModule && componentBehind(resolvedModule.resolvedFileName);
      if (!found) continue;
      const fileName = isRelativeSpecifier(name) ? found : absolutePath(this.disk.realpath(found));
      return isInNodeModules(fileName) ? undefined : resolutionTo(fileName);
    }
    return undefined;
  }

  private preferSource(resolved: ts.ResolvedModuleFull, specifier: string): ts.ResolvedModuleFull {
    if (isInNodeModules(resolved.resolvedFileName)) return resolved;
    const source = sourceOfOutput(this.disk, resolved.resolvedFileName);
    if (!source && isRelativeSpecifier(specifier)) return resolved;
    return {
      resolvedFileName: source ?? resolved.resolvedFileName,
      extension: source ? path.extname(source) : resolved.extension,
      isExternalLibraryImport: false,
    };
  }

  private strategiesFor(options: ts.CompilerOptions): Strategy[] {
    let strategies = this.strategies.get(options);
    if (!strategies) {
      const lenient = {
        ...options,
        module: ts.ModuleKind.Preserve,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        customConditions: [...(options.customConditions ?? []), 'node'],
        allowJs: true,
      };
      strategies = [
        { options, host: this.disk, cache: options === this.options ? this.cache : this.newCache(options) },
        { options: lenient, host: this.disk, cache: this.newCache(lenient) },
        { options: lenient, host: hostAsIfBuilt(this.disk), cache: this.newCache(lenient) },
      ];
      this.strategies.set(options, strategies);
    }
    return strategies;
  }

  private newCache(options: ts.CompilerOptions): ts.ModuleResolutionCache {
    return ts.createModuleResolutionCache(this.settings.cwd, (fileName) => fileName, options);
  }
}

export function resolutionTo(fileName: string): ts.ResolvedModuleFull {
  return {
    resolvedFileName: fileName,
    extension: (!isComponentFile(fileName) && /(?:\.d)?\.\w+$/.exec(fileName)?.[0]) || ts.Extension.Ts,
    isExternalLibraryImport: isInNodeModules(fileName),
  };
}

const resolvers = new WeakMap<ts.Program, ModuleResolver>();

export function sameSettings(one: AliasSettings, other: AliasSettings): boolean {
  return (
    one.cwd === other.cwd &&
    (one.aliases === other.aliases || JSON.stringify(one.aliases) === JSON.stringify(other.aliases))
  );
}

/** The resolver that built the program, or one with its options. */
export function resolverOf(program: ts.Program, settings: AliasSettings): ModuleResolver {
  const known = resolvers.get(program);
  if (known && sameSettings(known.settings, settings)) return known;
  return setResolver(program, new ModuleResolver(program.getCompilerOptions(), settings));
}

export function setResolver(program: ts.Program, resolver: ModuleResolver): ModuleResolver {
  resolvers.set(program, resolver);
  return resolver;
}
