import fs from 'node:fs';
import { ESLint } from 'eslint';
import overrideConfig from './chosen.config.mjs';
import { median } from './rounds.mjs';

// Lints one file again and again as an editor would, with a new edit each time, and prints the median.

const WARM_UPS = 3;
const EDITS = 9;

const [filePath] = process.argv.slice(2);
const text = fs.readFileSync(filePath, 'utf8');
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig, allowInlineConfig: false });
const timings = [];
for (let edit = 0; edit < WARM_UPS + EDITS; edit++) {
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
  const [result] = await eslint.lintText(`${text}\nconst edit${edit} = ${edit};\n`, { filePath });
  const { user, system } = process.cpuUsage(cpuBefore);
  if (edit >= WARM_UPS) timings.push({ wall: (performance.now() - started) / 1000, cpu: (user + system) / 1e6 });
  const failure = result.messages.find(({ fatal, messageId }) => fatal || messageId === 'setup');
  if (failure) throw new Error(failure.message);
}
console.log(JSON.stringify(median(timings)));
