import type ts from 'typescript';
import { modelsReaching } from '../../../judge/elsewhere';
import type { Model } from '../../../link/model';
import { isSuiteName } from '../../../program/test-paths';
import { occurrences } from '../../../syntax/file-index';
import type { Bench } from '../bench';

/**
 * The models of the files that spell a name, and then of those that use a helper's such word, since what a helper's
 * object stands for may show only there.
 */
export function* modelsNaming(bench: Bench, name: string, isSettled?: (word: ts.Node) => boolean): Generator<Model> {
  const files = bench.files.filter((file) => occurrences(file, name).length > 0);
  const seen = new Set(files);
  for (const file of files) yield bench.modelOf(file);
  for (const helper of files.filter(({ fileName }) => !isSuiteName(fileName))) {
    for (const word of occurrences(helper, name).filter((each) => !isSettled?.(each)))
      for (const user of modelsReaching(bench.modelOf(helper), word))
        if (!seen.has(user.file) && seen.add(user.file)) yield user;
  }
}
