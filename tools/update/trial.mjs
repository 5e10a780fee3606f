import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isSuite, isTestCode } from '../checkout/test-names.mjs';
import { changesOf, commitAll, git, isCode, textAt } from '../replay/history.mjs';
import { writeTree } from '../replay/scratch-tree.mjs';

const BIN = fileURLToPath(new URL('../../dist/src/cli/safe-doubles.js', import.meta.url));
const TIME_LIMIT_MS = 300_000;

/** By suite, whether it passes and which of its cases do. */
function runSuites(folder, files, [program, ...args]) {
  const report = path.join(folder, '.replay-report');
  fs.rmSync(report, { force: true });
  spawnSync(program, [...args, `--outputFile=${report}`, ...files], {
    cwd: folder,
    stdio: 'ignore',
    timeout: TIME_LIMIT_MS,
  });
  const { testResults = [] } = fs.existsSync(report) ? JSON.parse(fs.readFileSync(report, 'utf8')) : {};
  return files.map((file) => {
    const { status, message = '', assertionResults = [] } = testResults.find(({ name }) => name === file) ?? {};
    const passed = assertionResults.filter((each) => each.status === 'passed').map(({ fullName }) => fullName);
    const error = assertionResults.flatMap((each) => each.failureMessages ?? [])[0] ?? message;
    return { passes: status === 'passed', passed, error: error.slice(0, 3000) };
  });
}

/** Tests also load generated sources, and data that the tree was written without. Today's are the best there is. */
function copyOtherFiles({ top, folder }, commit, tree) {
  const list = (...args) =>
    git(top, [...args, '--', folder])
      .split('\0')
      .filter(Boolean);
  const ignored = list('ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory');
  const data = list('ls-tree', '-r', '-z', '--name-only', commit).filter(
    (name) => !isCode(name) && name.includes('src/'),
  );
  for (const name of [...ignored.filter((each) => /\bgenerated\b/.test(each)), ...data])
    if (fs.existsSync(path.join(top, name)))
      fs.cpSync(path.join(top, name), path.join(tree, name), { recursive: true, force: false });
}

function applyChanges(top, commit, tree, changes) {
  for (const { status, from } of changes) if ('DR'.includes(status)) fs.rmSync(path.join(tree, from), { force: true });
  for (const { file } of changes.filter(({ status }) => status !== 'D')) {
    fs.mkdirSync(path.dirname(path.join(tree, file)), { recursive: true });
    fs.writeFileSync(path.join(tree, file), textAt(top, commit, file));
  }
}

/** Runs some old suites beside a commit's production code, then after `update`, and if need be as their authors mended them. */
export function tryUpdate(checkout, { commit, suites }, tree, runner) {
  const { top } = checkout;
  const below = path.relative(top, checkout.folder);
  const folder = path.join(tree, below);
  const isOtherSuite = (file) => isCode(file) && isSuite(file) && !suites.some((each) => each.file === file);
  for (const file of writeTree(checkout, `${commit}^`, tree).filter(isOtherSuite)) fs.rmSync(path.join(tree, file));
  fs.writeFileSync(path.join(tree, '.gitignore'), 'node_modules\n.replay-report\n');
  copyOtherFiles(checkout, commit, tree);
  commitAll(tree);
  const changes = changesOf(top, commit).filter(({ file }) => !isOtherSuite(file));
  const isProduction = ({ file }) => !isTestCode(path.relative(below, file));
  const run = () =>
    runSuites(
      folder,
      suites.map(({ file }) => path.join(tree, file)),
      runner,
    );

  applyChanges(top, commit, tree, changes.filter(isProduction));
  const stale = run();
  if (stale.every(({ passes }) => passes))
    return suites.map((suite) => ({ commit, ...suite, outcome: 'not stale', broken: [] }));
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, 'update'], { cwd: folder, encoding: 'utf8' });
  const updated = stdout.includes('Updated no files') ? stale : run();
  applyChanges(top, commit, tree, changes);
  const mended = updated.every(({ passes }) => passes) ? updated : run();

  return suites.map(({ file, kinds }, index) => {
    const [before, after] = [stale[index], updated[index]];
    const outcome = before.passes
      ? 'not stale'
      : after.passes
        ? 'mended'
        : mended[index].passes
          ? 'not mended'
          : 'does not run';
    const broken = before.passed.filter((name) => !after.passed.includes(name));
    return { commit, file, kinds, outcome, broken, error: after.error, status, output: stdout + stderr };
  });
}
