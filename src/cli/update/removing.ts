import ts from '#typescript';
import type { TextEdit } from '../../report/edits';
import { removalOf } from '../../report/removals';

/** Removes several entries of one list at once, or says why one of them has to stay. */
export function removeAll(entries: readonly ts.Node[]): TextEdit[] | string {
  const removals = entries.map(removalOf);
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
