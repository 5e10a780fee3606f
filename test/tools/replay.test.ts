import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { candidatesIn } from '../../tools/replay/candidates.mjs';
import { notAmong } from '../../tools/replay/compare.mjs';
import { productionIn, shrinkTree } from '../../tools/replay/scratch-tree.mjs';
import { REPOSITORY, ScratchProject, SMALL, type Files } from '../program/scratch-project';
import { rowOf, runTool } from './checkout';

const checkout = new ScratchProject({}, 'manual');
const output = new ScratchProject({}, 'manual');
afterAll(() => [checkout, output].forEach((each) => each.remove()));

const gitIn = ({ root }: ScratchProject, ...args: string[]) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgSign=false', ...args], {
    cwd: root,
    encoding: 'utf8',
  });

function commit(files: Files, project = checkout) {
  project.write(files);
  gitIn(project, 'add', '.');
  gitIn(project, 'commit', '--quiet', '--no-verify', '--message', 'Change');
  return gitIn(project, 'rev-parse', 'HEAD').trim();
}

const oven = (heat: string) => `export class Oven {\n${heat}() {}\n}`;
const timer = (start: string) => `export class Timer {\n${start}() {}\n}`;
const door = (state: string) => `export class Door {\nstate() { return '${state}'; }\n}`;
// The first mend also removes `gone`, which was stale before, and no mend removes `lost`.
const ovenTest = (heat: string, more = '') => `import { Oven } from './oven';
  export const oven = {
    ${heat}: vi.fn(),
    ${heat === 'heat' ? 'gone: vi.fn(),' : ''}
    lost: vi.fn(),
  } as unknown as Oven;
  ${more}`;
const timerHelper = (start: string) => `export const mockTimer = () => ({\n${start}: vi.fn(),\n});`;
const doorTest = (state: string) => `import { Door } from './door';
  export const door = { state: vi.fn(() => '${state}') } as unknown as Door;`;

beforeAll(() => {
  gitIn(checkout, 'init', '--quiet');
  commit({
    'package.json': {},
    'tsconfig.json': { compilerOptions: SMALL },
    'globals.d.ts': 'declare const vi: any, it: any;',
    'src/oven.ts': oven('heat'),
    'src/oven.test.ts': ovenTest('heat'),
    'src/timer.ts': timer('start'),
    'src/timer.mock.ts': timerHelper('start'),
    'src/timer.test.ts': `import { Timer } from './timer';
      import { mockTimer } from './timer.mock';
      export const timer = mockTimer() as unknown as Timer;`,
    'src/door.ts': door('shut'),
    'src/door.test.ts': doorTest('shut'),
  });
  commit({ 'src/oven.ts': oven('warm'), 'src/oven.test.ts': ovenTest('warm') });
  commit({
    'src/timer.ts': timer('begin'),
    'src/timer.mock.ts': timerHelper('begin'),
  });
  commit({ 'src/door.ts': door('closed'), 'src/door.test.ts': doorTest('closed') });
  // Neither is a candidate: one changes no production code, and the other only adds a test case.
  commit({ 'src/door.test.ts': doorTest('ajar') });
  commit({
    'src/oven.ts': oven('warm') + '\nnew Oven().warm();',
    'src/oven.test.ts': ovenTest('warm', `it('x', () => {\noven.warm.mockClear();\n});`),
  });
});

test('candidates are the doubles that changed along with production code', () => {
  const candidates = [...candidatesIn({ top: checkout.root, folder: checkout.root }, { commits: 9, seed: 1 })];
  expect(candidates.map(({ file }) => file).sort()).toEqual([
    'src/door.test.ts',
    'src/oven.test.ts',
    'src/timer.mock.ts',
  ]);
});

