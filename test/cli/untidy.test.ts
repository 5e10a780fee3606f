import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY } from '../program/scratch-project';
import { BAKERY, CommandProject, inFolder, RENAMED } from '../support/command-project';

const STALE = { ...BAKERY, ...RENAMED };
const example = (files: object = {}) =>
  inFolder('examples/app', {
    ...BAKERY,
    'package.json': { name: 'app', devDependencies: { hoisted: '*', 'shared-config': '*' } },
    'tsconfig.json': { extends: 'shared-config/tsconfig.json' },
    ...files,
  });

describe('a folder that cannot be checked', () => {
  it.for([
    ['its tsconfig', {}],
    ['its ESLint config', { 'eslint.config.cjs': 'require("safe-doubles-settings");' }],
  ] as const)('is skipped with a note if it is not installed, and %s needs a package', async ([, files]) => {
    const project = new CommandProject({ ...STALE, ...example(files), 'node_modules/hoisted/package.json': {} });
    const { status, stdout, stderr } = await project.run(['check']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('Checked 2 test files: 1 error')]);
    expect(stderr).toMatch(/^Skipped examples\/app, which is not installed/);
    expect(await project.run(['coverage'])).toMatchObject({ status: 0, stdout: expect.stringContaining('in 2 files') });
    expect((await project.run(['check', 'examples/app'])).status).toBe(2);
  });

  it('does not stop a commit that changes only itself', async () => {
    const project = new CommandProject({ ...STALE, ...example({ 'package.json': {} }) }).commit();
    project.write(inFolder('examples/app', RENAMED));
    expect(await project.run(['check', '--new'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Skipped/),
    });
  });

  it('is a fault if it is installed, after the others’ findings', async () => {
    const project = new CommandProject({ ...STALE, ...example({ 'node_modules/hoisted/package.json': {} }) });
    const { status, stdout, stderr } = await project.run(['check']);
    expect([status, stdout]).toEqual([2, expect.stringContaining('`Oven` has no member `heat`')]);
    expect(stderr).toMatch(/^Cannot read types, because examples\/app\/tsconfig.json:1 is broken[^\n]*$/);
  });
});

it('honours the comments and the suppressions file that oxlint does', async () => {
  const rule = 'safe-doubles/no-nonexistent-module';
  const comments = [
    `// oxlint-disable-next-line ${rule} -- why`,
    `/* oxlint-disable-next-line no-console ${rule} */`,
    '// oxlint-disable-next-line no-console',
    '// oxlint-disable-next-line',
    `// oxlint-disable ${rule}`,
    `// eslint-enable ${rule}`,
    `// eslint-disable ${rule}`,
    `/* oxlint-enable ${rule} */`,
    '// oxlint-disabled',
  ];
  const test = `${comments.map((comment, index) => `${comment}\njest.mock('./gone${index}');\n`).join('')}jest.mock('./x'); // oxlint-disable-line\n`;
  const project = new CommandProject({
    ...BAKERY,
    '.oxlintrc.json': { jsPlugins: [path.join(REPOSITORY, 'dist/src/index.js')], rules: { [rule]: 'error' } },
    'test/a.test.ts': test,
    // The full parser reads this one.
    'test/b.test.ts': `${test}[process.title] = [''];`,
  });
  const oxlint = (...args: string[]) =>
    spawnSync(process.execPath, [path.join(REPOSITORY, 'node_modules/oxlint/bin/oxlint'), ...args], {
      cwd: project.root,
      encoding: 'utf8',
    }).stdout;
  const places = oxlint('--format=unix')
    .split('\n')
    .filter((line) => line.includes('safe-doubles'))
    .map((line) => line.split(': ')[0]);
  expect(places).toHaveLength(8);
  expect((await project.check()).findings.map((each) => each.split(' ')[0]).sort()).toEqual(places.sort());
  oxlint('--suppress-all');
  expect(await project.check()).toMatchObject({ status: 0, findings: [] });
});

it('keeps errors as errors when a config patches ESLint as it loads', async () => {
  const patch = `const { prototype } = require(${JSON.stringify(path.join(REPOSITORY, 'node_modules/eslint'))}).Linter;
    const { verify } = prototype;
    prototype.verify = function (...args) { return verify.apply(this, args).map((each) => ({ ...each, severity: 1 })); };
    module.exports = [{}];`;
  expect((await new CommandProject({ ...STALE, 'eslint.config.cjs': patch }).check()).status).toBe(1);
});

it.for([[[]], [['test']], [['test/*.test.ts']]])('coverage needs no config: %j', async ([args = []]) => {
  const { status, stdout } = await new CommandProject(BAKERY).run(['coverage', ...args]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Found \d doubles in 2 files/)]);
});
