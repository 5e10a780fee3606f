import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Linter } from 'eslint';
import type { Checked } from '../checking';

/** A finding as a CI service wants it. */
export interface Entry {
  /** From the root of the repository, with forward slashes. */
  readonly file: string;
  readonly rule: string;
  readonly message: Linter.LintMessage;
  readonly fingerprint: string;
}

export function pathFrom(root: string, fileName: string): string {
  return path.relative(root, fileName).replaceAll(path.sep, '/');
}

/** A fingerprint holds no line, wording or evidence. Twins are counted among all of a file's findings, shown or not. */
export function entriesOf(files: readonly Checked[], root: string): Entry[] {
  return files.flatMap(({ result, findings, shown }) => {
    const file = pathFrom(root, result.filePath);
    const twins = new Map<string, number>();
    return (shown.length > 0 ? findings : []).flatMap((finding) => {
      const { message, subject, anchor, standing } = finding;
      const rule = message.ruleId ?? 'parsing-error';
      const identity = JSON.stringify([file, rule, subject, anchor().titles.at(-1), standing === 'configured']);
      const rank = twins.get(identity) ?? 0;
      twins.set(identity, rank + 1);
      const fingerprint = createHash('sha256').update(`${identity}${rank}`).digest('hex').slice(0, 32);
      return shown.includes(finding) ? { file, rule, message, fingerprint } : [];
    });
  });
}
