import { styleText } from 'node:util';
import { countOf } from '../../../compare/arity';
import { append } from '../../../syntax/file-index';
import type { Outcome } from '../checking';
import { gistOf, type Finding } from '../finding';
import { pathFrom } from './fingerprints';
import { headlineOf } from './headlines';

/** A test's own text, such as a path in a string, must not be able to steer the terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (each) =>
    JSON.stringify(each)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );

function countIn(findings: readonly Finding[], noun: string): string {
  return `${countOf(findings.length, noun)} in ${countOf(new Set(findings.map(({ fileName }) => fileName)).size, 'file')}`;
}

/** For a person at a terminal: each cause once with its places, the widest first, and then a count of the warnings. */
export function groupedByCause({ files, diff }: Outcome, cwd: string, hasColours: boolean): string {
  const style = (name: 'red' | 'yellow' | 'dim' | 'bold', text: string): string =>
    hasColours ? styleText(name, text) : text;
  const all = files.flatMap(({ shown }) => shown);
  const groups = new Map<string, { finding: Finding; headline: string }[]>();
  for (const finding of all.filter(({ message }) => message.severity === 2)) {
    const headline = headlineOf(finding, diff, cwd);
    const isFate = !/[.?]$/.test(headline) && finding.message.ruleId;
    // A missing member's original has no name in the message, so there the place of the use tells two causes apart.
    const cause = finding.message.ruleId?.includes('/no-missing-') ? headline.replace(/:\d+.*/, '') : gistOf(headline);
    append(groups, isFate ? headline : `${finding.message.ruleId} ${cause}`, { finding, headline });
  }
  const blocks = [...groups.values()]
    .sort((a, b) => b.length - a.length)
    .map((group) => {
      const findings = group.map(({ finding }) => finding);
      const headline = group[0]?.headline ?? '';
      const rules = [...new Set(findings.map(({ message }) => message.ruleId ?? 'parsing error'))];
      const count = countIn(findings, findings[0]?.message.ruleId ? 'double' : 'error');
      const title = printable(/[.?]$/.test(headline) ? `${headline} (${count})` : `${headline}: ${count}`);
      const places = group.map(({ finding: { fileName, message }, headline: own }) => {
        const place = `${pathFrom(cwd, fileName)}:${message.line || 1}:${message.column || 1}`;
        return `  ${printable(place)}${own === headline ? '' : `  ${style('dim', printable(own))}`}`;
      });
      return [`${style('red', 'error')} ${style('bold', title)}  ${style('dim', rules.join(', '))}`, ...places].join(
        '\n',
      );
    });
  const warnings = all.filter(({ message }) => message.severity === 1);
  if (warnings.length > 0)
    blocks.push(`${style('yellow', countIn(warnings, 'warning'))}. \`--format stylish\` lists them.`);
  return blocks.map((block) => `${block}\n`).join('\n');
}
