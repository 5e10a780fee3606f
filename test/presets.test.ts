import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ESLint } from 'eslint';
import { defineConfig } from 'eslint/config';
import { describe, expect, it } from 'vitest';
import { VITEST } from './support/headers';
import { createProject, plugin, repository } from './support/project';

const drifted = `${VITEST}
new Checkout({ ship: vi.fn() } as any);
(new Warehouse() as any).bins.clear();
keep({ post: vi.fn() });`;

describe('presets', () => {
  const project = createProject({ 'tests/a.test.ts': drifted, 'checks/a.ts': drifted });
  const lint = async (config, file = 'tests/a.test.ts') => {
    const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig: defineConfig(config) });
    const [{ messages }] = await eslint.lintFiles(file);
    return messages.map(({ ruleId, severity }) => `${severity} ${ruleId?.replace('safe-doubles/', '')}`);
  };

  it.for([
    ['correctness', ['2 no-nonexistent-member']],
    ['recommended', ['2 no-nonexistent-member', '1 no-private-access']],
    ['strict', ['2 no-nonexistent-member', '2 no-private-access', '2 no-unverified-double']],
  ])('%s works as an object and as a string', async ([name, expected]) => {
    expect(await lint({ extends: [plugin.configs[name]] })).toEqual(expected);
    expect(await lint({ plugins: { 'safe-doubles': plugin }, extends: [`safe-doubles/${name}`] })).toEqual(expected);
  });

  it('reports a field once in recommended, and each use in strict even on top of it', async () => {
    const file = 'tests/twice.test.ts';
    project.write({ [file]: `${VITEST}\nconst w = new Warehouse(); w['opened']; w['opened']; w['recount']('a');` });
    const { recommended, strict } = plugin.configs;
    expect(await lint([recommended], file)).toEqual(['1 no-private-access']);
    expect(await lint([recommended, strict], file)).toEqual(Array(3).fill('2 no-private-access'));
  });

  it('lets users replace the files', async () => {
    expect(await lint(plugin.configs.correctness, 'checks/a.ts')).toEqual(['1 undefined']);
    expect(await lint({ ...plugin.configs.correctness, files: ['checks/*.ts'] }, 'checks/a.ts')).toEqual([
      '2 no-nonexistent-member',
    ]);
  });

  it.for([7, { alias: {} }, { aliases: { '@': 1 } }])(
    'reports the bad setting %j once, with the cure',
    async (setting) => {
      const eslint = project.eslint(
        { 'no-private-access': 2, 'no-arity-mismatch': 2 },
        { settings: { 'safe-doubles': setting } },
      );
      const [{ messages }] = await eslint.lintFiles('tests/a.test.ts');
      expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining('Write it as settings:')]);
    },
  );
});

describe('a broken tsconfig', () => {
  const plain = `import { expect, it } from 'vitest'; import { keep } from '../src/checkout'; it('keeps', () => { expect(keep(1)).toBe(1); });`;
  const project = createProject({
    'tsconfig.json': '{ "extends": "./gone.json" }',
    'tests/a.test.ts': drifted,
    'tests/plain.test.ts': plain,
  });

  it('is reported once in each file', async () => {
    const results = await project.eslint({}, plugin.configs.strict).lintFiles('tests');
    expect(results.map(({ messages }) => messages.map(({ messageId }) => messageId))).toEqual([['setup'], ['setup']]);
  });
});

describe('safe-doubles-coverage', () => {
  const config = `import plugin from ${JSON.stringify(path.join(repository, 'dist/src/index.js'))}; export default [plugin.configs.correctness];`;
  const project = createProject({ 'tests/a.test.ts': drifted, 'eslint.config.js': config });
  const run = (...args) =>
    spawnSync(process.execPath, [path.join(repository, 'dist/src/cli/safe-doubles-coverage.js'), ...args], {
      cwd: project.root,
      encoding: 'utf8',
    });

  it('counts doubles, says why some are not linked, and enforces a minimum', () => {
    const { stdout, status } = run('--list', '--min', '60');
    expect(stdout).toContain('Found 4 doubles in 1 file; 2 linked to an original (50.0%).');
    expect(stdout).toContain('tests/a.test.ts:6: what it is handed to has no type');
    expect(status).toBe(1);
  });

  it('fails when no file has a rule turned on', () => {
    const { stderr, status } = run('eslint.config.js');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Add a preset')]);
  });
});
