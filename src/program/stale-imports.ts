import ts from '#typescript';
import type { AliasSettings } from './aliases';
import { IS_SINGLE_RUN } from './change-detection';
import { absolutePath, isInNodeModules } from './file-paths';
import { ModuleResolver } from './module-resolver';
import { tsconfigIndex } from './tsconfig-index';

/** What the imports of one of the parser's projects depended on when it was first seen. */
interface Watch {
  readonly options: string;
  readonly resolver: ModuleResolver;
  readonly seen: WeakSet<ts.SourceFile | ts.Program>;
}

/** By tsconfig. `stale` is for good, since nothing tells when the parser has caught up. */
const watches = new Map<string, Watch | 'stale'>();

function specifiersOf(file: ts.SourceFile): ts.StringLiteralLike[] {
  const found: ts.StringLiteralLike[] = [];
  for (const statement of file.statements) {
    const specifier = (statement as Partial<ts.ImportDeclaration>).moduleSpecifier;
    if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier);
  }
  return found;
}

/**
 * Whether an import may now lead elsewhere than in the parser's program. The parser does not watch the disk, so it keeps
 * what it resolved through an old `paths` or `imports`, an old version of a package, or a folder that a new file shadows.
 */
export function mayHaveStaleImports(program: ts.Program, settings: AliasSettings, isRelint: boolean): boolean {
  const compilerOptions = program.getCompilerOptions();
  const { configFilePath } = compilerOptions;
  if (IS_SINGLE_RUN || typeof configFilePath !== 'string') return false;
  const config = absolutePath(settings.cwd, configFilePath);
  const options = JSON.stringify(tsconfigIndex().configAt(config).options);
  const watch = watches.get(config) ?? {
    options,
    resolver: new ModuleResolver(compilerOptions, settings),
    seen: new WeakSet(),
  };
  const isStale = watch === 'stale' || watch.options !== options || watch.resolver.disk.refresh(isRelint) === 'layout';
  watches.set(config, isStale ? 'stale' : watch);
  if (isStale || watch.seen.has(program)) return isStale;

  // Resolving an import is what makes the resolver's disk watch each path that could change the answer.
  watch.seen.add(program);
  for (const file of program.getSourceFiles()) {
    if (watch.seen.has(file) || isInNodeModules(file.fileName)) continue;
    watch.seen.add(file);
    for (const each of specifiersOf(file))
      watch.resolver.resolve(each.text, file.fileName, ts.getModeForUsageLocation(file, each, compilerOptions));
  }
  return false;
}
