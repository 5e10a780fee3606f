import path from 'node:path';
import ts from '#typescript';
import { absolutePath, directoriesUpFrom, isJavaScriptFile } from '../file-paths';
import { resolverOf, type ModuleResolver } from '../module-resolver';
import { installedMajor, packageNamed } from '../paths/manifests';
import type { Project } from '../project';
import {
  Callable,
  fieldOf,
  isOpen,
  itemsOf,
  possibilities,
  Table,
  tableOf,
  UNKNOWN,
  type Static,
} from '../static-values/values';
import { tsconfigIndex } from '../tsconfig-index';
import { babelTarget, swcTarget, type Target } from './language-targets';
import type { Compiler } from './run';

/** What the build does to a file, as far as a test can notice. */
export interface Compilation {
  /** The oldest language that it may be compiled to. */
  readonly target: Target;
  /** Whether it is surely compiled without a look at what it imports, so that no value is written in place. */
  readonly isIsolated: boolean;
  readonly emitsMetadata: 'surely' | 'possibly' | 'never';
}

const BABEL_FILES = ['babel.config', '.babelrc'].flatMap((stem) =>
  ['', '.json', '.js', '.cjs', '.mjs', '.cts', '.ts'].map((ending) => stem + ending),
);
/** What Babel hands to a configuration that is a function, in a test run. */
const BABEL_API = tableOf(
  {
    env: new Callable((name) =>
      name === undefined ? 'test' : isOpen(name) || name instanceof Callable ? UNKNOWN : itemsOf(name).includes('test'),
    ),
  },
  true,
);

/** Before this version Vite compiled with esbuild, which has no decorator metadata. */
const FIRST_VITE_WITH_METADATA = 8;

export function compilationOf(project: Project, file: ts.SourceFile): Compilation {
  const resolver = resolverOf(project.program, project.options);
  const { fileName } = file;
  const runs = resolver.runsFor(fileName);
  const all = (runs.length > 0 ? runs : [undefined]).map((run) => {
    const compiler = run?.compilerOf(fileName) ?? { name: 'unknown' };
    const root = run?.root ?? resolver.runs.packageRootOf(fileName) ?? absolutePath(project.options.cwd);
    const site = { resolver, root, options: project.program.getCompilerOptions(), isConfigured: run !== undefined };
    const byCompiler = project.memo('compilations', compiler.options ?? run, () => new Map<string, Compilation>());
    const key = `${compiler.name} ${root}`;
    const known = byCompiler.get(key) ?? compiledBy(compiler, site);
    byCompiler.set(key, known);
    return known;
  });
  const [metadata = 'never', other] = new Set(all.map(({ emitsMetadata }) => emitsMetadata));
  return {
    target: Math.min(...all.map(({ target }) => target)),
    isIsolated: all.every(({ isIsolated }) => isIsolated),
    emitsMetadata: isJavaScriptFile(fileName) ? 'never' : other ? 'possibly' : metadata,
  };
}

interface Site {
  readonly resolver: ModuleResolver;
  readonly root: string;
  readonly options: ts.CompilerOptions;
  readonly isConfigured: boolean;
}

