import type ts from '#typescript';
import { Model } from '../../link/model';
import { isSuiteName } from '../../program/test-paths';
import { occurrences } from '../../syntax/file-index';
import type { Reliance } from '../../interpreter/lapses';
import type { TestResult } from '../../uses/results';
import { Ledger } from '../../interpreter/ledger';
import { testResults, usesAround } from '../../uses';

/** Whether the file has anything that could fail to take effect, and so is worth interpreting. */
export function hasDoubles({ facts, tracer, file }: Model): boolean {
  return (
    isSuiteName(file.fileName) &&
    (facts.mockExpressions.size > 0 ||
      facts.moduleMocks.length > 0 ||
      tracer.made('mock').length > 0 ||
      occurrences(file, 'stubGlobal').length > 0)
  );
}

/** A test's reliance on a mock, with the result that decides whether it is in vain. */
export interface Relied extends Reliance {
  readonly result: TestResult;
  /** For a denial, what the code could do with any data. Otherwise what it does in this test. */
  readonly ledger: Ledger;
}

function allReliances(model: Model): Relied[] {
  return (hasDoubles(model) ? testResults(model) : []).flatMap((result) => {
    const { ledger, explored } = result;
    const exploredAt = new Map(explored?.reliances.map((each) => [each.at, each]));
    return ledger.reliances.flatMap((own): Relied | [] => {
      if (own.how !== 'denial' || !explored || own.removedBy) return { ...own, result, ledger };
      const other = exploredAt.get(own.at);
      return other ? { ...other, isCalled: own.isCalled || other.isCalled, result, ledger: explored } : [];
    });
  });
}

/** Those that are written in this file. One in a hook, a helper or a table counts only if it holds for all its tests. */
export function reliancesWhere(model: Model, holds: (each: Relied) => unknown): Relied[] {
  const all = model.shared(allReliances).filter(({ at }) => model.owns(at));
  const sound = new Set(all.filter((each) => !holds(each)).map(({ at }) => at));
  return all.filter(({ at }) => !sound.has(at));
}

/** Those on a mock that nothing is seen to call. */
export function idleReliances(model: Model): Relied[] {
  const isTaken = (at: ts.Node): boolean => usesAround(model, model.file).arrangements.get(at)?.isTaken ?? false;
  return reliancesWhere(model, ({ at, isCalled }) => !isCalled && !isTaken(at));
}
