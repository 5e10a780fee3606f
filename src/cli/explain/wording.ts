import type { ESLint, Linter } from 'eslint';
import type { Silence } from '../../judge/explanation';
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

const PARTS: Record<Original['context'], string | undefined> = {
  handed: undefined,
  module: 'the module',
  export: 'the export',
  member: 'the member',
  result: 'a result, or a part of one, at',
  expected: 'an expected argument, or a part of one, at',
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

function describeOriginal({ name, label, via, context, linkedAt, isKnown }: Original): string {
  const link = `linked by ${LINKS[via]} at ${linkedAt}`;
  if (context === 'module') return `the module \`${label}\`${isKnown ? '' : ', whose exports are unknown'}, ${link}`;
  const part = PARTS[context] ? `, as ${PARTS[context]} \`${label}\`` : '';
  return `${isKnown ? `\`${name}\`` : 'a type that is unknown'}${part}, ${link}`;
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
  const reached = limits.length > 0 ? ` (limits reached: ${limits.join(', ')})` : '';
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
  const { text, at, originals, verdicts, silence } = double;
  const sections = {
    Original: originals.length > 0 ? [...new Set(originals.map(describeOriginal))] : ['None was found.'],
    Uses: describeUses(double),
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
