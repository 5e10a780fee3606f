import ts from '#typescript';
import { isJavaScript, lineOf } from './expressions';
import { perNode } from './memo';

const suppressedLines = perNode((file: ts.SourceFile): ReadonlySet<number> | 'all' => {
  if (isJavaScript(file) || /^\s*\/\/\s*@ts-nocheck/m.test(file.text)) return 'all';
  const lines = new Set<number>();
  const starts = file.getLineStarts();
  for (const { index } of file.text.matchAll(/@ts-(?:expect-error|ignore)/g)) {
    // A directive covers the next line that is neither blank nor a comment.
    let line = file.getLineAndCharacterOfPosition(index).line + 1;
    while (line < starts.length && /^\s*(\/\/.*\s*)?$/.test(file.text.slice(starts[line], starts[line + 1]))) line += 1;
    lines.add(line + 1);
  }
  return lines;
});

/** Whether the compiler keeps quiet about this node: in JavaScript, or under a suppression comment. */
export function isSuppressed(node: ts.Node, file: ts.SourceFile = node.getSourceFile()): boolean {
  const lines = suppressedLines(file);
  return lines === 'all' || (lines.size > 0 && lines.has(lineOf(node)));
}
