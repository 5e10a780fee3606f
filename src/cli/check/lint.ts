import fs from 'node:fs';
import path from 'node:path';
import type { ESLint, Linter } from 'eslint';
import { SetupError } from '../../program/setup-error';
import { isSuiteName } from '../../program/test-paths';
import { TOO_DEEP } from '../../report/create-rule';
import { planOf } from './dependents';
import { isOwnRule, type ConfiguredTest } from './linters';
import { Progress } from './progress';
import { Suppressions } from './suppressions';
import { readText } from './text-files';

/** Lints the tests, and writes their fixes. Throws at the first fault in the set-up. */
export async function lintTests(tests: readonly ConfiguredTest[]): Promise<ESLint.LintResult[]> {
  // Project by project, so that each program is built once.
  const keyed = tests.map((test) => ({ test, key: `${planOf(test)?.id}\0${test.fileName}` }));
  const ordered = keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ test }) => test);
  const suppressions = new Suppressions();
  const progress = new Progress(process.stderr, tests.length);
  const results = new Map<ConfiguredTest, ESLint.LintResult>();
  try {
    for (const test of ordered) {
      progress.advance();
      const result = await lintTest(test);
      if (result) results.set(test, result);
    }
    // A fix in a helper also clears the findings in the tests that use it.
    const hasFixedHelper = [...results].some(
      ([test, { output }]) => output !== undefined && !isSuiteName(test.fileName),
    );
    for (const [test, result] of hasFixedHelper ? results : []) {
      if (result.messages.length > 0) results.set(test, { ...result, ...(await lintTest(test)) });
    }
  } finally {
    progress.end();
  }
  return [...results].map(([{ settings, fileName }, result]) =>
    withMessages(result, suppressions.apply(settings.cwd, fileName, result.messages)),
  );
}

async function lintTest({ fileName, eslint }: ConfiguredTest): Promise<ESLint.LintResult | undefined> {
  const { text, encode } = readText(fileName);
  // In UTF-16, every other byte of plain code is zero.
  if (/^(?:\0[^\0]\0|[^\0]\0[^\0]\0)/.test(text)) {
    throw new SetupError(`${path.relative('.', fileName)} is UTF-16 with no byte-order mark. Save it as UTF-8.`);
  }
  const [result] = await eslint.lintText(text, { filePath: fileName });
  if (!result) return undefined;
  const fault = result.messages.find(({ messageId, message }) => messageId === 'setup' && message !== TOO_DEEP);
  if (fault) throw new SetupError(fault.message);
  if (result.output !== undefined) fs.writeFileSync(fileName, encode(result.output));
  // ESLint complains of a comment that names a rule of a plugin which is not loaded.
  return { ...result, messages: result.messages.filter(({ fatal, ruleId }) => fatal || isOwnRule(ruleId)) };
}

function withMessages(result: ESLint.LintResult, messages: Linter.LintMessage[]): ESLint.LintResult {
  const count = (level: number, onlyFixable: boolean): number =>
    messages.filter(({ severity, fix }) => severity === level && (fix || !onlyFixable)).length;
  return {
    ...result,
    messages,
    errorCount: count(2, false),
    warningCount: count(1, false),
    fixableErrorCount: count(2, true),
    fixableWarningCount: count(1, true),
  };
}
