import { expect, test } from 'vitest';
import { measureCheck, measureLint, measureOxlint, withFilledCache } from '../../tools/benchmark/lint-speed/hosts.mjs';
import { median } from '../../tools/benchmark/lint-speed/rounds.mjs';
import { COMMON_FILES, DIMENSIONS } from '../../tools/benchmark/scale/projects.mjs';
import { ScratchProject } from '../program/scratch-project';
import { BAKERY, CommandProject, RENAMED } from '../support/command-project';
import { rowOf, runTool } from './checkout';

test('a measured run finds exactly the stale doubles planted in the generated projects', () => {
  const generated = Object.values(DIMENSIONS).map(({ generate }) => generate(12));
  const project = new ScratchProject(Object.assign({}, COMMON_FILES, ...generated.map(({ files }) => files)));
  const planted = generated.reduce((sum, { stale }) => sum + stale, 0);
  expect(planted).toBeGreaterThan(0);
  expect(measureLint('own-program', project.root, ['.']).findings).toBe(planted);
});

test('another build is the one that runs', () => {
  const project = new ScratchProject({
    'a.test.js': '',
    'other/dist/src/index.js': `module.exports = { configs: { recommended: { rules: { 'no-restricted-syntax': [2, 'Program'] } } } };`,
  });
  expect(measureLint('own-program', project.root, ['a.test.js'], project.path('other')).findings).toBe(1);
});

test('a run that could not lint a file gives no figure', () => {
  const project = new ScratchProject({ 'broken.test.ts': 'const = ;' });
  expect(() => measureLint('own-program', project.root, ['.'])).toThrow('cannot lint');
});

test('each host lints the same files, and the checkout is left alone', () => {
  const project = new CommandProject({ ...BAKERY, 'other/left-out.test.ts': '' }).commit();
  project.write(RENAMED);
  const head = project.commit().git('rev-parse', 'HEAD');
  const args = [project.root, 'test', '--runs', '1', '--commits', '1', '--only', 'check,oxlint,new,cache'];
  const { stdout, stderr } = runTool('tools/benchmark/lint-speed.mjs', ...args);
  const counts = ['floor', 'check', 'oxlint', 'new', 'cache'].map((name) => rowOf(stdout, name)?.slice(-2).join());
  expect(counts, stderr).toEqual(['2,0', '2,1', '2,1', '1,1', '2,1']);
  expect(stderr.match(/^1\/1 floor/gm)).toHaveLength(1);
  expect(project.git('status', '--porcelain') + project.git('rev-parse', 'HEAD')).toBe(head);
});

test('a fault in the set-up gives no figure', () => {
  const project = new ScratchProject({ ...BAKERY, 'tsconfig.json': { extends: './lost.json' } });
  const files = [project.path('test/baker.test.ts')];
  expect(() => measureOxlint(project.root, files)).toThrow('Cannot read types');
  expect(() => measureCheck(project.root, files)).toThrow('Cannot read types');
});

test('a run that missed the cache gives no figure', () => {
  const project = new ScratchProject(BAKERY);
  const measure = withFilledCache(project.root, ['test/till.test.ts']);
  project.write(RENAMED);
  expect(measure).toThrow('linted files again');
});

test('the median is taken of each figure apart', () => {
  const runs = [
    { wall: 10, cpu: 1 },
    { wall: 2, cpu: 9 },
    { wall: 3, cpu: 20 },
  ];
  expect(median(runs)).toEqual({ wall: 3, cpu: 9 });
  expect(median(runs.slice(1))).toEqual({ wall: 2.5, cpu: 14.5 });
});