function compiledBy({ name, options: given }: Compiler, site: Site): Compilation {
  const { root, options } = site;
  const swcrc = (): Static => nearestConfig(site, ['.swcrc']);
  const hasMetadata = (swc: Static): boolean =>
    possibilities(fieldOf(swc, 'jsc', 'transform', 'decoratorMetadata')).includes(true);
  const isAsked = options.emitDecoratorMetadata === true;
  const metadata = (isSure: boolean): Compilation['emitsMetadata'] =>
    isSure ? 'surely' : isAsked || hasMetadata(swcrc()) ? 'possibly' : 'never';
  const viteEmits = (): boolean => {
    const vitest = packageNamed('vitest', `${root}/index`);
    const major = vitest && installedMajor('vite', `${vitest.directory}/index`);
    return isAsked && (major ?? 0) >= FIRST_VITE_WITH_METADATA;
  };

  if (name === 'vite') return { target: Infinity, isIsolated: true, emitsMetadata: metadata(viteEmits()) };
  if (name === 'babel') return { target: babelAt(site, given), isIsolated: true, emitsMetadata: metadata(false) };
  if (name === 'swc') {
    const config = given instanceof Table && given.fields.size === 0 ? swcrc() : (given ?? swcrc());
    return { target: swcTarget(config) ?? Infinity, isIsolated: true, emitsMetadata: metadata(hasMetadata(config)) };
  }
  if (name === 'swc-plugin') {
    const emits = hasMetadata(given) || hasMetadata(swcrc()) || (isAsked && options.experimentalDecorators === true);
    const target = swcTarget(given) ?? swcTarget(swcrc()) ?? yearOf(options.target) ?? 0;
    return { target, isIsolated: true, emitsMetadata: metadata(emits) };
  }
  if (name === 'typescript') {
    const own = tsJestOptions(site, fieldOf(given, 'tsconfig'));
    const byBabel = fieldOf(given, 'babelConfig') ? babelAt(site, fieldOf(given, 'babelConfig')) : Infinity;
    return {
      target: Math.min(own ? (yearOf(own.target) ?? 2015) : 0, byBabel),
      isIsolated: own?.isolatedModules === true || fieldOf(given, 'isolatedModules') === true,
      emitsMetadata: metadata(own?.emitDecoratorMetadata === true),
    };
  }
  // Any of the project's compilers may be at work.
  return {
    target: Math.min(yearOf(options.target) ?? Infinity, babelAt(site, undefined), swcTarget(swcrc()) ?? Infinity),
    isIsolated:
      options.isolatedModules === true || options.verbatimModuleSyntax === true || (!site.isConfigured && viteEmits()),
    emitsMetadata: metadata(isAsked && !site.isConfigured),
  };
}

function yearOf(target: ts.ScriptTarget | undefined): Target | undefined {
  if (target === undefined) return undefined;
  return target < ts.ScriptTarget.ES2015 ? 0 : 2015 + target - ts.ScriptTarget.ES2015;
}

/** ts-jest takes the nearest `tsconfig.json` above Jest's root unless it is given a path or options. */
function tsJestOptions({ resolver, root, options }: Site, given: Static): ts.CompilerOptions | undefined {
  const nearest = [...directoriesUpFrom(root)].map((each) => `${each}/tsconfig.json`).find(resolver.disk.fileExists);
  const fileName = typeof given === 'string' ? absolutePath(root, given.replace('<rootDir>', '.')) : nearest;
  const base = fileName && resolver.disk.fileExists(fileName) ? tsconfigIndex().configAt(fileName).options : options;
  if (!(given instanceof Table)) return typeof given === 'object' ? undefined : base;
  const plain = [...given.fields].filter(([, value]) => typeof value !== 'object');
  return given.open
    ? undefined
    : { ...base, ...ts.convertCompilerOptionsFromJson(Object.fromEntries(plain), root).options };
}

function babelAt(site: Site, given: Static): Target {
  const { resolver, root } = site;
  const packageRoot = resolver.runs.packageRootOf(`${root}/index`) ?? root;
  const manifest = resolver.runs.readerAt(packageRoot).configIn(`${packageRoot}/package.json`);
  const named = typeof given === 'string' ? given : fieldOf(given, 'configFile');
  const names = typeof named === 'string' ? [path.normalize(named.replace('<rootDir>', '.'))] : BABEL_FILES;
  const fromFiles = named === false ? [] : [nearestConfig(site, names), fieldOf(manifest, 'babel')];
  return babelTarget([typeof given === 'object' ? given : undefined, ...fromFiles]);
}

function nearestConfig({ resolver, root }: Site, names: readonly string[]): Static {
  for (const directory of directoriesUpFrom(root)) {
    const fileName = names.map((name) => absolutePath(directory, name)).find(resolver.disk.fileExists);
    if (fileName) return resolver.runs.readerAt(root).configIn(fileName, BABEL_API);
  }
  return undefined;
}
