import fs from 'node:fs';
import path from 'node:path';
import { ESLint } from 'eslint';
import { it } from 'vitest';
import { createProject } from '../runtime/project';
import { JEST, JEST_29, VITEST, VITEST_3, VITEST_5 } from '../runtime/runners';
import { plugin } from '../support/project';

// Each double stands on a line of its own. The rules must report exactly those that a real run shows to be without effect.

const PRODUCTION = `const dial = { read() { return 'real'; } };
  function inner() { return 'real'; }
  function outer() { return inner(); }
  function readDial() { return dial.read(); }
  function ask(source) { return source(); }
  function encode() { return btoa('a'); }`;
const EXPORTS = '{ dial, inner, outer, readDial, ask, encode }';

const DOUBLES = {
  spy: ["$.spyOn(panel.dial, 'read').mockReturnValue('double');", 'panel.readDial()'],
  made: ["const made = $.fn(() => 'double');", 'panel.ask(made)'],
  told: ["const told = $.fn().mockReturnValue('double');", 'panel.ask(told)'],
  own: ["it('own', () => { $.spyOn(panel, 'inner').mockReturnValue('double'); note('own', panel.outer()); });"],
  left: [
    "const queued = $.fn(); it('leaves', () => { queued.mockReturnValueOnce('left'); });",
    "(queued.mockReturnValueOnce('double'), $.clearAllMocks(), panel.ask(queued))",
  ],
  global: ["$.stubGlobal('btoa', () => 'double');", 'panel.encode()'],
};

const RUNS = [
  ...[
    [VITEST_3, 3],
    [VITEST, 4],
    [VITEST_5, 5],
  ].flatMap(([runner, major]) =>
    ['mockReset', 'restoreMocks', 'unstubGlobals'].map((option) => ({ runner, major, option })),
  ),
  ...[
    [JEST_29, 29],
    [JEST, 30],
  ].flatMap(([runner, major]) =>
    ['resetMocks', 'restoreMocks', 'clearMocks'].map((option) => ({ runner, major, option })),
  ),
].map((run) => ({ ...run, name: `${run.runner.name} with ${run.option}` }));

it.concurrent.for(RUNS)('$name', async ({ runner, major, option }, context) => {
  const isJest = runner.isCommonJs;
  // Some releases of Jest 29 reset a mock when they restore, so nothing is claimed of its queue.
  const skipped = [isJest && 'global', major === 29 && option === 'restoreMocks' && 'left'];
  const doubles = Object.entries(DOUBLES).filter(([name]) => !skipped.includes(name));
  const imports = isJest
    ? "const fs = require('node:fs'); const panel = require('./panel.js');"
    : "import fs from 'node:fs'; import { it, vi } from 'vitest'; import * as panel from './panel.js';";
  const lines = [
    ...doubles.map(([, [setUp]]) => setUp),
    ...doubles.flatMap(([name, [, use]]) => (use ? `it('${name}', () => { note('${name}', ${use}); });` : [])),
  ];
  const files = {
    'package.json': JSON.stringify({
      type: isJest ? 'commonjs' : 'module',
      devDependencies: { [isJest ? 'jest' : 'vitest']: `^${major}.0.0` },
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { allowJs: true, module: 'preserve', types: [] } }),
    [isJest ? 'jest.config.json' : 'vitest.config.mjs']: isJest
      ? JSON.stringify({ [option]: true, transform: {} })
      : `export default { test: { ${option}: true } };`,
    'panel.js': `${PRODUCTION}\n${isJest ? 'module.exports =' : 'export'} ${EXPORTS};`,
    'panel.test.js': [
      `${imports} function note(name, got) { if (got !== 'double') fs.appendFileSync('lost', name + ' '); }`,
      ...lines,
    ]
      .join('\n')
      .replaceAll('$.', isJest ? 'jest.' : 'vi.'),
  };
  const project = createProject(context, files, runner);
  const { code, output } = await project.node(runner.command);
  context.expect(code, output).toBe(0);
  const lost = fs.readFileSync(path.join(project.root, 'lost'), 'utf8').trim().split(' ');

  const eslint = new ESLint({
    cwd: project.root,
    overrideConfigFile: true,
    overrideConfig: plugin.configs.correctness,
  });
  const [{ messages }] = await eslint.lintFiles('panel.test.js');
  context.expect(messages.map(({ line }) => doubles[line - 2]?.[0]).sort()).toEqual(lost.sort());
});
