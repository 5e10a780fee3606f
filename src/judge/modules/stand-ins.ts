import type ts from 'typescript';
import { Model } from '../../link/model';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { modulesDoubledBy } from '../../program/module-doubles';
import { isSuiteName } from '../../program/test-paths';
import { replayCheaply } from '../../uses';
import type { Need } from '../../uses/ledger';

/** Tests that are replayed to learn what a stand-in lacks. */
const MOST_TESTS = 5;

/** The exports that the linted file lacks, where a runner's alias puts it in place of a module. */
export function needsOfStandIn({ project, file }: Model): Need[] {
  if (!modulesDoubledBy(project, file).some(({ by }) => by === 'alias')) return [];
  const users: ts.SourceFile[] = [];
  for (const test of project.files('test')) {
    if (
      users.length < MOST_TESTS &&
      isSuiteName(test.fileName) &&
      filesLoadedFrom(project, [test], () => true).has(file)
    )
      users.push(test);
  }
  return users
    .flatMap((test) => replayCheaply(new Model(project, test)).needs)
    .filter(({ mock, sure }) => sure && mock === file);
}
