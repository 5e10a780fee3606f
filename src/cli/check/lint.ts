import fs from 'node:fs';
import path from 'node:path';
import type { ESLint, Linter } from 'eslint';
import type { Focus } from '../../program/focus';
import type { RunStatistics } from '../../program/run-statistics';
import { SetupError } from '../../program/setup-error';
import { isSuiteName } from '../../program/test-paths';
import { TOO_DEEP } from '../../report/create-rule';
import type { Observed } from '../../report/observer';
import { PLUGIN_NAME } from '../../report/settings';
import { once } from '../../syntax/memo';
import { inProjectOrder } from './test-file';
import { anchorsIn, subjectFor, type Finding } from './finding';
import { setObserver } from './light-parser';
import { isOwnRule, type ConfiguredTest } from './linters';
import { Progress } from './progress';
import { Suppressions } from './suppressions';
import { readText } from './text-files';
import { wideningsOf, type Standing } from './widening';

/** One file's findings. They include those that a suppressions file covers. */
export interface Linted {
  readonly test: ConfiguredTest;
  readonly result: ESLint.LintResult;
  readonly findings: readonly Finding[];
}

export interface LintOptions {
  /** Also find what counts only where a change caused it. */
  readonly isForDiff?: boolean;
  /** Takes a fault in the set-up of a test, so that the others go on. Without it, the first is thrown. */
  readonly onFault?: (fault: SetupError, files: readonly string[]) => void;
  readonly label?: string;
  readonly statistics?: RunStatistics;
  readonly focuses?: ReadonlyMap<ConfiguredTest, Focus>;
}

/** Lints the tests, and writes their fixes. */
export async function lintEach(tests: readonly ConfiguredTest[], options: LintOptions = {}): Promise<Linted[]> {
  const progress = new Progress(process.stderr, tests.length, options.label);
  const all: Linted[] = [];
  try {
    for (const test of inProjectOrder(tests)) {
      progress.advance();
      all.push(...(await lintOrFault(test, options)));
    }
    // A fix in a helper also clears the findings in the tests that use it.
    const hasFixedHelper = all.some(({ test, result }) => result.output !== undefined && !isSuiteName(test.fileName));
    for (const [index, { test, result, findings }] of hasFixedHelper ? all.entries() : []) {
      const [again] = findings.length > 0 ? await lintOrFault(test, options) : [];
      if (again) all[index] = { ...again, result: { ...result, ...again.result } };
    }
  } finally {
    progress.end();
  }
  return all;
}

/** What a plain `check` gives for the tests. Throws at the first fault in the set-up. */
export async function lintTests(tests: readonly ConfiguredTest[]): Promise<ESLint.LintResult[]> {
  const suppressions = new Suppressions();
  return (await lintEach(tests)).map((each) => resultOf({ ...each, findings: suppressions.remaining(each) }));
}

async function lintOrFault(test: ConfiguredTest, options: LintOptions): Promise<Linted[]> {
  const { onFault } = options;
  try {
    return await lintTest(test, options);
  } catch (error) {
    if (!onFault || !(error instanceof SetupError)) throw error;
    onFault(error, [test.fileName]);
    return [];
  } finally {
    setObserver(undefined);
  }
}

async function lintTest(test: ConfiguredTest, options: LintOptions): Promise<Linted[]> {
  const { isForDiff = false, statistics } = options;
  const { fileName, settings } = test;
  const { text, encode } = readText(fileName);
  // In UTF-16, every other byte of plain code is zero.
  if (/^(?:\0[^\0]\0|[^\0]\0[^\0]\0)/.test(text)) {
    throw new SetupError(
      `${path.relative(settings.cwd, fileName)} is UTF-16 with no byte-order mark. Save it as UTF-8.`,
    );
  }
  const observed = new Map<string, Observed[]>();
  const offered = options.focuses?.get(test);
  const focus = offered?.isTooNarrow ? undefined : offered;
  setObserver({
    widerOptions: (rule) => (isForDiff ? wideningsOf(rule).map(({ options }) => options) : []),
    note: (rule, findings) => observed.set(rule, [...findings]),
    statistics,
    focus,
  });
  const eslint = isForDiff ? test.eslintWith({ rules: test.rulesForDiff }) : test.eslint;
  const [result] = await eslint.lintText(text, { filePath: fileName });
  if (focus?.isTooNarrow) return lintTest(test, options);
  if (!result) return [];
  const fault = result.messages.find(({ messageId, message }) => messageId === 'setup' && message !== TOO_DEEP);
  if (fault) throw new SetupError(fault.message);
  if (result.output !== undefined) fs.writeFileSync(fileName, encode(result.output));

  const anchorOf = anchorsIn(fileName, result.output ?? text);
  const findingOf = (given: Linter.LintMessage): Finding => {
    const rule = given.ruleId?.slice(PLUGIN_NAME.length + 1) ?? '';
    const { data, round = 0 } = takeObserved(observed.get(rule) ?? [], given) ?? {};
    const ofRule: Standing = isForDiff && test.rulesForDiff.includes(rule) ? 'error-if-caused' : 'configured';
    const standing = wideningsOf(rule)[round - 1]?.standing ?? ofRule;
    const message: Linter.LintMessage = standing === 'warning-if-caused' ? { ...given, severity: 1 } : given;
    return {
      fileName,
      message,
      standing,
      data: data ?? {},
      subject: subjectFor(given, data),
      anchor: once(() => anchorOf(given)),
    };
  };
  // ESLint complains of a comment that names a rule of a plugin which is not loaded.
  const findings = result.messages.filter(({ fatal, ruleId }) => fatal || isOwnRule(ruleId)).map(findingOf);
  return [{ test, result, findings }];
}

/** ESLint keeps the order of the reports at one place. */
function takeObserved(observed: Observed[], { line, column, messageId }: Linter.LintMessage): Observed | undefined {
  const index = observed.findIndex(
    (each) => each.line === line && each.column === column - 1 && each.messageId === messageId,
  );
  return index === -1 ? undefined : observed.splice(index, 1)[0];
}

/** ESLint's result, with only these findings. */
export function resultOf({ result, findings }: Omit<Linted, 'test'>): ESLint.LintResult {
  const messages = findings.map(({ message }) => message);
  const count = (level: number, onlyFixable: boolean): number =>
    messages.filter(({ severity, fix }) => severity === level && (fix || !onlyFixable)).length;
  return {
    ...result,
    messages,
    errorCount: count(2, false),
    fatalErrorCount: messages.filter(({ fatal }) => fatal).length,
    warningCount: count(1, false),
    fixableErrorCount: count(2, true),
    fixableWarningCount: count(1, true),
  };
}
