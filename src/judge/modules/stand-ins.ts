import ts from '#typescript';
import { Model } from '../../link/model';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { modulesDoubledBy } from '../../program/module-doubles';
import { isSuiteName } from '../../program/test-paths';
import { usesAround } from '../../uses';
import type { Need } from '../../interpreter/ledger';
import { verdict, type Verdict } from '../verdict';

/** The exports that the linted file lacks, where a runner's alias puts it in place of a module. */
export function needsOfStandIn({ project, file }: Model): Verdict<Need & { place: ts.Node }>[] {
  if (!modulesDoubledBy(project, file).some(({ by }) => by === 'alias')) return [];
  const place = file.statements.find((each) => !ts.isImportDeclaration(each)) ?? file;
  return project
    .files('test')
    .filter((test) => isSuiteName(test.fileName) && filesLoadedFrom(project, [test], () => true).has(file))
    .flatMap((test) => usesAround(new Model(project, test), test).needs)
    .filter(({ mock, sure }) => sure && mock === file)
    .map((need) => verdict(place, `The stand-in has no \`${need.name}\`.`, {}, () => ({ ...need, place })));
}
