// Lints `library`, whose tests are wrong on purpose, to show a finding of each rule.
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';

const eslint = new ESLint({ cwd: fileURLToPath(new URL('library', import.meta.url)) });
const results = await eslint.lintFiles('tests');
const formatter = await eslint.loadFormatter('stylish');
console.log(await formatter.format(results));
