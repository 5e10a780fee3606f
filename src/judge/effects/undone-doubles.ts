import ts from '#typescript';
import { Model } from '../../link/model';
import type { Undoer } from '../../interpreter/lapses';
import { enclosingFunction } from '../../syntax/functions';
import { contains, callTaking } from '../../syntax/expressions';
import type { Candidate } from './bypass';
import { reliancesWhere, hasDoubles } from './reliances';
import { labelOf } from '../../recognise/handovers';
import { testResults, usesAround } from '../../uses';
import { closingHooks } from '../../libraries/jest-style';
import { Ledger } from '../../interpreter/ledger';
import { calleeOf } from './mocked-exports';

function hookOf(by: Undoer): ts.CallExpression | ts.NewExpression | undefined {
  const code = typeof by === 'string' ? undefined : enclosingFunction(by);
  return code && callTaking(code);
}

/** A suite that undoes, for its own tests alone, what an outer one has set up means to. */
function isMeant(by: Undoer, setUp: ts.Node, test: ts.Node): boolean {
  const hook = hookOf(by);
  const suite = hook && enclosingFunction(hook);
  return suite !== undefined && contains(suite, test) && !contains(suite, setUp);
}

function runsAfterTests(by: Undoer): boolean {
  const hook = hookOf(by);
  return hook !== undefined && closingHooks.has(labelOf(hook.expression));
}

/** Whether going without a result can be why a test passes: the failure is swallowed, or the test only denies calls. */
function isMissed({ untoldMocks, reliances }: Ledger, call: ts.Node): boolean {
  const asserted = reliances.filter(({ how }) => how !== 'result');
  return (
    [...untoldMocks.values()].some(({ at }) => at === call) ||
    (asserted.length > 0 && asserted.every(({ how }) => how === 'denial'))
  );
}

/** Spies, globals and results that are set up once, and that the runner or a hook takes away before a test. */
export function* undoneDoubles(model: Model): Generator<Candidate> {
  const candidate = (
    test: ts.Node,
    double: ts.Node,
    is: 'removed' | 'wiped',
    by: Undoer,
  ): Pick<Candidate, 'cause' | 'double' | 'test' | 'grounds'> => ({
    cause: { is, by },
    double,
    test,
    grounds: { 'undone-for-some': () => isMeant(by, double, test) },
  });
  const removed = reliancesWhere(model, ({ removedBy, isCalled }) => removedBy !== undefined && !isCalled);
  for (const { at, how, maker = at, removedBy = '', result } of removed)
    yield { at, how, name: labelOf(at), call: undefined, ...candidate(result.test, maker, 'removed', removedBy) };

  const asserted = new Set(removed.map(({ maker }) => maker));
  for (const { test, ledger } of hasDoubles(model) ? testResults(model) : []) {
    for (const lapse of ledger.lapses) {
      if (lapse.is === 'wiped') {
        const { told, call, by } = lapse;
        const name = labelOf(calleeOf(call) ?? call);
        const { grounds, ...rest } = candidate(test, told, 'wiped', by);
        const served = (): boolean => runsAfterTests(by) && !isMissed(ledger, call);
        yield { at: told, how: 'result', name, call, ...rest, grounds: { ...grounds, 'served-first-test': served } };
      }
      if (lapse.is !== 'removed' || !lapse.call.sure) continue;
      const { maker, name, call, by, isGlobal } = lapse;
      const mocks =
        isGlobal && ts.isCallExpression(maker) ? maker.arguments.flatMap((each) => model.tracer.valuesOf(each)) : [];
      if (asserted.has(maker) || mocks.some((each) => each.kind === 'mock' && asserted.has(each.node))) continue;
      // A spy that only watches is not missed.
      const isTold =
        isGlobal || [...usesAround(model, test).arrangements.values()].some((each) => each.maker === maker);
      if (isTold) yield { at: maker, how: 'result', name, call: call.at, ...candidate(test, maker, 'removed', by) };
    }
  }
}
