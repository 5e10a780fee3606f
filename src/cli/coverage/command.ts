import path from 'node:path';
import { parseArgs } from 'node:util';
import { REASONS } from '../../judge/design/census';
import { countOf } from '../../compare/arity';
import { SetupError } from '../../program/setup-error';
import { countDoubles, type FileCoverage } from './count';

function summarise(files: readonly FileCoverage[], list: boolean): { text: string; percent: number } {
  const found = files.reduce((sum, file) => sum + file.found, 0);
  const unlinked = files.flatMap(({ file, unlinked: each }) => each.map((double) => ({ file, ...double })));
  const linked = found - unlinked.length;
  const percent = found === 0 ? 0 : (100 * linked) / found;
  const lines = [
    ...(list ? unlinked : []).map(
      ({ file, line, reason }) => `${path.relative('.', file)}:${line}: ${REASONS[reason]}`,
    ),
    ...files.flatMap(({ file, problem }) => (problem ? [`${path.relative('.', file)}: not checked: ${problem}`] : [])),
    `Found ${countOf(found, 'double')} in ${countOf(files.length, 'file')}; ${linked} linked to an original (${percent.toFixed(1)}%).`,
    ...Object.entries(REASONS).flatMap(([reason, wording]) => {
      const { length } = unlinked.filter((double) => double.reason === reason);
      return length > 0 ? [`  ${length} not linked: ${wording}`] : [];
    }),
  ];
  return { text: lines.join('\n'), percent };
}

export async function coverage(args: string[]): Promise<number> {
  const flag = { type: 'boolean' } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { list: flag, json: flag, min: { type: 'string' }, config: { type: 'string' } },
  });
  const least = Number(values.min ?? 0);
  if (!(least >= 0 && least <= 100)) throw new SetupError('--min takes a percentage from 0 to 100.');
  const files = await countDoubles(positionals.length > 0 ? positionals : ['.'], values.config);
  if (files.length === 0) {
    throw new SetupError(
      'No safe-doubles rule applies to any of those files. Name tests such as a.test.ts. Add a preset to an ESLint config, with `files`, for other names.',
    );
  }
  const { text, percent } = summarise(files, values.list ?? false);
  console.log(values.json ? JSON.stringify({ version: 1, files }, undefined, 2) : text);
  return percent < least || files.some(({ problem }) => problem) ? 1 : 0;
}
