import type { Lapse } from '../../interpreter/lapses';
import { Model } from '../../link/model';
import { hasDoubles } from './reliances';
import { testResults } from '../../uses';
import { verdict, type Verdict } from '../verdict';

export type LeftoverResult = Extract<Lapse, { is: 'left-over' }>;

/** The results for one call that outlast their test, and that a later one takes. */
export function leftoverResults(model: Model): Verdict<LeftoverResult>[] {
  const lapses = (hasDoubles(model) ? testResults(model) : []).flatMap(({ ledger }) => ledger.lapses);
  const byPlace = new Map(
    lapses.toReversed().flatMap((each) => (each.is === 'left-over' ? [[each.told, each] as const] : [])),
  );
  return [...byPlace].map(([told, lapse]) => verdict(told, 'No call in its test takes the result.', {}, () => lapse));
}
