import path from 'node:path';
import type { Linter } from 'eslint';
import ts from 'typescript';
import { SetupError } from '../../program/setup-error';

type Counts = Record<string, Record<string, { count: number } | undefined> | undefined>;

const FILE_NAME = 'eslint-suppressions.json';

/** ESLint's bulk suppressions. Only its newest versions apply them for a caller of the API. */
export class Suppressions {
  private readonly byFolder = new Map<string, Counts>();

  /** The messages that remain: a rule's errors in a file go if there are no more of them than were recorded. */
  apply(cwd: string, fileName: string, messages: readonly Linter.LintMessage[]): Linter.LintMessage[] {
    const recorded = this.countsIn(cwd)[path.relative(cwd, fileName).replaceAll(path.sep, '/')];
    const errors = messages.filter(({ severity }) => severity === 2);
    const isCovered = (rule: string | null): boolean =>
      errors.filter(({ ruleId }) => ruleId === rule).length <= (recorded?.[rule ?? '']?.count ?? 0);
    return messages.filter(({ severity, ruleId }) => severity !== 2 || !isCovered(ruleId));
  }

  private countsIn(cwd: string): Counts {
    let counts = this.byFolder.get(cwd);
    if (counts) return counts;
    const fileName = path.join(cwd, FILE_NAME);
    try {
      counts = (JSON.parse(ts.sys.readFile(fileName) ?? '{}') ?? {}) as Counts;
    } catch {
      throw new SetupError(`${fileName} is not JSON. Restore it, or write it anew with \`eslint --suppress-all\`.`);
    }
    this.byFolder.set(cwd, counts);
    return counts;
  }
}
