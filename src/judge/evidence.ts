import type ts from 'typescript';
import type { Model } from '../link/model';
import { dependenciesOf } from '../program/imports/module-graph';
import type { Ledger, Use } from '../interpreter/ledger';
import { usesAround } from '../uses';
import { modelsReaching } from './elsewhere';

/** What production code does with some values. */
export interface Evidence {
  uses: Use[];
  /** There can be no other uses. */
  complete: boolean;
}

/** Test files that are interpreted to learn what becomes of a value in a helper. With more, the evidence is incomplete. */
const MOST_USERS = 6;

/** For the values that these nodes make, in this file's tests and in those that it helps. */
export function evidenceOn(model: Model, origins: readonly ts.Node[]): Evidence {
  const evidence: Evidence = { uses: [], complete: true };
  for (const origin of new Set(origins)) {
    let left = MOST_USERS;
    for (const user of usersOf(model, origin)) {
      const ledger = left-- >= 0 ? usesAround(user, origin) : undefined;
      evidence.complete &&= ledger?.complete ?? false;
      if (!ledger) break;
      evidence.uses.push(...ledger.usesOf(origin));
    }
  }
  return evidence;
}

export function* usersOf(model: Model, origin: ts.Node): Generator<Model> {
  yield model;
  if (model.owns(origin)) yield* modelsReaching(model, origin);
}

/** A sure use says more than a possible one. */
export function surest(uses: readonly Use[]): Use | undefined {
  return uses.find(({ sure }) => sure) ?? uses[0];
}

/** The production files that a test file imports, or that the tests around a node run. */
export function filesUnderTest(model: Model, around: ts.Node): ts.SourceFile[] {
  return [...filesNear(model, usesAround(model, around))];
}

/** The same for the tests of one ledger. */
export function filesNear({ project, file }: Model, { files }: Ledger): Set<ts.SourceFile> {
  const imported = dependenciesOf(project, file).flatMap(({ module }) => module.source ?? []);
  return new Set([...imported, ...files].filter((each) => project.sideOf(each) === 'production'));
}
