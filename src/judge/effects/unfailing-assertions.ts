import ts from '#typescript';
import { isTypeReference, unionConstituents } from 'ts-api-utils';
import { Model } from '../../link/model';
import { unwrap, contains, callOf } from '../../syntax/expressions';
import { pathOf, exportsHolding } from './mocked-exports';
import type { MemberUse } from '../../recognise/facts';
import { hasDoubles, reliancesWhere } from './reliances';
import { testResults } from '../../uses';
import { verdict, type Grounds, type Verdict } from '../verdict';
import { labelOf } from '../../recognise/handovers';
import { realParameters, enclosingFunction, plainName } from '../../syntax/functions';
import { occurrences } from '../../syntax/file-index';
import { isThenable } from '../../compare/types';
import type { Checker } from '../../program/checker';
export interface Echo {
  readonly at: ts.Node;
  readonly name: string;
}

/** Whether a call names a double itself, and does not get it by way of production code, which would then be tested. */
function callsDoubleDirectly(model: Model, call: ts.Node): boolean {
  const { tracer, facts } = model;
  if (!ts.isCallExpression(call)) return false;
  const callee = unwrap(call.expression);
  const path = pathOf(model, callee);
  const isSpiedOn = ({ how, name, receiver }: MemberUse): boolean =>
    how === 'stub' && receiver !== undefined && [...pathOf(model, receiver), name].join() === path.join();
  const isMade = (): boolean =>
    tracer.valuesOf(callee).every((each) => each.kind === 'mock' || (each.kind === 'real' && each.claimed)) &&
    tracer.valuesOf(callee).some(({ kind }) => kind === 'mock');
  return path.length > 0 && (exportsHolding(model, callee).length > 0 || isMade() || facts.memberUses.some(isSpiedOn));
}

/** The tests that assert on nothing but their own calls of their own mocks. */
export function echoes(model: Model): Verdict<Echo>[] {
  const found = new Map<ts.Node, readonly ts.Node[]>();
  const sound = new Set<ts.Node>();
  for (const { test, ledger } of hasDoubles(model) ? testResults(model) : []) {
    const lapse = ledger.lapses.find((each) => each.is === 'echo');
    if (lapse && contains(test, lapse.assertion)) found.set(lapse.assertion, lapse.calls);
    else sound.add(test);
  }
  return [...found].flatMap(([at, calls]) => {
    const [first] = calls;
    // One row of a table may run no production code, where the others do.
    if (!first || !ts.isCallExpression(first) || ts.findAncestor(at, (outer) => sound.has(outer))) return [];
    const grounds = { 'leaves-the-test': () => !calls.every((call) => callsDoubleDirectly(model, call)) };
    return verdict(at, 'The test runs no production code.', grounds, () => ({ at, name: labelOf(first.expression) }));
  });
}

export interface UnrunCallback {
  /** The mock that is denied. */
  readonly at: ts.Node;
  /** The call of the double that does not run its callback. */
  readonly call: ts.CallExpression;
}

/** Whether the real function runs its callback before it is done: its body does, or it has no other way to its result. */
function runsCallback(checker: Checker, call: ts.CallExpression, position: number): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const parameter = realParameters(declaration)[position];
  if (!parameter) return false;
  const runs = (word: ts.Node): boolean => callOf(word) !== undefined && enclosingFunction(word) === declaration;
  if (occurrences(declaration.getSourceFile(), plainName(parameter) ?? '').some(runs)) return true;
  const resultOf = (signature: ts.Signature | undefined): readonly ts.Type[] =>
    signature
      ? unionConstituents(signature.getReturnType()).map((type) =>
          isTypeReference(type) && isThenable(checker, type) ? (checker.getTypeArguments(type)[0] ?? type) : type,
        )
      : [];
  const [own, other] = resultOf(checker.getSignatureFromDeclaration(declaration));
  const given = resultOf(checker.getTypeAtLocation(parameter).getCallSignatures()[0]);
  return own !== undefined && !other && own.isTypeParameter() && given.includes(own);
}

/** The denials of a mock whose only calls lie in a callback that another double does not run. */
export function unrunCallbacks(model: Model): Verdict<UnrunCallback>[] {
  const denials = reliancesWhere(model, ({ how, obstacle }) => how === 'denial' && obstacle?.is === 'dropped-callback');
  return [...new Map(denials.map((each) => [each.at, each])).values()].flatMap(({ at, obstacle, result, ledger }) => {
    if (obstacle?.is !== 'dropped-callback' || !ts.isCallExpression(obstacle.call)) return [];
    const { call, position, isTold } = obstacle;
    const grounds: Grounds = {
      incomplete: () => ledger === result.ledger || !result.isCompleteIn(ledger),
      'deferred-callback': () => !runsCallback(model.checker, call, position),
      // The test has its double answer, as when a lock is not to be had, and the callback would make the call.
      'withheld-callback': () => isTold && result.ledger.reliances.some((each) => each.at === at && each.isCalled),
    };
    return verdict(at, 'The only call is in a callback that never runs.', grounds, () => ({ at, call }));
  });
}

/** For each mock whose `undefined` throws into a `catch`, what a test relies on that then never runs. */
export function cutOffReliances(model: Model): Map<ts.Node, ts.Node> {
  const cutOff = new Map<ts.Node, ts.Node>();
  for (const { test, ledger, explored } of hasDoubles(model) ? testResults(model) : []) {
    for (const { at, how, obstacle } of explored?.reliances ?? []) {
      const isIdle = ledger.reliances.some((each) => each.at === at && !each.isCalled);
      if (obstacle?.is === 'failure' && how !== 'assertion' && isIdle && contains(test, at))
        cutOff.set(obstacle.mock, at);
    }
  }
  return cutOff;
}
