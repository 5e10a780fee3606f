import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { RENAMED } from './refactorings.mjs';
import { descendants } from './syntax.mjs';

const FINDINGS_TOOL = fileURLToPath(new URL('../findings.mjs', import.meta.url));

/** In a process of its own, so that nothing the plugin learned before a mutation outlives it. */
function pluginReports(folder, tests) {
  const out = path.join(folder, '.recall-findings.json');
  fs.rmSync(out, { force: true });
  const files = [...tests.keys()].map((fileName) => path.relative(folder, fileName));
  const args = [FINDINGS_TOOL, folder, ...files, '--preset', 'correctness', '--out', out];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (!fs.existsSync(out)) throw new Error(`The plugin did not run.\n${stderr}`);
  const { findings, setupReports } = JSON.parse(fs.readFileSync(out, 'utf8'));
  if (status !== 0 || setupReports.length > 0) console.error(stdout);
  return findings.map(({ file, line, column, rule, message }) => {
    const fileName = path.join(folder, file);
    const start = tests.get(fileName).getPositionOfLineAndCharacter(line - 1, column - 1);
    return { by: 'plugin', fileName, start, code: rule, message };
  });
}

/** What the plugin's correctness rules and the compiler say of the files that hold the mutations' doubles. */
export function reportsOn(mutations, folder, project) {
  const files = mutations.flatMap(({ stale }) => stale.map(({ node }) => node.getSourceFile()));
  const tests = new Map(files.map((file) => [file.fileName, file]));
  project.load([...tests.keys()]);
  const errors = [...tests.keys()].flatMap((fileName) =>
    project.errorsIn(fileName).map((error) => ({ by: 'tsc', fileName, ...error })),
  );
  return [...errors, ...pluginReports(folder, tests)];
}

/** Tests are never edited, so a report keeps its place. */
export function newReports(before, after) {
  const keyOf = ({ fileName, start, code }) => `${fileName}:${start} ${code}`;
  const known = new Set(before.map(keyOf));
  return after.filter((report) => !known.has(keyOf(report)));
}

/** Whether a report is on a stale double, quotes the mutated name, or is in a call of the function that lost a parameter. */
export function concerns({ start, message }, { kind, name }, doubles) {
  const covers = (node) => node.getStart() <= start && start < node.end;
  // What is wrong in an implementation's body is not about its parameters.
  const isInBody = ({ body }) => body !== undefined && covers(body);
  if (doubles.some(({ node }) => covers(node) && !isInBody(node))) return true;
  const word = name.replace(/[$.]/g, '\\$&');
  if (kind !== 'parameter') return new RegExp(`[\`'"/]${word}(?:${RENAMED})?(?:\\.\\w+)?[\`'"]`).test(message);
  const callsIt = (node) =>
    ts.isCallExpression(node) && covers(node) && new RegExp(`\\b${word}\\b`).test(node.expression.getText());
  return /argument|parameter/i.test(message) && descendants(doubles[0].node.getSourceFile(), callsIt).length > 0;
}
