import type ts from 'typescript';
import type { Model } from '../link/model';
import { moduleCallsIn } from '../program/imports/module-calls';
import { filesLoadedFrom } from '../program/imports/module-graph';
import { identifyModule } from '../program/module-identity';
import type { Use } from '../uses/ledger';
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

/** The project's files whose code a test file can run, by its imports. This bounds what an incomplete result leaves out. */
export function filesInReach({ project, file, moduleMocks }: Model): ReadonlySet<ts.SourceFile> {
  const replaced = moduleMocks.filter(({ hoisted, exports }) => hoisted && exports?.complete);
  const keys = new Set(replaced.map(({ path }) => identifyModule(project, path, file).key));
  const loadedLater = moduleCallsIn(file).flatMap(({ does, specifier }) =>
    does === 'loads' ? (identifyModule(project, specifier.text, file).source ?? []) : [],
  );
  return filesLoadedFrom(project, [file, ...loadedLater], ({ module }) => !keys.has(module.key));
}
