import { expect, test } from 'vitest';
import { measureLint, median } from '../../tools/benchmark/lint-speed/measure.mjs';
import { COMMON_FILES, DIMENSIONS } from '../../tools/benchmark/scale/projects.mjs';
import { ScratchProject } from '../program/scratch-project';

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
  expect(() => measureLint('untyped', project.root, ['.'])).toThrow('cannot lint');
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
