import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import {
  copyMocha,
  createProject,
  PACKAGE,
  readFixture,
  type Project,
  type Result,
  type Toolchain,
} from './project.js';

export interface Runner extends Toolchain {
  name: string;
  shim: string;
  isCommonJs?: boolean;
  /** The files that hold the one line of set-up. */
  config: Record<string, string>;
  command: string[];
  nameFilter: string;
  /** The flags that make it use more than one process. */
  parallel: string[];
  shard?: string;
  /** Matches its summary when that many tests had that result. */
  summary(count: number, result: 'pass' | 'fail'): RegExp;
}

export const VITEST: Runner = {
  name: 'Vitest',
  shim: 'vitest.js',
  config: {
    'vitest.config.mjs': `import { safeDoubles } from '${PACKAGE}/vitest';\nexport default { plugins: [safeDoubles()] };`,
  },
  command: ['node_modules/vitest/vitest.mjs', 'run'],
  nameFilter: '--testNamePattern',
  parallel: ['--maxWorkers=2'],
  shard: '--shard',
  summary: (count, result) => new RegExp(`Tests .*\\b${count} ${result}ed`),
};

export const VITEST_3: Runner = { ...VITEST, name: 'Vitest 3.2', vitestFrom: join(__dirname, 'vitest3') };

export const VITEST_5: Runner = {
  ...VITEST,
  name: 'Vitest 5',
  vitestFrom: join(__dirname, 'vitest5'),
  node: join(__dirname, 'vitest5/node_modules/node/bin/node'),
};

export const VITESTS = [VITEST_3, VITEST, VITEST_5];

export const JEST: Runner = {
  ...VITEST,
  name: 'Jest with CommonJS',
  shim: 'jest.js',
  isCommonJs: true,
  config: { 'jest.config.json': JSON.stringify({ preset: `${PACKAGE}/jest`, transform: {} }) },
  command: ['node_modules/jest/bin/jest.js'],
  summary: (count, result) => new RegExp(`Tests: .*\\b${count} ${result}ed`),
};

export const JEST_ESM: Runner = {
  ...JEST,
  name: 'Jest with ES modules',
  isCommonJs: false,
  command: ['--experimental-vm-modules', ...JEST.command],
};

export const JEST_29: Runner = {
  ...JEST,
  name: 'Jest 29',
  command: [join(__dirname, 'jest29/node_modules/jest/bin/jest.js')],
};

export const NODE_TEST: Runner = {
  name: 'node:test',
  shim: 'node-test.js',
  config: {},
  command: ['--require', `${PACKAGE}/node-test`, '--test', '--test-reporter=spec'],
  nameFilter: '--test-name-pattern',
  parallel: ['--test-concurrency=2'],
  shard: '--test-shard',
  summary: (count, result) => new RegExp(`ℹ ${result} ${count}\\b`),
};

export const MOCHA: Runner = {
  name: 'Mocha',
  shim: 'mocha.js',
  config: { '.mocharc.json': JSON.stringify({ require: `${PACKAGE}/mocha` }) },
  command: ['node_modules/mocha/bin/mocha.js'],
  nameFilter: '--grep',
  parallel: ['--parallel', '--jobs=2'],
  summary: (count, result) => new RegExp(`\\b${count} ${result}ing`),
};

/** Rewrites a fixture's imports and exports, keeping every line where it is. */
function toCommonJs(source: string): string {
  const names = [...source.matchAll(/^export (?:class|const|(?:async )?function) (\w+)|^export const \{(.*)\}/gm)].map(
    (match) => match[1] ?? match[2],
  );
  const body = source.replace(/^import (.*) from (.*);/gm, 'const $1 = require($2);').replace(/^export /gm, '');
  return `${body}module.exports = { ${names.join()} };\n`;
}

export interface Suite extends Project {
  run(...args: string[]): Promise<Result>;
}

/** A project set up for `runner`, with the named tests of the library fixture. */
export function createSuite(context: TestContext, runner: Runner, tests: string[], config = runner.config): Suite {
  const nested = runner === JEST_29 ? runner.command[0] : runner.vitestFrom && join(runner.vitestFrom, 'node_modules');
  if (nested && !existsSync(nested)) throw new Error(`${runner.name} is not installed. Run \`npm run test:install\`.`);
  const read = (path: string): string => (runner.isCommonJs ? toCommonJs(readFixture(path)) : readFixture(path));
  // Node and Mocha run every file in `test`, so only the tests go there.
  const testFile = (name: string): [string, string] => [
    `test/${name}.test.js`,
    read(`library/${name}.test.js`).replaceAll("'./", "'../"),
  ];
  const project = createProject(
    context,
    {
      'package.json': JSON.stringify({ type: runner.isCommonJs ? 'commonjs' : 'module' }),
      'library.js': read('library/library.js'),
      'clock.js': read('library/clock.js'),
      'post.js': read('library/post.js'),
      'runner.js': read(`runners/${runner.shim}`),
      ...Object.fromEntries(tests.map(testFile)),
      ...config,
    },
    runner,
  );
  if (runner === MOCHA) copyMocha(project.root);
  return { ...project, run: (...args) => project.node([...runner.command, ...args]) };
}

/** `file:line` for the line of a library test that holds `text`. */
export function siteOf(test: string, text: string): string {
  const index = readFixture(`library/${test}.test.js`)
    .split('\n')
    .findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`${test} has no line with ${text}`);
  return `test/${test}.test.js:${index + 1}`;
}

/** `file:line` for each line of a library test that is marked as an unproven claim. */
export const unprovenSites = (test: string): string[] =>
  readFixture(`library/${test}.test.js`)
    .split('\n')
    .flatMap((line, index) => (line.endsWith('// unproven') ? `test/${test}.test.js:${index + 1}` : []));

/** `file:line` for each unproven claim that a run lists. */
export const unprovenIn = (output: string): string[] => output.match(/^test\/\S+\.js:\d+(?= {2})/gm) ?? [];
