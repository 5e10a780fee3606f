import { ESLint, type Linter } from 'eslint';
import { countOf } from '../../../compare/arity';
import { plugin } from '../../../plugin';
import { SetupError } from '../../../program/setup-error';
import { PLUGIN_NAME } from '../../../report/settings';
import { append } from '../../../syntax/file-index';
import type { Checked, Outcome } from '../checking';
import { resultOf } from '../lint';
import type { Workspace } from '../workspace';
import { entriesOf, pathFrom } from './fingerprints';
import { codeQualityOf } from './gitlab';
import { groupedByCause } from './grouped';
import { sarifOf } from './sarif';

type Format = (outcome: Outcome) => string | Promise<string>;

const resultsOf = (files: readonly Checked[]): ESLint.LintResult[] =>
  files.map(({ result, shown }) => resultOf({ result, findings: shown }));

/** Loads formatters for results that other instances made, whose rules it would otherwise refuse to describe. */
class FormatterHost extends ESLint {
  override getRulesMetaForResults(): ReturnType<ESLint['getRulesMetaForResults']> {
    return Object.fromEntries(
      Object.entries(plugin.rules).map(([name, { meta = {} }]) => [`${PLUGIN_NAME}/${name}`, meta]),
    );
  }
}

export async function loadFormat(name: string | undefined, { cwd, root }: Workspace): Promise<Format> {
  const { stdout } = process;
  if (name === undefined && stdout.isTTY)
    return (outcome) => groupedByCause(outcome, cwd, stdout.hasColors?.() ?? false);
  if (name === 'sarif') return ({ files, faults }) => sarifOf(entriesOf(files, root), faults);
  if (name === 'gitlab') return ({ files }) => codeQualityOf(entriesOf(files, root));
  if (name === 'github') return ({ files }) => annotationsFor(resultsOf(files), root);
  try {
    const formatter = await new FormatterHost({ cwd }).loadFormatter(name);
    return ({ files }) => formatter.format(resultsOf(files));
  } catch (error) {
    throw new SetupError(
      `Cannot load the formatter \`${name}\`. Use stylish, json, json-with-metadata, html, github, gitlab or sarif, the name of an ` +
        'installed eslint-formatter package, or the path of a formatter.',
      { cause: error },
    );
  }
}

/** GitHub's workflow commands, which take paths from the root of the repository. */
function annotationsFor(results: readonly ESLint.LintResult[], root: string): string {
  const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const lines = results.flatMap(({ filePath, messages }) =>
    messages.map(({ severity, line, endLine, column, endColumn, ruleId, message }) => {
      const file = pathFrom(root, filePath);
      const properties = Object.entries({ file, line, endLine, col: column, endColumn, title: ruleId })
        .filter(([, value]) => value !== undefined && value !== null)
        .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
      return `::${severity === 2 ? 'error' : 'warning'} ${properties.join(',')}::${escape(message, /[%\r\n]/g)}`;
    }),
  );
  return lines.join('\n');
}

/** The closing count, by rule. */
export function summaryOf(files: readonly Checked[]): string {
  const results = resultsOf(files);
  const byRule = new Map<string, Linter.LintMessage[]>();
  for (const { messages } of results) for (const each of messages) append(byRule, each.ruleId ?? 'parsing error', each);
  const total = (field: 'errorCount' | 'warningCount'): number => results.reduce((sum, each) => sum + each[field], 0);
  const fixed = results.filter(({ output }) => output !== undefined).length;
  const rows = [...byRule].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || a.localeCompare(b));
  return [
    `Checked ${countOf(results.length, 'test file')}${fixed > 0 ? ` and fixed ${fixed}` : ''}: ` +
      `${countOf(total('errorCount'), 'error')}, ${countOf(total('warningCount'), 'warning')}.`,
    ...rows.map(([rule, { length }]) => `${String(length).padStart(6)}  ${rule}`),
  ].join('\n');
}
