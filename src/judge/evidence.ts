import type ts from 'typescript';
import type { Model } from '../link/model';
import type { Use } from '../uses/ledger';
import { usesAround } from '../uses';
import { modelsReaching } from './elsewhere';

/**
 * What the code under test makes of a disagreement between a double and its original. With a `use`, it depends on the
 * thing. `unread` means that it makes no use of it. A disagreement that it copes with has no evidence at all.
 */
export type Evidence = { is: 'depended-on'; use: Use } | { is: 'certain' } | { is: 'unread' };

export function isReported(evidence: Evidence | undefined, { unread }: { unread: boolean }): boolean {
  return evidence !== undefined && (unread || evidence.is !== 'unread');
}

/** Test files that are replayed to learn what becomes of a value in a helper. */
const MOST_USERS = 6;

/** What production code does with the values that these nodes make, in this file's tests or in those that it helps. */
export function usesOf(model: Model, origins: readonly ts.Node[]): Use[] {
  return origins.flatMap((origin) => {
    const models = [model];
    for (const other of model.owns(origin) ? modelsReaching(model, origin) : [])
      if (models.push(other) > MOST_USERS) break;
    return models.flatMap((each) => usesAround(each, origin).usesOf(origin));
  });
}

/** A sure use says more than a possible one. */
export function surest(uses: readonly Use[]): Use | undefined {
  return uses.find(({ sure }) => sure) ?? uses[0];
}
