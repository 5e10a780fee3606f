import { absolutePath } from './file-paths';

export interface AliasSettings {
  readonly cwd: string;
  /** From a prefix of a module specifier to a path relative to `cwd`. */
  readonly aliases: Readonly<Record<string, string>>;
}

/** The absolute path that a specifier stands for under the longest alias that matches whole segments of it. */
export function expandAlias(specifier: string, { cwd, aliases }: AliasSettings): string | undefined {
  let best: { prefix: string; target: string } | undefined;
  for (const [key, target] of Object.entries(aliases)) {
    const prefix = key.replace(/\*$/, '');
    const matches = specifier === prefix || specifier.startsWith(prefix.endsWith('/') ? prefix : `${prefix}/`);
    if (matches && prefix.length >= (best?.prefix.length ?? 0)) best = { prefix, target: target.replace(/\*$/, '') };
  }
  return best && absolutePath(cwd, best.target, `./${specifier.slice(best.prefix.length)}`);
}
