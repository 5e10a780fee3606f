import { wordPattern } from './syntax.mjs';

/** The mend moves lines, so places are no part of what a finding says. */
const saying = ({ mode, file, rule, message }) => `${mode} ${file} ${rule} ${message.replace(/:\d+/g, '')}`;

function unmatched(findings, others, keyOf) {
  const left = [...others];
  const alone = findings.filter((finding) => {
    const at = left.findIndex((other) => keyOf(other) === keyOf(finding));
    if (at >= 0) left.splice(at, 1);
    return at < 0;
  });
  return [alone, left];
}

/** The findings that another lint does not repeat. Those on the same code are paired first. */
export function notAmong(findings, others) {
  const [left, othersLeft] = unmatched(findings, others, (finding) => `${saying(finding)} ${finding.code}`);
  return unmatched(left, othersLeft, saying)[0];
}

/** A mend may end other findings too. One is about the stale double if it, or its line, has one of the judge's names. */
export const isAbout = ({ message, code }, names) => names.some((name) => wordPattern(name).test(`${message} ${code}`));
