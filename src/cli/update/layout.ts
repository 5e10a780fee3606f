import ts from '#typescript';
import { addProperty, insertAt, quote, type TextEdit } from '../../report/edits';
import { visibleEnd } from '../../report/removals';
import { walk } from '../../syntax/expressions';

export function lineBreakOf({ text }: ts.SourceFile): string {
  return /\r\n|[\r\n]/.exec(text)?.[0] ?? '\n';
}

/** The white space that starts a node's line. */
export function indentOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const start = node.getStart();
  const lineStart = start - file.getLineAndCharacterOfPosition(start).character;
  return /^[ \t]*/.exec(file.text.slice(lineStart, start))?.[0] ?? '';
}

/** A string with the quotes of another, or of the first that the file has. */
export function quoteLike(model: ts.Node, text: string): string {
  let mark = ts.isStringLiteralLike(model) ? model.getText()[0] : undefined;
  walk(model.getSourceFile(), (node) => {
    if (ts.isStringLiteral(node)) mark ??= node.getText()[0];
    return mark === undefined;
  });
  return quote(text, mark);
}

/** Past the comments that share the line, which belong to what ends there. */
function endOfLine(text: string, position: number): number {
  return ts.getTrailingCommentRanges(text, position)?.at(-1)?.end ?? position;
}

/** Puts statements, or members of a class, on lines of their own after another, ending them as that one ends. */
export function addAfter(neighbour: ts.Node, pieces: readonly string[]): TextEdit {
  const file = neighbour.getSourceFile();
  const end = visibleEnd(neighbour);
  const semicolon = file.text[end - 1] === ';' ? ';' : '';
  const position = endOfLine(file.text, end);
  const isLast = /^[ \t]*(?:[\r\n]|$)/.test(file.text.slice(position, position + 200));
  const gap = isLast || !semicolon ? lineBreakOf(file) + indentOf(neighbour) : ' ';
  const isBlock = (piece: string): boolean => ts.isClassElement(neighbour) && piece.endsWith(') {}');
  return insertAt(position, pieces.map((piece) => gap + piece + (isBlock(piece) ? '' : semicolon)).join(''));
}

/** The code of an entry, with any comments above it and after its comma. */
export interface Entry {
  readonly code: string;
  readonly above?: string;
  readonly after?: string;
}

const hasComments = ({ above, after }: Entry): boolean => Boolean(above || after);

/** Entries on lines of their own, each of which starts with `gap`. */
export function inLines(entries: readonly Entry[], gap: string, hasLastComma: boolean): string {
  const commaAt = (index: number): string => (hasLastComma || index < entries.length - 1 ? ',' : '');
  return entries.map(({ code, above = '', after = '' }, index) => gap + above + code + commaAt(index) + after).join('');
}

/** Adds entries at the end of an object literal or a list, in its layout. A comment after the last one stays there. */
export function addEntries(
  list: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
  given: readonly (Entry | string)[],
): TextEdit[] {
  const file = list.getSourceFile();
  const entries = given.map((each) => (typeof each === 'string' ? { code: each } : each));
  const old: ts.NodeArray<ts.Node> = ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
  const last = old.at(-1);
  const gap = lineBreakOf(file) + indentOf(last ?? list);
  if (!last || !/[\r\n]/.test(file.text.slice(last.pos, last.getStart()))) {
    const inLine = entries.map(({ code }) => code).join(', ');
    if (entries.some(hasComments))
      return [insertAt(last?.end ?? old.pos, `${last ? ',' : ''}${inLines(entries, gap, false)}${gap}`)];
    if (last) return [insertAt(last.end, `, ${inLine}`)];
    return ts.isObjectLiteralExpression(list) ? addProperty(list, inLine) : [insertAt(old.pos, inLine)];
  }
  const position = endOfLine(file.text, old.end);
  const closesLine = /^[ \t]*[\r\n]/.test(file.text.slice(position, list.end));
  const added = inLines(entries, gap, old.hasTrailingComma) + (entries.at(-1)?.after && !closesLine ? gap : '');
  if (old.hasTrailingComma) return [insertAt(position, added)];
  return [{ start: last.end, end: position, text: `,${file.text.slice(last.end, position)}${added}` }];
}
