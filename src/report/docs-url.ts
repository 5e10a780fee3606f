import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const manifestPath = require.resolve('eslint-plugin-safe-doubles/package.json');

export const manifest = JSON.parse(readFileSync(manifestPath, 'utf8')) as { name: string; version: string };

/** The pages ship in the package, so the link always matches the installed version and works offline. */
export function docsUrl(ruleName: string): string {
  return pathToFileURL(path.join(path.dirname(manifestPath), 'docs', 'rules', `${ruleName}.md`)).href;
}
