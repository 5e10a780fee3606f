import { parseArgs } from 'node:util';

export interface CheckArguments {
  readonly paths: readonly string[];
  /** Present with `--changed`. A ref given as the next word may turn out to be the first path, as hooks append those. */
  readonly changed?: { readonly ref?: string; readonly mayBePath: boolean };
  readonly config?: string;
  readonly format: string;
  readonly fix: boolean;
  readonly stats: boolean;
}

export function readArguments(args: readonly string[]): CheckArguments {
  // Node's parser has no option whose value is optional.
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const isBare = (index: number): boolean =>
    index < end && args[index] === '--changed' && (args[index + 1] ?? '-').startsWith('-');
  const { values, positionals, tokens } = parseArgs({
    args: args.map((word, index) => (isBare(index) ? '--changed=' : word)),
    allowPositionals: true,
    tokens: true,
    options: {
      changed: { type: 'string' },
      config: { type: 'string', short: 'c' },
      format: { type: 'string', short: 'f', default: 'stylish' },
      fix: { type: 'boolean', default: false },
      stats: { type: 'boolean', default: false },
    },
  });
  const mayBePath = tokens.some((token) => token.kind === 'option' && token.name === 'changed' && !token.inlineValue);
  const changed = values.changed === undefined ? undefined : { ref: values.changed || undefined, mayBePath };
  return { ...values, paths: positionals, changed };
}
