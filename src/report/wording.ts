/** Names as "`a`", "`a` or `b`", or "`a`, `b` or `c`". */
export function listOf(names: readonly string[], conjunction: 'and' | 'or'): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} ${conjunction} ${quoted.at(-1)}` : quoted.join('');
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(names: readonly string[]): string {
  return names.length > 0 ? ` Did you mean ${listOf(names, 'or')}?` : '';
}
