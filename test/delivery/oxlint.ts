import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from '../program/scratch-project';
import { execute } from './commands';

export const SYNTAX_ERROR = 'syntax error';

export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  rule: string;
  message: string;
}

/** The plugin's findings under the real oxlint, with columns as ESLint counts them. Throws if the plugin crashes. */
export async function oxlint(cwd: string, args: string[], node = process.execPath): Promise<Diagnostic[]> {
  const bin = path.join(REPOSITORY, 'node_modules/oxlint/bin/oxlint');
  const { stdout, output } = await execute(cwd, node, bin, '--format=json', ...args);
  if (!stdout.startsWith('{')) throw new Error(output);
  return JSON.parse(stdout).diagnostics.flatMap(({ code, filename: file, message, labels }) => {
    if (message.includes('JS plugin')) throw new Error(message);
    const rule = code ? /^safe-doubles\((.*)\)$/.exec(code)?.[1] : SYNTAX_ERROR;
    if (!rule) return [];
    const before = fs.readFileSync(path.join(cwd, file)).subarray(0, labels[0].span.offset).toString();
    const lines = before.replace(/^\uFEFF/, '').split('\n');
    return { file, line: lines.length, column: lines.at(-1)!.length + 1, rule, message };
  });
}

export function placesOf(diagnostics: Diagnostic[]): string[] {
  return diagnostics.map(({ file, line, column, rule }) => `${file}:${line}:${column} ${rule}`).sort();
}
