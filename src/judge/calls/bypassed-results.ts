import ts from '#typescript';
import type { Model } from '../../link/model';
import { labelOf } from '../../recognise/handovers';
import { callOf, contains, isAccess, unwrap, walk } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/functions';
import { mockMethodCall } from '../../trace/mock-methods';
import { usesAround } from '../../uses';
import type { Ledger } from '../../interpreter/ledger';
import { requestsOf } from '../modules/unloaded-mocks';
import { mayLeadTo } from './reach';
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

function isFrameworkCall({ tracer }: Model, call: ts.CallExpression): boolean {
  for (let link: ts.Node = call; ts.isCallExpression(link) || isAccess(link); link = unwrap(link.expression))
    if (ts.isCallExpression(link) && (tracer.meaningOf(link) ?? mockMethodCall(tracer, link))) return true;
  return false;
}

/** Whether a test may reach the code by a way that no replay follows, such as a click or a request. */
function drivesIndirectly(model: Model, scope: ts.Node): boolean {
  const { checker, project } = model;
  const isProductionCall = ({ expression }: ts.CallExpression): boolean =>
    checker
      .getTypeAtLocation(expression)
      .getCallSignatures()
      .some(({ declaration }) => declaration && project.sideOf(declaration.getSourceFile()) === 'production');
  let found = false;
  walk(scope, (node) => {
    found ||= ts.isCallExpression(node) && !isFrameworkCall(model, node) && !isProductionCall(node);
    return !found;
  });
  return found;
}

function isMemberName(word: ts.Node): boolean {
  return isAccess(word.parent) && word.parent.expression !== word;
}

/** Whether a test may lead to a call of the member that no replay has brought to a double. */
function hasUnseenCall(model: Model, scope: ts.Node, { files: run, received }: Ledger, name: string): boolean {
  const files = [...run].filter((file) => model.project.sideOf(file) === 'production');
  const callNamedBy = (word: ts.Node): ts.Node | undefined => callOf(isMemberName(word) ? word.parent : word);
  const isDoubled = (word: ts.Node): boolean => received.has(callNamedBy(word) ?? word);
  const isUnseen = (word: ts.Node): boolean =>
    (isMemberName(word) || ts.isBindingElement(word.parent) || callOf(word) !== undefined) &&
    !isDoubled(word) &&
    mayLeadTo(model, scope, word, { files, methodsToo: true, isDoubled });
  return files.some((file) => !requestsOf(model.project, file) || occurrences(file, name).some(isUnseen));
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
    const incomplete = (): boolean =>
      !ledger.complete || drivesIndirectly(model, scope) || hasUnseenCall(model, scope, ledger, name);
    if (isRefuted) return [];
    return verdict(at, 'No call takes the result.', { incomplete }, () => ({ at, name, called, calledAt: bypass.at }));
  });
}
