const known = new Map<string, string>();
/** Names are few, but an editor's process sees every one that is typed on the way. */
const MOST_NAMES = 200_000;

/**
 * The same text, as the string that V8 keeps for property keys. Two of those are compared by address, where the
 * compiler's slices of a source text are compared letter by letter.
 */
export function interned(text: string): string {
  let name = known.get(text);
  if (name === undefined) {
    if (known.size >= MOST_NAMES) known.clear();
    const holder = Object.create(null) as Record<string, true>;
    holder[text] = true;
    [name = text] = Object.keys(holder);
    known.set(name, name);
  }
  return name;
}
