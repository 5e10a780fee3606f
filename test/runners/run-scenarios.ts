import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { npmInstall } from '../delivery/commands';
import { REPOSITORY, ScratchProject, SMALL, type Files } from '../program/scratch-project';
import { plugin } from '../support/project';

export type Runner = 'vitest' | 'jest' | 'jest-esm' | 'node' | 'bun';

/** A test file, the code beside it, and what a real runner makes of them. */
export interface Scenario {
  name: string;
  test: string;
  files?: Files;
  /** Matches the runner's error. Absent if the test passes. */
  fails?: RegExp;
  /** The rule that must report it, if any. */
  reportedBy?: string;
}

export interface Layout {
  /** Copied into every scenario's folder. */
  each?: Files;
  root?: Files;
}

/** By scenario: the runner's error, or undefined for a pass. */
type Outcomes = (string | undefined)[];

const HEADERS: Record<Runner, string> = {
  vitest: "import { expect, it, vi } from 'vitest';",
  jest: '',
  'jest-esm': "import { jest } from '@jest/globals';",
  node: "import { it, mock } from 'node:test';",
  bun: "import { it, mock } from 'bun:test';",
};

/** TypeScript to CommonJS, then Jest's own hoisting: what ts-jest and babel-jest both amount to. */
const JEST_TRANSFORM = `
  const ts = require('typescript');
  const babel = require('babel-jest').createTransformer();
  const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true, experimentalDecorators: true };
  exports.process = (text, fileName, options) =>
    babel.process(ts.transpileModule(text, { fileName, compilerOptions }).outputText, fileName + '.js', options);`;

export const CONFIGS: Record<Runner, Files> = {
  vitest: {
    'prepare.ts': '',
    'vitest.config.mjs':
      "export default { cacheDir: '.cache', test: { pool: 'threads', globals: true, setupFiles: './prepare.ts' } };",
  },
  jest: {
    'prepare.ts': '',
    'transform.cjs': JEST_TRANSFORM,
    'jest.config.json': {
      transform: { '\\.ts$': './transform.cjs' },
      setupFilesAfterEnv: ['<rootDir>/prepare.ts'],
      cacheDirectory: '.cache',
    },
  },
  'jest-esm': { 'jest.config.json': { transform: {}, cacheDirectory: '.cache' } },
  node: {},
  bun: {},
};

const RULES = ['no-missing-export', 'no-nonexistent-module', 'no-arrow-constructor'];

/** Runs each scenario on the real runner and lints it, so that a rule cannot part ways with the runner unnoticed. */
export function confirmOn(runner: Runner, scenarios: readonly Scenario[], layout: Layout): void {
  describe(runner, () => {
    let project: ScratchProject;
    let outcomes: Outcomes;
    let eslint: ESLint;
    beforeAll(async () => {
      project = layOut(runner, scenarios, layout);
      outcomes = await run(runner, project, scenarios.length);
      const rules = Object.fromEntries(RULES.map((rule) => [`safe-doubles/${rule}`, 'error']));
      const overrideConfig = { ...plugin.configs.correctness, rules };
      eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig });
    });
    afterAll(() => project.remove());

    it.for(scenarios.map((scenario, index) => ({ ...scenario, index })))(
      '$name',
      async ({ fails, reportedBy, index }) => {
        expect(outcomes[index]).toEqual(fails && expect.stringMatching(fails));
        const [result] = await eslint.lintFiles(testFileOf(runner, index));
        expect(result?.messages.map(({ ruleId }) => ruleId)).toEqual(reportedBy ? [`safe-doubles/${reportedBy}`] : []);
      },
    );
  });
}

function testFileOf(runner: Runner, index: number): string {
  return `s${index}/a.test.${runner === 'vitest' || runner === 'jest' ? 'ts' : 'js'}`;
}

/** One project with a folder for each scenario, so that the runner starts once. */
function layOut(runner: Runner, scenarios: readonly Scenario[], { each, root }: Layout): ScratchProject {
  const project = new ScratchProject(
    {
      ...CONFIGS[runner],
      'package.json': { type: runner === 'jest' ? 'commonjs' : 'module' },
      'tsconfig.json': {
        compilerOptions: { ...SMALL, lib: ['es2022'], types: ['node'], experimentalDecorators: true },
      },
      ...root,
    },
    'manual',
  );
  project.link('node_modules', path.join(REPOSITORY, 'node_modules'));
  scenarios.forEach(({ test, files }, index) => {
    const own = Object.entries({ ...each, ...files }).map(([name, text]) => [`s${index}/${name}`, text]);
    const ending = /\bit\(/.test(test) ? '' : "it('loads', () => {});";
    project.write({
      ...Object.fromEntries(own),
      [testFileOf(runner, index)]: `${HEADERS[runner]}\n${test}\n${ending}`,
    });
  });
  return project;
}

async function run(runner: Runner, project: ScratchProject, count: number): Promise<Outcomes> {
  const files = Array.from({ length: count }, (_, index) => project.path(testFileOf(runner, index)));
  if (runner === 'node' || runner === 'bun') {
    const command =
      runner === 'node' ? [process.execPath, '--experimental-test-module-mocks'] : [await installBun(project), 'test'];
    const outcomes: Outcomes = [];
    for (const file of files) outcomes.push(await failureOf(project, [...command, file]));
    return outcomes;
  }
  const testResults = await resultsOf(runner, project);
  return files.map((file) => {
    const result = testResults.find(({ name }) => path.resolve(name) === file);
    if (!result) throw new Error(`${runner} did not run ${file}`);
    const messages = [result.message, ...result.assertionResults.flatMap((each) => each.failureMessages)];
    return result.status === 'passed' ? undefined : messages.join('\n');
  });
}

/** Runs all of a project's tests on Vitest or Jest. */
export async function resultsOf(runner: Runner, project: ScratchProject): Promise<FileResult[]> {
  const report = project.path('report.json');
  fs.rmSync(report, { force: true });
  const failure = await failureOf(
    project,
    runner === 'vitest'
      ? [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--reporter=json', `--outputFile=${report}`]
      : [
          process.execPath,
          '--experimental-vm-modules',
          'node_modules/jest/bin/jest.js',
          '--runInBand',
          '--json',
          `--outputFile=${report}`,
        ],
  );
  if (!fs.existsSync(report)) throw new Error(`${runner} did not run: ${failure}`);
  return (JSON.parse(fs.readFileSync(report, 'utf8')) as { testResults: FileResult[] }).testResults;
}

/** Bun is large, so it is fetched here and not with every install. Its binary ships in a platform package. */
async function installBun(project: ScratchProject): Promise<string> {
  project.write({ '.bun/package.json': {} });
  await npmInstall(project.path('.bun'), '--ignore-scripts', 'bun@1.5');
  const platforms = project.path('.bun/node_modules/@oven');
  return path.join(platforms, fs.readdirSync(platforms).sort()[0] ?? '', 'bin/bun');
}

interface FileResult {
  name: string;
  status: string;
  message: string;
  assertionResults: { title: string; status: string; failureMessages: string[] }[];
}

function failureOf(project: ScratchProject, [program = '', ...rest]: string[]): Promise<string | undefined> {
  const env = { PATH: process.env.PATH, NO_COLOR: '1', DO_NOT_TRACK: '1' };
  return new Promise((resolve) => {
    execFile(program, rest, { cwd: project.root, env }, (error, stdout, stderr) =>
      resolve(error ? stdout + stderr : undefined),
    );
  });
}
