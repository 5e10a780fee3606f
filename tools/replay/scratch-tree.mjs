import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { linkPackages } from '../checkout/scratch-copy.mjs';
import { isSuite, isTestCode } from '../checkout/test-names.mjs';
import { filesAt, git, isCode } from './history.mjs';
import { reachedFrom } from './reach.mjs';

const ancestorsOf = (file) => (file === '.' ? [] : [path.dirname(file), ...ancestorsOf(path.dirname(file))]);
const isAmbient = (file) => /\.d\.[cm]?ts$/.test(file);
const isConfig = (file) => /^[jt]sconfig(?:\..+)?\.json$/.test(path.basename(file));

/** A config keeps its options and its ambient files, but no longer lists all the code beside the tests. */
function narrow(fileName) {
  const { config } = ts.readConfigFile(fileName, ts.sys.readFile);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { fileNames = [] } = ts.getParsedCommandLineOfConfigFile(fileName, {}, host) ?? {};
  if (!config || fileNames.length === 0) return undefined;
  const relative = (name) => path.relative(path.dirname(fileName), name);
  const files = fileNames.filter((name) => isAmbient(name) || isSuite(name)).map(relative);
  return [fileName, JSON.stringify({ ...config, files, include: [] })];
}

/** A framework may generate the config that a project's own extends, in a folder that git ignores. */
function copyGeneratedBases(top, tree, config) {
  const bases = [ts.readConfigFile(path.join(tree, config), ts.sys.readFile).config?.extends ?? []].flat();
  for (const base of bases.filter((name) => typeof name === 'string' && name.startsWith('.'))) {
    const folder = path.join(path.dirname(config), path.dirname(base));
    if (!folder.startsWith('..') && !fs.existsSync(path.join(tree, folder)) && fs.existsSync(path.join(top, folder)))
      fs.cpSync(path.join(top, folder), path.join(tree, folder), { recursive: true });
  }
}

/** Writes a commit's code to `tree`, with links to the packages that the checkout has installed today. */
export function writeTree({ top, folder }, commit, tree) {
  const files = filesAt(top, commit).filter((file) => isCode(file) || /\.(?:json|html)$/.test(file));
  fs.rmSync(tree, { recursive: true, force: true });
  fs.mkdirSync(tree, { recursive: true });
  const env = { ...process.env, GIT_INDEX_FILE: path.join(tree, '.index') };
  git(top, ['read-tree', commit], { env });
  git(top, ['checkout-index', '-z', '--stdin', `--prefix=${tree}/`], { env, input: files.join('\0') });
  fs.rmSync(env.GIT_INDEX_FILE);

  const packages = files.filter((file) => path.basename(file) === 'package.json').map(path.dirname);
  for (const each of new Set(
    ['.', path.relative(top, folder), ...packages].map((name) => path.join(name, 'node_modules')),
  ))
    if (fs.existsSync(path.join(top, each)) && !fs.existsSync(path.join(tree, each))) linkPackages(top, tree, each);
  for (const config of files.filter(isConfig)) copyGeneratedBases(top, tree, config);
  return files.filter((file) => fs.statSync(path.join(tree, file), { throwIfNoEntry: false })?.isFile());
}

const textIn = (tree) => (file) => fs.readFileSync(path.join(tree, file), 'utf8');

/** Production code in a folder with a name such as `testing` is known by the production code that imports it. */
export function productionIn(tree, below, files) {
  const isNamedAsTest = (file) => isTestCode(path.relative(below, file));
  const code = files.filter(isCode);
  const plain = code.filter((file) => !isNamedAsTest(file));
  const roots = plain.filter((file) => !/\.conf(?:ig)?\./.test(file));
  return new Set([...plain, ...reachedFrom(roots, code.filter(isNamedAsTest), textIn(tree), { loosely: false })]);
}

/** Removes the test code that nothing leads to, so that a program holds what the linted files import and little more. */
export function shrinkTree(tree, files, production, { linted, texts }) {
  const testCode = files.filter((file) => isCode(file) && !isAmbient(file) && !production.has(file));
  const settings = files.filter((file) => /^(?:package|angular|\.mocharc|jest.*)\.json$/.test(path.basename(file)));
  // A runner finds manual mocks by itself.
  const manual = testCode.filter((file) => file.includes('__mocks__/') && !isSuite(file));
  const oldTexts = new Map(texts.map(({ file, old, mended = '' }) => [file, old + mended]));
  const textOf = (file) => oldTexts.get(file) ?? textIn(tree)(file);
  const roots = [...linted, ...oldTexts.keys(), ...manual, ...production, ...settings];
  const needed = reachedFrom(roots, testCode, textOf, { loosely: true });
  for (const file of testCode) if (!needed.has(file)) fs.rmSync(path.join(tree, file));

  const above = new Set(linted.flatMap(ancestorsOf));
  const configs = files.filter((file) => isConfig(file) && above.has(path.dirname(file)));
  // All are read before one is written, since they extend each other.
  const narrowed = configs.map((file) => narrow(path.join(tree, file)));
  for (const [fileName, text] of narrowed.filter(Boolean)) fs.writeFileSync(fileName, text);
}
