import ts from '#typescript';
import { isJavaScript, lineOf } from './expressions';
import { perNode } from './memo';

/** What the parser records of the directives in comments, though the typings leave it out. */
interface Directives {
  readonly checkJsDirective?: { readonly enabled: boolean };
  readonly commentDirectives?: readonly { readonly range: ts.TextRange; readonly type: number }[];
}

const EXPECT_ERROR = 0;

/** The type of the directive that covers each line. */
const directivesByLine = perNode((file: ts.SourceFile & Directives): ReadonlyMap<number, number> => {
  const lines = new Map<number, number>();
  const starts = file.getLineStarts();
  for (const { range, type } of file.commentDirectives ?? []) {
    // As in the compiler, a directive covers the next line that is neither blank nor a comment.
    let line = file.getLineAndCharacterOfPosition(range.end).line + 1;
    while (line < starts.length && /^\s*(\/\/.*\s*)?$/.test(file.text.slice(starts[line], starts[line + 1]))) line += 1;
    lines.set(line + 1, type);
  }
  return lines;
});

/** Whether the compiler keeps quiet about this node: in JavaScript, or under a suppression comment. */
export function isSuppressed(node: ts.Node, file: ts.SourceFile & Directives = node.getSourceFile()): boolean {
  if (isJavaScript(file) || file.checkJsDirective?.enabled === false) return true;
  const lines = directivesByLine(file);
  return lines.size > 0 && lines.has(lineOf(node));
}

/** Whether `@ts-expect-error` covers the node. */
export function isExpectedToFail(node: ts.Node): boolean {
  return directivesByLine(node.getSourceFile()).get(lineOf(node)) === EXPECT_ERROR;
}
