// The rule tests leave their cases here, with what ESLint said, for the test that lints them again under oxlint.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Linter } from 'eslint';
import { repository } from './project';

const FOLDER = path.join(repository, '.tmp/rule-cases');

export interface CaseRecord {
  rule: string;
  title: string;
  options?: object;
  files?: Record<string, string>;
  compilerOptions?: object;
  cases: { name: string; file: string; text: string; messages: Linter.LintMessage[] }[];
}

export function recordCases(record: CaseRecord): void {
  fs.mkdirSync(FOLDER, { recursive: true });
  const name = createHash('sha1').update(`${record.rule} ${record.title}`).digest('hex');
  fs.writeFileSync(path.join(FOLDER, `${name}.json`), JSON.stringify(record));
}

/** Those that were made with the present build. */
export function recordedCases(): CaseRecord[] {
  const built = fs.statSync(path.join(repository, 'dist/src/index.js')).mtimeMs;
  return (fs.existsSync(FOLDER) ? fs.readdirSync(FOLDER) : [])
    .map((name) => path.join(FOLDER, name))
    .filter((file) => fs.statSync(file).mtimeMs >= built)
    .map((file) => JSON.parse(fs.readFileSync(file, 'utf8')));
}
