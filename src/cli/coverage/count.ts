import { ESLint, type Rule } from 'eslint';
import { census, type Reason } from '../../judge/design/census';
import { SetupError } from '../../program/setup-error';
import { modelFor } from '../../report/file-model';
import { PLUGIN_NAME } from '../../report/settings';
import { lineOf } from '../../syntax/expressions';

export interface FileCoverage {
  file: string;
  found: number;
  unlinked: { line: number; reason: Reason }[];
  /** Why the file could not be checked at all. */
  problem?: string;
}

const COUNTING_RULE = 'safe-doubles-coverage/count';

async function usesPlugin(eslint: ESLint, file: string): Promise<boolean> {
  const config = (await eslint.calculateConfigForFile(file)) as { rules?: Record<string, [number]> } | undefined;
  return Object.entries(config?.rules ?? {}).some(
    ([name, [severity]]) => name.startsWith(`${PLUGIN_NAME}/`) && severity > 0,
  );
}

/** No rule runs while the files are listed, so the fault is in the config or the paths. */
function refuse(error: unknown): never {
  throw new SetupError(error instanceof Error ? error.message : String(error), { cause: error });
}

function countIn(context: Rule.RuleContext): FileCoverage {
  const file = context.filename;
  try {
    const model = modelFor(context);
    const doubles = model ? census(model) : [];
    const unlinked = doubles.flatMap(({ node, unlinked: reason }) => (reason ? [{ line: lineOf(node), reason }] : []));
    return { file, found: doubles.length, unlinked: unlinked.sort((a, b) => a.line - b.line) };
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return { file, found: 0, unlinked: [], problem: error.message };
  }
}

/** Counts the doubles in each file for which the project's own ESLint config turns on a rule of this plugin. */
export async function countDoubles(patterns: string[], configFile?: string): Promise<FileCoverage[]> {
  const base = configFile === undefined ? {} : { overrideConfigFile: configFile };
  const lister = new ESLint({ ...base, ruleFilter: () => false, allowInlineConfig: false });
  const counted: FileCoverage[] = [];
  const files: string[] = [];
  for (const { filePath, messages } of await lister.lintFiles(patterns).catch(refuse)) {
    if (!(await usesPlugin(lister, filePath))) continue;
    const problem = messages.find(({ fatal }) => fatal)?.message;
    if (problem === undefined) files.push(filePath);
    else counted.push({ file: filePath, found: 0, unlinked: [], problem });
  }

  const count: Rule.RuleModule = { create: (context) => ({ Program: () => void counted.push(countIn(context)) }) };
  const counter = new ESLint({
    ...base,
    overrideConfig: { plugins: { 'safe-doubles-coverage': { rules: { count } } }, rules: { [COUNTING_RULE]: 'warn' } },
    ruleFilter: ({ ruleId }) => ruleId === COUNTING_RULE,
    allowInlineConfig: false,
  });
  if (files.length > 0) await counter.lintFiles(files);
  return counted.sort((a, b) => a.file.localeCompare(b.file));
}
