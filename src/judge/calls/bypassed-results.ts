import ts from '#typescript';
import type { Model } from '../../link/model';
import { labelOf } from '../../recognise/handovers';
import { contains } from '../../syntax/expressions';
import { enclosingFunction } from '../../syntax/functions';
import { usesAround } from '../../uses';
import { verdict, type Verdict } from '../verdict';

/** A result that no call takes, while another call of the same double gets no answer. */
export interface BypassedResult {
  /** The name of the method that gives the result. */
  at: ts.Node;
  /** The stubbed member, and the one that is called. They are the same where only the arguments differ. */
  name: string;
  called: string;
  calledAt: ts.Node;
}

/** The test that a node is in, or the whole suite if it is in a hook. */
function scopeOf(model: Model, node: ts.Node): ts.Node {
  const asserts = (outer: ts.Node): boolean => model.facts.assertions.some((each) => contains(outer, each.node));
  let scope = enclosingFunction(node);
  while (scope && !asserts(scope)) scope = enclosingFunction(scope);
  return scope ?? model.file;
}

export function bypassedResults(model: Model): Verdict<BypassedResult>[] {
  const { facts, file } = model;
  if (facts.mockExpressions.size === 0) return [];
  const ledger = usesAround(model, file);
  return [...ledger.arrangements].flatMap(([at, { mayBeUsed, times, bypass }]) => {
    // What a hook arranges for many tests has nothing to do with the other members that one of them calls.
    if (mayBeUsed || !bypass || (bypass.sibling !== undefined && times > 1)) return [];
    const called = labelOf(ts.isCallExpression(bypass.at) ? bypass.at.expression : bypass.at);
    const name = bypass.sibling ?? called;
    const scope = scopeOf(model, at);
    const isRefuted = facts.assertions.some(
      ({ node, uncalled }) => uncalled && contains(scope, node) && labelOf(uncalled) === name,
    );
    const incomplete = (): boolean => !usesAround(model, at).complete;
    if (isRefuted) return [];
    return verdict(at, 'No call takes the result.', { incomplete }, () => ({ at, name, called, calledAt: bypass.at }));
  });
}
