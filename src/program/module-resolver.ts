import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { expandAlias, type AliasSettings } from './aliases';
import { hostAsIfBuilt, sourceOfOutput } from './build-outputs';
import { DiskSnapshot } from './disk-snapshot';
import { isInNodeModules, isInside, isJavaScriptFile, isRelativeSpecifier } from './file-paths';
import { owningTsconfig } from './owning-tsconfig';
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
  readonly disk = new DiskSnapshot();
  readonly cache: ts.ModuleResolutionCache;
  private readonly strategies = new Map<ts.CompilerOptions, Strategy[]>();
  private readonly optionsByDirectory = new Map<string, ts.CompilerOptions>();
  private readonly results = new Map<string, ts.ResolvedModuleFull | undefined>();

  constructor(
    private readonly options: ts.CompilerOptions,
    readonly settings: AliasSettings,
  ) {
    this.cache = this.newCache(options);
  }

  resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const key = `${mode} ${path.dirname(importer)}\0${specifier}`;
    if (!this.results.has(key)) this.results.set(key, this.search(specifier, importer, mode));
    return this.results.get(key);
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
    const { configFilePath } = this.options;
    const home = typeof configFilePath === 'string' ? path.dirname(configFilePath) : undefined;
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

  private search(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    if (specifier.startsWith('node:')) return undefined;
    const fromPackage = isInNodeModules(importer);
    const name = (fromPackage ? undefined : expandAlias(specifier, this.settings)) ?? specifier;
    const strategies = [...new Set([this.optionsFor(importer), this.options])].flatMap((each) =>
      this.strategiesFor(each),
    );
    for (const { options, host, cache } of fromPackage || isBuiltin(name) ? strategies.slice(0, 1) : strategies) {
      const { resolvedModule } = ts.resolveModuleName(name, importer, options, host, cache, undefined, mode);
      if (resolvedModule) return this.preferSource(resolvedModule, specifier);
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