test('old tests and helpers are replayed, judged and scored, and the checkout is left alone', () => {
  const [blanks, trees] = [output.path('verdicts.jsonl'), output.path('trees')];
  const { stdout } = runTool('tools/replay.mjs', checkout.root, '--name', 'bakery', '--keep', trees, '--out', blanks);
  expect(stdout).toMatch(/recommended src\/oven.test.ts:3 no-nonexistent-member: .*`heat`/);
  expect(stdout).toMatch(/strict src\/timer.test.ts:3 no-nonexistent-member: .*`start`/);
  expect(stdout).not.toMatch(/`gone`|`lost`/);
  expect(runTool('tools/replay-recall.mjs', checkout.root, '--verdicts', blanks).stderr).toContain('lacks a verdict');

  const judged = {
    'src/oven.test.ts': { verdict: 'shown', kind: 'renamed', names: ['heat'] },
    'src/timer.mock.ts': { verdict: 'shown', kind: 'other', names: ['stop'] },
    'src/door.test.ts': { verdict: 'hidden' },
  };
  const lines = fs
    .readFileSync(blanks, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  output.write({
    'verdicts.jsonl': lines.map((each) => JSON.stringify({ ...each, reason: 'read', ...judged[each.file] })).join('\n'),
  });
  const scored = runTool(
    'tools/replay-recall.mjs',
    checkout.root,
    '--verdicts',
    blanks,
    '--keep',
    trees,
    '--plugin',
    REPOSITORY,
  );
  expect(rowOf(scored.stdout, 'bakery')).toEqual(['2', '50.0% (1)', '50.0% (1)', '50.0% (1)']);
  expect(scored.stdout).toContain('## Missed: other (1)');
  expect(scored.status).toBe(0);
  expect(fs.readdirSync(trees)).toHaveLength(3);
  expect(gitIn(checkout, 'status', '--porcelain')).toBe('');
});

test('check --new and --changed are scored on the uses that a commit added', () => {
  const project = new ScratchProject({});
  const user = (name: string, body: string) => `import type { Bell } from './bell';
    export function ${name}(bell: Bell) { bell.arm(); if (Math.random() > 0.5) { ${body} } }`;
  const testOf = (name: string, members: string) => `import type { Bell } from './bell';
    import { ${name} } from './${name}';
    it('x', () => { ${name}({ arm: vi.fn(), ${members} } as unknown as Bell); });`;
  gitIn(project, 'init', '--quiet');
  commit(
    {
      'package.json': {},
      'tsconfig.json': { compilerOptions: SMALL },
      'globals.d.ts': 'declare const vi: any, it: any;',
      'bell.ts': 'export class Bell { arm() {} ring() {} }',
      'wake.ts': user('wake', ''),
      'wake.test.ts': testOf('wake', ''),
      'call.ts': user('call', 'bell.ring();'),
      'call.test.ts': testOf('call', ''),
      // The compiler finds this class with no import.
      'horn.ts': 'class Horn { blow() {} }',
      'horn.test.ts': 'export const horn = { blow: vi.fn() } as unknown as Horn;',
    },
    project,
  );
  const mend = commit(
    {
      'wake.ts': user('wake', 'bell.ring();'),
      'wake.test.ts': testOf('wake', 'ring: vi.fn()'),
      'call.ts': user('call', '\n bell.ring();'),
      'call.test.ts': testOf('call', 'ring: vi.fn()'),
      'horn.ts': 'class Horn { sound() {} }',
      'horn.test.ts': 'export const horn = { sound: vi.fn() } as unknown as Horn;',
    },
    project,
  );
  const verdictOf = (id: string) => {
    const judged = { verdict: 'shown', kind: id, names: ['ring', 'blow'], reason: 'read' };
    return JSON.stringify({ id, repo: 'tower', commit: mend, folder: '', file: `${id}.test.ts`, ...judged });
  };
  output.write({ 'tower.jsonl': ['wake', 'call', 'horn'].map(verdictOf).join('\n') });
  const args = [project.root, '--verdicts', output.path('tower.jsonl'), '--whole'];
  const score = (modes: string) => runTool('tools/replay-recall.mjs', ...args, '--modes', modes);

  const { stdout } = score('new,changed,recommended');
  const [reported, missed] = ['100.0% (1)', '0.0% (0)'];
  expect(rowOf(stdout, 'kind')).toEqual(['stale tests', 'new', 'changed', 'recommended']);
  expect(rowOf(stdout, 'wake')).toEqual(['1', reported, reported, missed]);
  expect(rowOf(stdout, 'call')).toEqual(['1', missed, missed, missed]);
  expect(rowOf(stdout, 'horn')).toEqual(['1', reported, reported, reported]);
  expect(score('loose').stderr).toContain('--modes takes');
});

test('of findings that say the same, the one whose code changed is the one that the mend ended', () => {
  const at = (line: number, code: string) => ({ file: 'a', rule: 'b', message: `See c.ts:${line}.`, code });
  expect(notAmong([at(1, 'mended'), at(2, 'kept')], [at(3, 'kept')])).toEqual([at(1, 'mended')]);
  expect(notAmong([at(1, 'old wording')], [at(2, 'new wording')])).toEqual([]);
});

test('a scratch tree loses only the test code that nothing leads to', () => {
  const kept = {
    'app.ts': `import './testing/runner';`,
    'testing/runner.ts': '',
    'vitest.config.ts': `export default { setupFiles: ['./test/setup.ts'] };`,
    'test/setup.ts': '',
    '__mocks__/fs.ts': '',
    'a.test.ts': `import '@/test/aliased';`,
    'test/aliased/index.ts': `import '../../common.test.js';`,
    'common.test.ts': '',
  };
  const all = { ...kept, 'b.test.ts': `import './test/unused';`, 'test/unused.ts': '' };
  const [tree, files] = [new ScratchProject(all), Object.keys(all)];
  const production = productionIn(tree.root, '', files);
  expect([...production]).toEqual(['app.ts', 'vitest.config.ts', 'testing/runner.ts']);
  shrinkTree(tree.root, files, production, { linted: ['a.test.ts'], texts: [] });
  expect(files.filter((file) => fs.existsSync(tree.path(file)))).toEqual(Object.keys(kept));
});
