import { parseArgs } from 'node:util';
import { SetupError } from '../../program/setup-error';

export interface Comparison {
  /** A ref given as the next word may turn out to be the first path, as hooks append those. */
  readonly ref?: string;
  readonly mayBePath: boolean;
  /** With `--changed`, the affected tests' old findings are reported too. */
  readonly keepsOld: boolean;
  readonly isStaged: boolean;
}

export interface CheckArguments {
  readonly paths: readonly string[];
  /** Present with `--new` or `--changed`. */
  readonly comparison?: Comparison;
  readonly config?: string;
  /** Undefined if none is named. */
  readonly format?: string;
  readonly fix: boolean;
  readonly quiet: boolean;
  readonly stats: boolean;
}

export function readArguments(args: readonly string[]): CheckArguments {
  // Node's parser has no option whose value is optional.
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const isBare = (word: string, index: number): boolean =>
    index < end && ['--changed', '--new'].includes(word) && (args[index + 1] ?? '-').startsWith('-');
  const flag = { type: 'boolean', default: false } as const;
  const { values, positionals, tokens } = parseArgs({
    args: args.map((word, index) => (isBare(word, index) ? `${word}=` : word)),
    allowPositionals: true,
    tokens: true,
    options: {
      changed: { type: 'string' },
      new: { type: 'string' },
      config: { type: 'string', short: 'c' },
      format: { type: 'string', short: 'f' },
      staged: flag,
      fix: flag,
      quiet: flag,
      stats: flag,
    },
  });
  const { changed, new: caused, staged: isStaged, ...rest } = values;
  const ref = changed ?? caused;
  if (changed !== undefined && caused !== undefined)
    throw new SetupError(
      'Give --new or --changed, not both. --changed reports all that --new does, and old findings too.',
    );
  if (isStaged && ref === undefined)
    throw new SetupError('--staged needs --new or --changed, as in `safe-doubles check --new --staged`.');
  if (isStaged && rest.fix)
    throw new SetupError('--fix changes the work tree, but --staged judges the index. Leave one of them out.');
  const mayBePath = tokens.some(
    (token) => token.kind === 'option' && ['changed', 'new'].includes(token.name) && !token.inlineValue,
  );
  const comparison =
    ref === undefined ? undefined : { ref: ref || undefined, mayBePath, keepsOld: changed !== undefined, isStaged };
  return { ...rest, paths: positionals, comparison };
}
