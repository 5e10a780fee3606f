// Draws docs/findings.svg: a test of the example project, and what ESLint says about it.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';

const FILE = 'tests/student.test.ts';
const [CHARACTER, LINE, MARGIN] = [8.4, 20, 16];

const cwd = fileURLToPath(new URL('library', import.meta.url));
const [{ messages, source }] = await new ESLint({ cwd }).lintFiles(FILE);

const rows = [{ text: FILE, colour: '#8b949e' }];
source
  .trimEnd()
  .split('\n')
  .forEach((text, index) => {
    rows.push({ text: `${String(index + 1).padStart(2)}  ${text}`, colour: '#e6edf3' });
    for (const { column, endColumn, message, ruleId } of messages.filter(({ line }) => line === index + 1)) {
      rows.push({ text: `${' '.repeat(column + 3)}${'~'.repeat(endColumn - column)} ${ruleId}`, colour: '#ff7b72' });
      rows.push({ text: `      ${message}`, colour: '#ffa657' });
    }
  });

const escape = (text) => text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`).replaceAll(' ', '\u00a0');
const width = Math.ceil(Math.max(...rows.map(({ text }) => text.length)) * CHARACTER) + 2 * MARGIN;
const height = rows.length * LINE + 2 * MARGIN;
const lines = rows.map(
  ({ text, colour }, index) =>
    `<text x="${MARGIN + text.search(/\S/) * CHARACTER}" y="${MARGIN + (index + 0.75) * LINE}" fill="${colour}">${escape(text.trimStart())}</text>`,
);
fs.writeFileSync(
  new URL('../docs/findings.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${lines.join('\n')}
</svg>
`,
);
