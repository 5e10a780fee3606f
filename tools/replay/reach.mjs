import path from 'node:path';
import { groupBy } from '../tables.mjs';

const QUOTED_PATH = /(?<=['"])[^\s'"]*(?:\/[^\s'"]*|\.[cm]?[jt]sx?)(?=['"])/g;

const moduleOf = (file) => file.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '').replace(/\/(?:index)?$/, '');

/**
 * Those of `targets` that the `roots` name, directly or through other targets. With `loosely`, a path that is not
 * relative leads to every target of its last name, since an alias may be known to the test runner alone.
 */
export function reachedFrom(roots, targets, textOf, { loosely }) {
  const byModule = groupBy(targets, moduleOf);
  const byName = groupBy(targets, (file) => path.basename(moduleOf(file)));
  const reached = new Set(roots);
  for (const file of reached) {
    for (const written of textOf(file).match(QUOTED_PATH) ?? []) {
      const named = written.startsWith('.')
        ? byModule.get(moduleOf(path.join(path.dirname(file), written)))
        : loosely && byName.get(path.basename(moduleOf(written)));
      for (const target of named || []) reached.add(target);
    }
  }
  return new Set(targets.filter((file) => reached.has(file)));
}
