/** Groups in the order of their keys. `Map.groupBy` needs Node 21. */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return new Map([...groups].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function share(part, whole) {
  return whole === 0 ? '-' : `${((100 * part) / whole).toFixed(1)}% (${part})`;
}

/** In Markdown, so that it can be pasted into the docs. */
export function printTable(headings, rows) {
  const widths = headings.map((heading, at) => Math.max(heading.length, ...rows.map((row) => `${row[at]}`.length)));
  for (const row of [headings, widths.map((width) => '-'.repeat(width)), ...rows]) {
    console.log(`| ${row.map((cell, at) => `${cell}`.padEnd(widths[at])).join(' | ')} |`);
  }
}
