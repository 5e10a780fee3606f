import fs from 'node:fs';
import path from 'node:path';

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

/** Each `file:line` in a message that is a file below or beside the folder that ESLint ran in. */
export function placesNamedIn(message, folder) {
  return [...new Set(message.match(/[^\s`'"]+\.\w+:\d+/g))].flatMap((written) => {
    const [name, line] = written.split(/:(?=\d+$)/);
    const file = [name, name.replace(/^\(/, '')].find((each) => fs.existsSync(path.resolve(folder, each)));
    return file ? [{ file, line: Number(line) }] : [];
  });
}
