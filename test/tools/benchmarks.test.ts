import fs from 'node:fs';
import { expect, test } from 'vitest';
import { measureCheck, measureLint, measureOxlint, withFilledCache } from '../../tools/benchmark/lint-speed/hosts.mjs';
import { median } from '../../tools/benchmark/lint-speed/rounds.mjs';
import { ofMedianSize, testedFiles } from '../../tools/benchmark/lint-speed/subject.mjs';
import { COMMON_FILES, DIMENSIONS } from '../../tools/benchmark/scale/projects.mjs';
import { ScratchProject } from '../program/scratch-project';
import { BAKERY, bakerTest, RENAMED } from '../support/command-project';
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
  expect(() => measureLint('untyped', project.root, ['.'])).toThrow('cannot lint');
});

test('each host lints the same files, and the checkout is left alone', () => {
  const project = new ScratchProject({ ...BAKERY, ...RENAMED, 'other/left-out.test.ts': bakerTest('heat') });
  const args = [project.root, 'test', '--runs', '1', '--only', 'check,oxlint,changed,cache'];
  const { stdout, stderr } = runTool('tools/benchmark/lint-speed.mjs', ...args, '--change', 'src/baker.ts');
  const counts = ['floor', 'check', 'oxlint', 'changed', 'cache'].map((name) => rowOf(stdout, name)?.slice(-2).join());
  expect(counts, stderr).toEqual(['2,0', '2,1', '2,1', '1,1', '2,1']);
  expect(stderr.match(/^1\/1 floor/gm)).toHaveLength(1);
  expect(fs.readFileSync(project.path('src/baker.ts'), 'utf8')).toBe(RENAMED['src/baker.ts']);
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

test('the file to edit is of median size among those with a test', () => {
  const tests = { 'test/a.test.ts': `import '../a.js';`, 'b.spec.ts': `import './b';`, 'c.test.ts': `import '@/x/c';` };
  const project = new ScratchProject({
    ...tests,
    'a.ts': '333',
    'b.ts': '1',
    'x/c.ts': '22',
    'y/c.ts': '',
    'd.ts': '',
  });
  const tested = testedFiles(
    project.root,
    Object.keys(tests).map((name) => project.path(name)),
  );
  expect(tested).toEqual(['a.ts', 'b.ts', 'x/c.ts'].map((name) => project.path(name)));
  expect(ofMedianSize(tested)).toBe(project.path('x/c.ts'));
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
