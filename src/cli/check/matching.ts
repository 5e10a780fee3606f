import { isSuiteName } from '../../program/test-paths';
import { append } from '../../syntax/file-index';
import { placesIn, gistOf, type Anchor, type Finding } from './finding';

/** What the matching must know of the change. */
export interface Movements {
  /** Whether code can have come into, or left, a file. */
  isChanged(fileName: string): boolean;
  /** Whether the diff shows that the one name, of a declaration or a file, became the other. */
  isRenaming(old: string, now: string): boolean;
}

type Key = (finding: Finding, anchor: Anchor) => readonly unknown[];

/** From the surest sign that two findings are in one place to the weakest. */
const IN_ONE_FILE: readonly Key[] = [
  ({ fileName }, { titles, passage, code }) => [fileName, titles, passage, code],
  ({ fileName }, { titles, line }) => [fileName, titles, line],
  ({ fileName }, { line }) => [fileName, line],
  ({ fileName }, { titles }) => [fileName, titles],
  ({ fileName, message }) => [fileName, gistOf(message.message)],
  ({ fileName }, { code }) => [fileName, code],
];
const ACROSS_FILES: readonly Key[] = [
  (_, { titles, line }) => [titles, line],
  (_, { line }) => [line],
  (_, { titles, code }) => [titles.at(-1), code],
  ({ message }) => [gistOf(message.message)],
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
        now.subject.every((name) => old.subject.some((each) => isSameName(each, name))) &&
        (now.data.lacking === undefined || isSameName(String(old.data.lacking ?? ''), String(now.data.lacking)));
      const old = pool.get(keyOf(now))?.find(isIt);
      if (old && unused.delete(old)) matches.set(now, old);
    }
  };
  const isEqual = (old: string, now: string): boolean => old === now;
  const isRenamed = (old: string, now: string): boolean => {
    if (old === now || movements.isRenaming(old, now)) return true;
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
  joinEchoes(after, matches, movements);
  return matches;
}

/** A mistake that has moved into a helper is reported there and at each link to it, and is old in all those places. */
function joinEchoes(after: readonly Finding[], matches: Map<Finding, Finding>, movements: Movements): void {
  const moved = after.filter(
    (each) => movements.isChanged(each.fileName) && matches.get(each)?.fileName !== each.fileName,
  );
  for (const source of moved.filter(({ fileName }) => !isSuiteName(fileName))) {
    const isEcho = ({ message, subject }: Finding): boolean =>
      message.ruleId === source.message.ruleId &&
      source.subject.every((name) => subject.includes(name)) &&
      placesIn(message.message).some(
        ({ file, line }) => line === source.message.line && source.fileName.endsWith(file.replace(/^(?:\.\.\/)+/, '')),
      );
    const group = [source, ...after.filter(isEcho)];
    const old = group.map((each) => matches.get(each)).find(Boolean);
    for (const each of group) if (old && !matches.has(each)) matches.set(each, old);
  }
}
