import ts from '#typescript';
import type { TextEdit } from '../../report/edits';
import { removalOf } from '../../report/removals';

/** Removes several entries of one list at once, or says why one of them has to stay. */
export function removeAll(entries: readonly ts.Node[], remove = removalOf): TextEdit[] | string {
  const removals = entries.map(remove);
  const reason = removals.find((each) => typeof each === 'string');
  if (reason !== undefined) return reason;
  const joined: TextEdit[] = [];
  for (const edit of (removals as TextEdit[][]).flat().toSorted((one, other) => one.start - other.start)) {
    const last = joined.at(-1);
    if (!last || edit.start > last.end) joined.push({ ...edit });
    else [last.end, last.text] = [Math.max(last.end, edit.end), last.text + edit.text];
  }
  const [first] = entries;
  const last = joined.at(-1);
  if (!first || !last || last.text) return joined;
  const { text } = first.getSourceFile();
  const [open, close] = [first.parent.getStart() + 1, first.parent.end - 1];
  if (text.slice(last.end, close).trim()) return joined;
  if (!text.slice(open, last.start).trim()) return [{ start: open, end: close, text: '' }];
  // The last entries of a list on one line take along the comma before them.
  const comma = /,[ \t]*$/.exec(text.slice(open, last.start));
  if (comma && !ts.isClassElement(first)) last.start -= comma[0].length;
  return joined;
}

/** An entry that has its lines to itself, with the comments above it and after it. */
export function linesOfEntry(entry: ts.Node): { start: number; end: number; above: string; after: string } | undefined {
  const { text } = entry.getSourceFile();
  const rest = /^[ \t]*,?([ \t]*\/\/[^\r\n]*)?[ \t]*\r?\n/.exec(text.slice(entry.end, entry.parent.end));
  const first = ts.getLeadingCommentRanges(text, entry.pos)?.[0]?.pos ?? entry.getStart();
  const start = text.lastIndexOf('\n', first) + 1;
  if (!rest || text.slice(start, first).trim()) return undefined;
  return { start, end: entry.end + rest[0].length, above: text.slice(first, entry.getStart()), after: rest[1] ?? '' };
}

/** Takes entries out to put them elsewhere, so their comments go too. */
export function liftOut(entries: readonly ts.Node[]): TextEdit[] | string {
  return removeAll(entries, (entry) => {
    const lines = linesOfEntry(entry);
    return lines ? [{ start: lines.start, end: lines.end, text: '' }] : removalOf(entry);
  });
}
