/** A map with `*` patterns for keys: tsconfig's `paths`, or a package's `exports` or `imports`. */
export type SubpathMap = Readonly<Record<string, unknown>>;

export interface SubpathMatch {
  readonly key: string;
  /** Each target under any condition, with its `*` still in place. Empty if the map blocks the name. */
  readonly patterns: readonly string[];
  /** What the key's `*` stood for. */
  readonly wildcard: string;
}

export function isSubpathMap(value: unknown): value is SubpathMap {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The entry that applies to a name: its own, else the pattern with the longest prefix. */
export function matchSubpath(map: SubpathMap, name: string): SubpathMatch | undefined {
  if (Object.hasOwn(map, name)) return { key: name, patterns: stringsIn(map[name]), wildcard: '' };
  const matches = Object.keys(map).flatMap((key) => {
    const [prefix = '', suffix] = asPattern(key).split('*');
    if (suffix === undefined || name.length < prefix.length + suffix.length) return [];
    if (!name.startsWith(prefix) || !name.endsWith(suffix)) return [];
    return [{ key, prefix, wildcard: name.slice(prefix.length, name.length - suffix.length) }];
  });
  const [best] = matches.sort((a, b) => b.prefix.length - a.prefix.length || b.key.length - a.key.length);
  return best && { key: best.key, patterns: stringsIn(map[best.key]).map(asPattern), wildcard: best.wildcard };
}

/** Older packages map a whole folder with a trailing slash. */
function asPattern(text: string): string {
  return text.endsWith('/') ? `${text}*` : text;
}

function stringsIn(target: unknown): string[] {
  const values = [target];
  for (const value of values) if (typeof value === 'object' && value !== null) values.push(...Object.values(value));
  return values.filter((value) => typeof value === 'string');
}
