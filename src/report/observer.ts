import type { Rule } from 'eslint';
import type { Focus } from '../program/focus';
import type { RunStatistics } from '../program/run-statistics';

/** What a finding puts into its message. */
export type FindingData = Readonly<Record<string, string | number | undefined>>;

/** What a host's message does not tell of a finding. */
export interface Observed {
  readonly line: number;
  /** From 0. */
  readonly column: number;
  readonly messageId: string;
  readonly data: FindingData;
  /** 0 if the rule's own options found it. Otherwise, counting from 1, the wider options that did. */
  readonly round: number;
}

/** What a command gives the rules while it lints one file. */
export interface Observer {
  /** Options to lay over the rule's own, for a further round each. They share the file's analysis. */
  widerOptions(rule: string): readonly object[];
  note(rule: string, findings: readonly Observed[]): void;
  readonly statistics?: RunStatistics;
  readonly focus?: Focus;
}

export interface ObserverServices {
  readonly safeDoublesObserver?: Observer;
}

/** The command's parser hands it over, since the project's config may load another copy of the plugin than the command's. */
export function observerOf({ sourceCode }: Rule.RuleContext): Observer | undefined {
  return (sourceCode.parserServices as ObserverServices | undefined)?.safeDoublesObserver;
}

/** The names that tell a finding from others at its place. Evidence, advice and the original's name may change; these stay. */
export function subjectOf({ names, name, label, path }: FindingData): string[] {
  // The folders of a path change when its file or the test moves.
  const text = String(names ?? name ?? label ?? path?.toString().replace(/^.*\//, '') ?? '');
  return text.match(/(?<=(?:^| )`)[^`]+/g) ?? [text];
}
