import fs from 'node:fs';

const WIDEST_LINE = 160;

/** The lines around one line, without their common indentation. */
export function codeFrame(fileName, line, context) {
  const first = Math.max(1, line - context);
  const lines = fs
    .readFileSync(fileName, 'utf8')
    .split(/\r?\n/)
    .slice(first - 1, line + context);
  const indentation = Math.min(...lines.filter((text) => text.trim()).map((text) => text.search(/\S/)));
  return lines
    .map((text, at) => `${first + at === line ? '>' : ' '} ${text.slice(indentation, indentation + WIDEST_LINE)}`)
    .filter((text) => text.trim())
    .join('\n');
}
