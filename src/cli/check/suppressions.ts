import path from 'node:path';
import ts from '#typescript';
import { directoriesUpFrom } from '../../program/file-paths';
import { SetupError } from '../../program/setup-error';
import { SUPPRESSION_FILES } from './config-sources';
import type { Test } from './test-file';
import type { Finding } from './finding';

type Counts = Record<string, Record<string, { count: number } | undefined> | undefined>;

const isCounted = ({ standing, message }: Finding): boolean => standing === 'configured' && message.severity === 2;

/** The bulk suppressions of ESLint and oxlint. Only ESLint's newest versions apply them for a caller of the API. */
export class Suppressions {
  private readonly byFile = new Map<string, Counts>();

  /** A rule's errors in a file go if there are no more of them than were recorded. */
  remaining({ test, findings }: { readonly test: Test; readonly findings: readonly Finding[] }): Finding[] {
    const errors = findings.filter(isCounted);
    const isCovered = (rule: string | null): boolean =>
      errors.filter(({ message }) => message.ruleId === rule).length <= this.recorded(test, rule);
    return findings.filter((each) => !isCounted(each) || !isCovered(each.message.ruleId));
  }

  /** A linter keeps its file where it is run, which may be above a nested config. */
  recorded({ fileName, settings }: Test, rule: string | null): number {
    const folders = [...new Set([settings.cwd, ...directoriesUpFrom(path.dirname(fileName))])];
    const counts = folders.flatMap((folder) => {
      const name = path.relative(folder, fileName).replaceAll(path.sep, '/');
      return SUPPRESSION_FILES.map((each) => this.countsIn(path.join(folder, each))[name]?.[rule ?? '']?.count ?? 0);
    });
    return Math.max(...counts);
  }

  private countsIn(fileName: string): Counts {
    let counts = this.byFile.get(fileName);
    if (counts) return counts;
    try {
      counts = (JSON.parse(ts.sys.readFile(fileName) ?? '{}') ?? {}) as Counts;
    } catch {
      const [linter] = path.basename(fileName).split('-');
      throw new SetupError(`${fileName} is not JSON. Restore it, or write it anew with \`${linter} --suppress-all\`.`);
    }
    this.byFile.set(fileName, counts);
    return counts;
  }
}
