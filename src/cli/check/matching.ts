import { append } from '../../syntax/file-index';
import { withoutPlaces, type Anchor, type Finding } from './finding';

/** What the matching must know of the change. */
export interface Movements {
  /** Whether code can have come into, or left, a file. */
  isChanged(fileName: string): boolean;
  /** Whether the change took the one name out of the code, and brought the other in. */
  isRenaming(old: string, now: string): boolean;
}

type Key = (finding: Finding, anchor: Anchor) => readonly unknown[];

/** From the surest sign that two findings are in one place to the weakest. */
const IN_ONE_FILE: readonly Key[] = [
  ({ fileName }, { titles, passage, code }) => [fileName, titles, passage, code],
  ({ fileName }, { titles, line }) => [fileName, titles, line],
  ({ fileName }, { line }) => [fileName, line],
  ({ fileName }, { titles }) => [fileName, titles],
  ({ fileName, message }) => [fileName, withoutPlaces(message.message)],
  ({ fileName }, { code }) => [fileName, code],
];
const ACROSS_FILES: readonly Key[] = [
  (_, { titles, line }) => [titles, line],
  (_, { line }) => [line],
  (_, { titles, code }) => [titles.at(-1), code],
  ({ message }) => [withoutPlaces(message.message)],
];

/** A finding that only a diff brings in, or that was only a warning, does not excuse one that now fails a plain `check`. */
function isAsGrave(old: Finding, now: Finding): boolean {
  if (now.standing === 'warning-if-caused') return true;
  if (now.standing === 'error-if-caused') return old.standing !== 'warning-if-caused';
  return old.standing === 'configured' && old.message.severity >= now.message.severity;
}

const wordsOf = (name: string): string[] => name.split(/([\p{ID_Continue}$]+)/u);

/** Pairs each finding with the one that it was before a change, if any. Each old one accounts for one. */
export function matchFindings(
  before: readonly Finding[],
  after: readonly Finding[],
  movements: Movements,
): Map<Finding, Finding> {
  const matches = new Map<Finding, Finding>();
  const unused = new Set(before);
  const pair = (
    key: Key,
    isSameName: (old: string, now: string) => boolean,
    isEligible: (fileName: string) => boolean = () => true,
  ): void => {
    const keyOf = (finding: Finding): string =>
      JSON.stringify([finding.message.ruleId, key(finding, finding.anchor())]);
    const pool = new Map<string, Finding[]>();
    for (const old of unused) if (isEligible(old.fileName)) append(pool, keyOf(old), old);
    for (const now of pool.size > 0 ? after : []) {
      if (matches.has(now) || !isEligible(now.fileName)) continue;
      const isIt = (old: Finding): boolean =>
        unused.has(old) &&
        isAsGrave(old, now) &&
        now.subject.every((name) => old.subject.some((each) => isSameName(each, name)));
      const old = pool.get(keyOf(now))?.find(isIt);
      if (old && unused.delete(old)) matches.set(now, old);
    }
  };
  const isEqual = (old: string, now: string): boolean => old === now;
  const isRenamed = (old: string, now: string): boolean => {
    const [olds, nows] = [wordsOf(old), wordsOf(now)];
    return (
      olds.length === nows.length &&
      olds.every((word, index) => word === nows[index] || movements.isRenaming(word, nows[index] ?? ''))
    );
  };
  for (const key of IN_ONE_FILE) pair(key, isEqual);
  for (const key of ACROSS_FILES) pair(key, isEqual, (name) => movements.isChanged(name));
  // The same mistake, about something that the change has renamed.
  pair(({ fileName }, { titles }) => [fileName, titles], isRenamed);
  return matches;
}
