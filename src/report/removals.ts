import ts from '#typescript';
import { hasComment, insertAt, type TextEdit } from './edits';

/** JSDoc, and what linters, compilers, formatters, bundlers and coverage tools take as an order. */
const BELONGS_TO_CODE = /^\/\*\*(?!\/)|@ts-|@__[A-Z]|#__[A-Z]|-(?:next-)?line\b|[a-z0-9][- ]ignore\b|\bNOSONAR\b/;

/** What would go on with a field before it that has no semicolon. */
const CONTINUES_FIELD = /^(?:[[*]|(?:in|instanceof|as|satisfies)\b)/;
const MODIFIER_NAMES = ['get', 'set', 'static', 'async', 'accessor', 'readonly', 'declare'];

function commaAfter(node: ts.Node): { length: number; comments: string } | undefined {
  const { text } = node.getSourceFile();
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, text, undefined, node.end);
  if (scanner.scan() !== ts.SyntaxKind.CommaToken) return undefined;
  const between = text.slice(node.end, scanner.getTokenStart());
  const spaces = /^[ \t]*/.exec(text.slice(scanner.getTokenEnd(), node.parent.end))?.[0] ?? '';
  return { length: between.length + 1 + spaces.length, comments: between.trim() ? between : '' };
}

/** Why some code cannot go without a comment being lost, or coming to mean its neighbour. */
export function commentHolding(node: ts.Node): string | undefined {
  const { text } = node.getSourceFile();
  if (hasComment(text, node)) return 'it has a comment inside';
  const start = node.getStart();
  const onItsLine = ({ end }: ts.CommentRange): boolean => !text.slice(end, start).includes('\n');
  const isForNextLine = ({ pos, end }: ts.CommentRange): boolean => /next|@ts-|^\/\*\*/.test(text.slice(pos, end));
  const comments = [
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
    ...(ts.getTrailingCommentRanges(text, node.pos) ?? []).filter((each) => onItsLine(each) || isForNextLine(each)),
    ...[0, commaAfter(node)?.length ?? 0].flatMap((gap) => ts.getTrailingCommentRanges(text, node.end + gap) ?? []),
  ];
  const isAimed = comments.some(({ pos, end }) => BELONGS_TO_CODE.test(text.slice(pos, end)));
  return isAimed ? 'it has JSDoc or a directive of its own' : undefined;
}

/** Widens a range to its whole line, if it has one to itself. */
function withItsLine(text: string, start: number, end: number): TextEdit | undefined {
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200));
  const isAlone = lineEnd && !text.slice(lineStart, start).trim();
  return isAlone ? { start: lineStart, end: end + lineEnd[0].length, text: '' } : undefined;
}

/** Ends the field before a member of a class, if the next member would otherwise be read as part of it. */
function separatorsFor(member: ts.ClassElement, { members }: ts.ClassLikeDeclaration): TextEdit[] {
  const index = members.indexOf(member);
  const [before, after] = [members[index - 1], members[index + 1]];
  const isOpen = (each: ts.Node): boolean => ts.isPropertyDeclaration(each) && !each.getText().endsWith(';');
  const runTogether = (one: ts.Node, other: ts.Node): boolean =>
    isOpen(one) && (CONTINUES_FIELD.test(other.getText()) || MODIFIER_NAMES.includes(one.getText()));
  if (!before || !after) return [];
  if (runTogether(before, after)) return [insertAt(before.end, ';')];
  const mayMeet = members
    .slice(0, index)
    .some((one) => members.slice(index + 1).some((each) => runTogether(one, each)));
  // An empty edit at each neighbour keeps a host from removing two members in a row in one pass.
  return mayMeet ? [insertAt(before.end, ''), insertAt(after.getStart(), '')] : [];
}

/** Takes an entry out of a list, with its comma, and its line if it had one to itself. Undefined if a comment holds it. */
export function removeEntry(node: ts.Node): TextEdit[] | undefined {
  const { parent } = node;
  const { text } = node.getSourceFile();
  if (commentHolding(node)) return undefined;
  const comma = commaAfter(node);
  const kept = comma?.comments ?? '';
  let [start, end] = [node.getStart(), node.end + (comma?.length ?? 0)];
  const line = kept ? undefined : withItsLine(text, start, end);
  if (line) ({ start, end } = line);
  else if (!comma && text[node.pos - 1] === ',' && !text.slice(node.pos, start).trim()) start = node.pos - 1;
  const isAlone = /^[{[]\s*$/.test(text.slice(node.pos - 1, start)) && /^\s*[}\]]$/.test(text.slice(end, parent.end));
  if (isAlone && !kept) return [{ start: node.pos, end: parent.end - 1, text: '' }];
  const separators = ts.isClassElement(node) && ts.isClassLike(parent) ? separatorsFor(node, parent) : [];
  return [{ start, end, text: kept }, ...separators];
}

/** Code without semicolons starts a line with one where it must, and the parser gives that to the statement before. */
export function visibleEnd(statement: ts.Node): number {
  const last = statement.getChildren().at(-1);
  const isOnLaterLine = last?.kind === ts.SyntaxKind.SemicolonToken && last.getFullText().includes('\n');
  return isOnLaterLine ? last.pos : statement.end;
}

function removeStatement(statement: ts.Statement): TextEdit[] {
  const { text } = statement.getSourceFile();
  const end = visibleEnd(statement);
  const hasOwnSemicolon = /\n[ \t]*;$/.test(text.slice(Math.max(0, statement.pos - 200), statement.getStart()));
  const start = statement.getStart() - Number(hasOwnSemicolon);
  const rest = text.slice(statement.end, statement.parent.end);
  const needsEnd =
    end === statement.end && /^\s*[([`]/.test(rest) && (hasOwnSemicolon || text[statement.pos - 1] !== ';');
  if (needsEnd && /[^{]$/.test(text.slice(0, statement.pos))) return [{ start, end, text: ';' }];
  const spaces = /^[ \t]*/.exec(text.slice(end, end + 200))?.[0] ?? '';
  return [withItsLine(text, start, end) ?? { start, end: end + spaces.length, text: '' }];
}

/** The edits that remove an entry or a statement of a block, or why there are none. */
export function removalOf(node: ts.Node): TextEdit[] | string {
  const { text } = node.getSourceFile();
  const reason = commentHolding(node);
  if (reason) return reason;
  const [edit, ...others] = (ts.isStatement(node) ? removeStatement(node) : removeEntry(node)) ?? [];
  if (!edit) return [];
  // What stood between blank lines takes one of them along.
  const followsBlank = edit.start === 0 || /\n\r?\n$/.test(text.slice(Math.max(0, edit.start - 3), edit.start));
  const blank = followsBlank ? /^\r?\n/.exec(text.slice(edit.end, edit.end + 2))?.[0] : undefined;
  return [{ ...edit, end: edit.end + (blank?.length ?? 0) }, ...others];
}
