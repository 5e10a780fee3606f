import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { isTestPath, TEST_GLOBS } from '../../src/program/test-paths';

const cwd = '/home/test/checkout';
const eslint = new ESLint({
  cwd,
  overrideConfigFile: true,
  overrideConfig: { files: TEST_GLOBS, settings: { isTest: true } },
});

const TESTS = `
  a.test.ts src/a.spec.tsx src/app.e2e-spec.ts src/a_test.mjs src/librarySpec.js src/__tests__/a.jsx
  src/__mocks__/deep/a.cts test/a.mts packages/x/tests/a.cjs spec/a.js src/test-utils/a.ts src/testUtils.tsx
  src/test-helpers.ts src/testing/a.ts src/mocks/a.ts src/a.mock.ts src/setupTests.js .config/test/a.ts`;
const OTHERS = 'src/a.ts src/latest.ts src/contest/a.ts src/inspect.js src/mockery.ts test/a.json src/a.test.ts.snap';

it.each([
  ...TESTS.trim()
    .split(/\s+/)
    .map((name) => [name, true] as const),
  ...OTHERS.split(' ').map((name) => [name, false] as const),
])('judges %s as ESLint does with the globs', async (name, isTest) => {
  const config = (await eslint.calculateConfigForFile(`${cwd}/${name}`)) as
    { settings?: { isTest?: true } } | undefined;
  expect([isTestPath(`${cwd}/${name}`, cwd), config?.settings?.isTest ?? false]).toEqual([isTest, isTest]);
});

it('ignores folders that a file outside the project shares with it', () => {
  expect(isTestPath('/home/test/sibling/a.ts', cwd)).toBe(false);
  expect(isTestPath('/home/test/sibling/test/a.ts', cwd)).toBe(true);
});
