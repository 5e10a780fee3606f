import path from 'node:path';

const EXTENSIONS = ['js', 'jsx', 'ts', 'tsx', 'mjs', 'cjs', 'mts', 'cts'];
const SEPARATORS = ['.', '-', '_'];

/** Words that end a test's name after a separator: `a.test.ts`, `a.e2e-spec.ts`, `a_test.ts`. */
const SUITE_SUFFIXES = ['test', 'tests', 'spec', 'specs'];
/** Words that end a helper's name after a dot. */
const HELPER_SUFFIXES = ['mock', 'mocks', 'stub', 'stubs', 'fake', 'fakes', 'fixture', 'fixtures', 'e2e'];
/** Names of a helper file, or of a folder of them. */
const HELPER_NAMES = ['util', 'utils', 'helper', 'helpers', 'support', 'setup'].flatMap((word) => [
  `test-${word}`,
  `test_${word}`,
  `test${word.charAt(0).toUpperCase()}${word.slice(1)}`,
]);
const FOLDERS = [
  ...['__tests__', '__test__', '__specs__', '__mocks__', '__fixtures__'],
  ...['test', 'tests', 'spec', 'specs', 'testing', 'mocks', 'e2e', 'integration-tests'],
  ...HELPER_NAMES,
];
const WHOLE_NAMES = [
  ...['test', 'tests', 'spec', 'mocks', 'setupTests', 'setup-tests', 'jest.setup', 'vitest.setup'],
  ...HELPER_NAMES,
];
const SUITE_ENDINGS = SEPARATORS.flatMap((separator) => SUITE_SUFFIXES.map((word) => separator + word));
const ENDINGS = [...SUITE_ENDINGS, ...HELPER_SUFFIXES.map((word) => `.${word}`), 'Spec'];

// Extended globs stay one pattern each; braces would expand to hundreds that ESLint tries on every file.
const oneOf = (words: string[]): string => `@(${words.join('|')})`;

/** The files that the presets apply to: tests and their helpers. */
export const TEST_GLOBS: string[] = [
  `**/*${oneOf(ENDINGS)}.${oneOf(EXTENSIONS)}`,
  `**/${oneOf(WHOLE_NAMES)}.${oneOf(EXTENSIONS)}`,
  `**/${oneOf(FOLDERS)}/**/*.${oneOf(EXTENSIONS)}`,
];

const anyOf = (words: string[]): string => `(?:${words.join('|').replaceAll('.', '\\.')})`;
const EXTENSION = `\\.${anyOf(EXTENSIONS)}$`;
const TEST_PATH = new RegExp(`(?:${anyOf(ENDINGS)}|/${anyOf(WHOLE_NAMES)}|/${anyOf(FOLDERS)}/.*)${EXTENSION}`);
const SUITE_NAME = new RegExp(anyOf(SUITE_ENDINGS) + EXTENSION);

const MOST_REMEMBERED = 50_000;
let remembered = { cwd: '', answers: new Map<string, boolean>() };

/** Whether the file matches `TEST_GLOBS`. Folders that also contain `cwd` do not count. */
export function isTestPath(fileName: string, cwd: string): boolean {
  if (remembered.cwd !== cwd || remembered.answers.size > MOST_REMEMBERED) remembered = { cwd, answers: new Map() };
  let answer = remembered.answers.get(fileName);
  if (answer === undefined) {
    const below = path.relative(cwd, path.resolve(cwd, fileName)).replaceAll(path.sep, '/');
    answer = TEST_PATH.test(`/${below}`);
    remembered.answers.set(fileName, answer);
  }
  return answer;
}

/** Whether the name is that of a file of test cases, as opposed to a helper. */
export function isSuiteName(fileName: string): boolean {
  return SUITE_NAME.test(fileName);
}
