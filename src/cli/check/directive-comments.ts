import type { AST } from 'eslint';
import ts from '#typescript';

type Comment = AST.Program['comments'][number];

const DIRECTIVE_START = /\/[/*]\s*(?:eslint|oxlint|global|exported)/g;

export function locationOf(file: ts.SourceFile, start: number, end: number): AST.SourceLocation {
  const positionOf = (offset: number): AST.SourceLocation['start'] => {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return { line: line + 1, column: character };
  };
  return { start: positionOf(start), end: positionOf(end) };
}

/** The comments that may speak to ESLint. Finding them by their text spares making a node of every token. */
export function directiveCommentsIn(file: ts.SourceFile): Comment[] {
  return [...file.text.matchAll(DIRECTIVE_START)].flatMap(({ index }) => commentAt(file, index) ?? []);
}

/** oxlint also takes rules with only spaces between them, and a line comment to start or end a disabled stretch. */
export function asEslintDirective(comment: Comment, isUnderOxlint: boolean): Comment {
  const [, linter, action = '', rest = ''] =
    /^\s*(eslint|oxlint)-(enable|disable(?:-next-line|-line)?)(?=\s|$)(.*)$/s.exec(comment.value) ?? [];
  if (linter !== 'oxlint' && !(linter && isUnderOxlint)) return comment;
  const [listed = '', ...reason] = rest.split(/(?:^|\s)-{2,}(?:\s|$)/);
  const rules = listed
    .split(/[\s,]+/)
    .filter(Boolean)
    .join(', ');
  const value = `eslint-${action} ${rules}${reason.length > 0 ? ` -- ${reason.join(' ')}` : ''}`;
  return { ...comment, value, type: action.endsWith('-line') ? comment.type : 'Block' };
}

/** Undefined if the position is inside a string, another comment or the like. */
function commentAt(file: ts.SourceFile, start: number): Comment | undefined {
  const gap = gapAround(file, start);
  if (gap === undefined) return undefined;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, file.text, undefined, gap);
  do scanner.scan();
  while (scanner.getTokenEnd() <= start);
  if (scanner.getTokenStart() !== start) return undefined;
  const [text, end] = [scanner.getTokenText(), scanner.getTokenEnd()];
  const place = { range: [start, end] as AST.Range, loc: locationOf(file, start, end) };
  return text.startsWith('//')
    ? { type: 'Line', value: text.slice(2), ...place }
    : { type: 'Block', value: text.slice(2, -2), ...place };
}

/** Where the trivia, punctuation and keywords around a position begin: text that scans alike in any context. */
function gapAround(file: ts.SourceFile, position: number): number | undefined {
  for (let node: ts.Node = file; ;) {
    let gap = node.pos;
    const inner: ts.Node | undefined = node.forEachChild((child) => {
      if (child.end <= position) gap = child.end;
      return child.pos <= position && position < child.end ? child : undefined;
    });
    if (!inner) return ts.isJsxText(node) || (ts.isToken(node) && node.getStart() <= position) ? undefined : gap;
    node = inner;
  }
}
