import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { RENAMED } from './refactorings.mjs';
import { descendants, escaped, wordPattern } from './syntax.mjs';

const LINT_PROCESS = fileURLToPath(new URL('lint-process.mjs', import.meta.url));

/** In a process of its own, so that nothing the plugin learned before a mutation outlives it. */
function pluginReports(folder, tests, { build, presets }) {
  const input = JSON.stringify({ build, folder, presets, fileNames: [...tests.keys()] });
  const { status, stdout, stderr } = spawnSync(process.execPath, [LINT_PROCESS], {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`The plugin did not run.\n${stderr}`);
  return Object.entries(JSON.parse(stdout)).flatMap(([by, { findings, crashes, setupReports }]) => {
    for (const { file, message } of [...crashes, ...setupReports]) console.error(`${file}: ${message}`);
    return findings.map(({ file, line, column, rule, message }) => {
      const fileName = path.join(folder, file);
      const start = tests.get(fileName).getPositionOfLineAndCharacter(line - 1, column - 1);
      return { by, fileName, start, code: rule, message, origin: / written in (\S+):\d+\./.exec(message)?.[1] };
    });
  });
}

/** What each preset of a build of the plugin, and the compiler, say of the files that hold the mutations' doubles. */
export function reportsOn(mutations, folder, project, plugin) {
  const files = mutations.flatMap(({ stale }) => stale.map(({ node }) => node.getSourceFile()));
  const fileNames = [...new Set(files.map(({ fileName }) => fileName))];
  project.load(fileNames);
  const errors = fileNames.flatMap((fileName) =>
    project.errorsIn(fileName).map((error) => ({ by: 'tsc', fileName, ...error })),
  );
  const linted = [...files, ...mutations.flatMap(({ users }) => users)];
  return [...errors, ...pluginReports(folder, new Map(linted.map((file) => [file.fileName, file])), plugin)];
}

/** Tests are never edited, so a report keeps its place. One about a helper lists names, and may gain one. */
export function newReports(before, after) {
  const keyOf = ({ by, fileName, start, code, origin, message }) =>
    `${by} ${fileName}:${start} ${code} ${origin ? message : ''}`;
  const known = new Set(before.map(keyOf));
  return after.filter((report) => !known.has(keyOf(report)));
}

/**
 * Whether a report is about one file's stale doubles: it is on one of them, quotes the mutated name, or is in a call
 * of the function that lost a parameter. A helper's double may also be reported where a test uses it.
 */
export function concerns({ fileName, start, message, origin }, { kind, name }, doubles) {
  const file = doubles[0].node.getSourceFile();
  const quotesName = new RegExp(`[\`'"/.]${escaped(name)}(?:${RENAMED})?(?:\\.\\w+)?[\`'"(]`).test(message);
  if (origin && quotesName && file.fileName.endsWith(`/${origin}`)) return true;
  if (fileName !== file.fileName) return false;
  const covers = (node) => node.getStart() <= start && start < node.end;
  if (kind !== 'parameter') return quotesName || doubles.some(({ node }) => covers(node));
  // What is wrong in an implementation's body is not about its parameters.
  if (doubles.some(({ node }) => covers(node) && !(node.body && covers(node.body)))) return true;
  const callsIt = (node) =>
    ts.isCallExpression(node) && covers(node) && wordPattern(name).test(node.expression.getText());
  return /argument|parameter/i.test(message) && descendants(file, callsIt).length > 0;
}
