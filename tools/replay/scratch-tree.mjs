import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { linkPackages } from '../checkout/scratch-copy.mjs';
import { isSuite } from '../checkout/test-names.mjs';
import { filesAt, git, isCode, textAt } from './history.mjs';

const ancestorsOf = (file) => (file === '.' ? [] : [path.dirname(file), ...ancestorsOf(path.dirname(file))]);
const isConfig = (file) => /^[jt]sconfig(?:\..+)?\.json$/.test(path.basename(file));

/** A config keeps its options and its ambient files, but no longer lists all the code beside the tests. */
function narrow(fileName) {
  const { config } = ts.readConfigFile(fileName, ts.sys.readFile);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { fileNames = [] } = ts.getParsedCommandLineOfConfigFile(fileName, {}, host) ?? {};
  if (!config || fileNames.length === 0) return undefined;
  const relative = (name) => path.relative(path.dirname(fileName), name);
  const files = fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name) || isSuite(name)).map(relative);
  return [fileName, JSON.stringify({ ...config, files, include: [] })];
}

/** Tests import each other now and then, for a double that one of them exports. */
function withImportedSuites(top, commit, tests, suites) {
  const wanted = new Set(tests);
  const byStem = new Map(suites.map((file) => [file.replace(/\.\w+$/, ''), file]));
  for (const test of wanted) {
    for (const { fileName } of ts.preProcessFile(textAt(top, commit, test)).importedFiles) {
      const imported = path.join(path.dirname(test), fileName);
      const suite = byStem.get(imported) ?? byStem.get(imported.replace(/\.[cm]?[jt]sx?$/, ''));
      if (suite) wanted.add(suite);
    }
  }
  return wanted;
}

/**
 * Writes a commit's code to `tree`, with links to the packages that the checkout has installed today.
 * Unless `whole`, other suites are left out, so that a program holds what the tests and the helpers import and no more.
 */
export function writeTree({ top, folder }, commit, tests, tree, whole) {
  const listed = filesAt(top, commit);
  const below = path.relative(top, folder);
  const packages = listed.filter((file) => path.basename(file) === 'package.json').map(path.dirname);
  const wanted = withImportedSuites(top, commit, tests, listed.filter(isSuite));
  const files = listed.filter(
    (file) => (isCode(file) || /\.(?:json|html)$/.test(file)) && (whole || !isSuite(file) || wanted.has(file)),
  );

  fs.rmSync(tree, { recursive: true, force: true });
  fs.mkdirSync(tree, { recursive: true });
  const env = { ...process.env, GIT_INDEX_FILE: path.join(tree, '.index') };
  git(top, ['read-tree', commit], { env });
  git(top, ['checkout-index', '-z', '--stdin', `--prefix=${tree}/`], { env, input: files.join('\0') });
  fs.rmSync(env.GIT_INDEX_FILE);
  for (const each of new Set(['.', below, ...packages].map((name) => path.join(name, 'node_modules'))))
    if (fs.existsSync(path.join(top, each)) && !fs.existsSync(path.join(tree, each))) linkPackages(top, tree, each);

  if (whole) return;
  const above = new Set(tests.flatMap(ancestorsOf));
  const configs = files.filter((file) => isConfig(file) && above.has(path.dirname(file)));
  // All are read before one is written, since they extend each other.
  const narrowed = configs.map((file) => narrow(path.join(tree, file)));
  for (const [fileName, text] of narrowed.filter(Boolean)) fs.writeFileSync(fileName, text);
}
