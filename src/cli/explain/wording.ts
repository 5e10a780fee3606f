import type { ESLint, Linter } from 'eslint';
import type { Silence } from '../../judge/explanation';
import { append } from '../../syntax/file-index';
import { describeLimit } from '../limits';
import type { Answer, ConfiguredDouble, ConfiguredVerdict } from './inquiry';

type Original = ConfiguredDouble['originals'][number];
type Use = ConfiguredDouble['uses'][number];

const MOST_USES = 12;
const LABEL_WIDTH = 10;

const LINKS: Record<Original['via'], string> = {
  cast: 'a cast',
  declaration: 'a declared type',
  argument: 'an argument',
  provider: 'a provider',
  module: 'a module mock',
  stub: 'a stub',
  heritage: '`extends` or `implements`',
  self: 'its own class',
};

const PARTS: Record<Exclude<Original['context'], 'module'>, (label: string) => string> = {
  handed: () => '',
  export: (label) => `, for the export ${label}`,
  member: (label) => `, for the member ${label}`,
  result: (label) => `, for ${label} in a stubbed result`,
  expected: (label) => `, for ${label} in an expected argument`,
};

const ACTIONS: Record<Use['kind'], (detail: string) => string> = {
  reads: (detail) => `reads ${detail || 'a member'}`,
  calls: () => 'calls it',
  iterates: () => 'iterates over it',
  computes: () => 'computes with it',
  compares: (detail) => `compares it${detail && ` with ${detail}`}`,
  tests: () => 'asks whether it is truthy',
  holds: () => 'stores it or passes it on',
  guards: () => 'checks what it is',
  escapes: () => 'hands it to code that is out of sight',
};

function describeOriginal({ name, label, context, isKnown }: Original): string {
  if (context === 'module') return isKnown ? 'the real module' : 'a module whose exports are unknown';
  return (isKnown ? `\`${name}\`` : 'an unknown type') + PARTS[context](`\`${label}\``);
}

function describeOriginals(originals: readonly Original[]): string[] {
  const links = new Map<string, string[]>();
  for (const each of originals) append(links, describeOriginal(each), `${LINKS[each.via]} at ${each.linkedAt}`);
  const lines = [...links].map(([original, ways]) => `${original}, linked by ${[...new Set(ways)].join(' and ')}`);
  return lines.length > 0 ? lines : ['None was found.'];
}

function describeUse({ kind, detail, sure, guarded, fails, at }: Use): string {
  const action = ACTIONS[kind](detail === undefined ? '' : `\`${detail}\``);
  return `${at} ${sure ? 'surely' : 'possibly'} ${action}${guarded ? ', guarded' : ''}${fails ? ', and the double does not support that' : ''}`;
}

function describeUses({ uses, complete, limits }: ConfiguredDouble): string[] {
  const weightOf = ({ fails, sure }: Use): number => 2 * Number(fails) + Number(sure);
  const lines = [...new Set([...uses].sort((a, b) => weightOf(b) - weightOf(a)).map(describeUse))];
  if (lines.length > MOST_USES) lines.splice(MOST_USES, Infinity, `and ${lines.length - MOST_USES} more`);
  if (complete)
    return [...lines, `There are ${lines.length > 0 ? 'no others' : 'none'}: all that the tests run was followed.`];
  const reached = limits.length > 0 ? `, since ${limits.map(describeLimit).join('; ')}` : '';
  return [
    ...lines,
    `${lines.length > 0 ? 'There may be others' : 'None was seen'}: not all that the tests run was followed${reached}.`,
  ];
}

function describeSilence({ reason, text, liftedBy }: Silence): string {
  const option = liftedBy === 'used' ? "when: 'used'" : `${liftedBy}: true`;
  return `Silent (${reason}): ${text}${liftedBy ? ` The option \`${option}\` lifts this.` : ''}`;
}

const levelOf = (severity: Linter.Severity): string => (severity === 2 ? 'error' : 'warning');

function describeVerdict({ rule, claim, silences, severity }: ConfiguredVerdict): string[] {
  const isOff = severity === 0 ? ['Silent: the config has this rule off.'] : [];
  const outcome = [...silences.map(describeSilence), ...isOff];
  if (outcome.length === 0) outcome.push(`Nothing excuses it, so it is ${severity === 2 ? 'an error' : 'a warning'}.`);
  return [`${rule}: ${claim}`, ...outcome.map((line) => `  ${line}`)];
}

function describeDouble(double: ConfiguredDouble): string {
  const { text, at, originals, uses, verdicts, silence } = double;
  // A verdict may be about an assertion or an argument, which is no double and has neither.
  const isDouble = originals.length > 0 || uses.length > 0 || verdicts.length === 0;
  const sections = {
    Original: isDouble ? describeOriginals(originals) : [],
    Uses: isDouble ? describeUses(double) : [],
    Verdict: silence ? [describeSilence(silence)] : verdicts.flatMap(describeVerdict),
  };
  const rows = Object.entries(sections).flatMap(([label, lines]) =>
    lines.map((line, index) => `  ${(index === 0 ? label : '').padEnd(LABEL_WIDTH)}${line}`),
  );
  return [`${at}  ${text}`, ...rows].join('\n');
}

/** What the lint itself gave, which also covers the advice on design, and suppressions. */
function describeReports(line: number, { messages, suppressedMessages }: ESLint.LintResult): string {
  const rowsFor = (list: readonly Linter.LintMessage[], label?: string): string[] =>
    list
      .filter((each) => each.line === line)
      .map(({ severity, message, ruleId }) => `  ${label ?? levelOf(severity)}: ${message} (${ruleId})`);
  const rows = [...rowsFor(messages), ...rowsFor(suppressedMessages, 'suppressed')];
  return rows.length > 0 ? ['On this line, `check` has:', ...rows].join('\n') : '`check` reports nothing on this line.';
}

export function describeLine(
  name: string,
  line: number,
  { doubles, nearby }: Answer,
  result: ESLint.LintResult,
): string {
  const advice = nearby.length > 0 ? ` Try ${nearby.map((each) => `${name}:${each}`).join(' or ')}.` : '';
  const none = `${name}:${line} has no double, nor a member of one.${advice}`;
  return [...(doubles.length > 0 ? doubles.map(describeDouble) : [none]), describeReports(line, result)].join('\n\n');
}
