import ts from '#typescript';
import { isObjectType } from 'ts-api-utils';
import type { ArgumentList } from '../../recognise/facts';
import type { Ir } from '../../interpreter/ir/nodes';
import { lower } from '../../interpreter/ir/expressions';
import { callOf, unwrap } from '../../syntax/expressions';
import { plainName } from '../../syntax/functions';
import { ASYMMETRIC_MATCH, equalityHooks } from '../../libraries';
import { Model } from '../../link/model';
import { isTrusted, callSitesOf } from './call-sites';
import { occurrences } from '../../syntax/file-index';
import { signaturesOfRole } from '../../recognise/roles';
import { usesAround } from '../../uses';
import { arityOf } from '../../compare/arity';
import { type Grounds, verdict, type Verdict } from '../verdict';
import { isUndecided } from '../../compare/types';
import type { Checker } from '../../program/checker';
/** An assertion that there was no call with some arguments, which no call in the code could have. */
export type UnmatchableDenial = { list: ArgumentList; call: ts.CallExpression } & Difference;

/** How a call differs from the denied one, whatever the data. */
type Difference =
  | { by: 'count' }
  /** The call passes `null` or `undefined`, which a matcher for anything does not take. */
  | { by: 'nothing'; position: number }
  /** The call's object has a key that the expected one lacks. */
  | { by: 'key'; position: number; key: string }
  | { by: 'order'; positions: [number, number] };

function constantOf(expression: ts.Expression): Extract<Ir, { is: 'constant' }> | undefined {
  const step = lower(unwrap(expression));
  return step.is === 'constant' ? step : undefined;
}

/** Whether two arguments are the same literal; undefined where one is none. */
function isSameLiteral(expected: ts.Expression, given: ts.Expression): boolean | undefined {
  const [a, b] = [expected, given].map(constantOf);
  const template = unwrap(given);
  if (typeof a?.value === 'string' && ts.isTemplateExpression(template))
    return a.value.startsWith(template.head.text) && undefined;
  return a && b && a.type === b.type && a.value === b.value ? true : a && b ? false : undefined;
}

function extraKey(expected: ts.Expression, given: ts.Expression): string | undefined {
  const [ours, theirs] = [expected, given].map(unwrap);
  if (!ours || !theirs || !ts.isObjectLiteralExpression(ours) || !ts.isObjectLiteralExpression(theirs))
    return undefined;
  const names = ours.properties.map((each) => (ts.isSpreadAssignment(each) ? undefined : plainName(each)));
  if (names.length === 0 || names.includes(undefined) || theirs.properties.some(ts.isSpreadAssignment))
    return undefined;
  const keys = theirs.properties.map(plainName);
  if (!names.every((name) => keys.includes(name))) return undefined;
  // Equality passes over a key that is `undefined`, and a double may have made any variable so.
  const isWrittenOut = (value: ts.Expression): boolean =>
    (constantOf(value)?.type ?? 'undefined') !== 'undefined' ||
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isTemplateExpression(value) ||
    ts.isNewExpression(value);
  const extra = theirs.properties.find(
    (each) =>
      ts.isPropertyAssignment(each) && !names.includes(plainName(each)) && isWrittenOut(unwrap(each.initializer)),
  );
  return extra && plainName(extra);
}

function swappedPair(
  checker: Checker,
  expected: readonly ts.Expression[],
  given: readonly ts.Expression[],
): [number, number] | undefined {
  const [ours, theirs] = [expected, given].map((list) => list.map((each) => checker.getTypeAtLocation(each)));
  const compare = (own: number, other: number): 'fits' | 'differs' | undefined => {
    const [a, b] = [ours?.[own], theirs?.[other]];
    if (
      !a ||
      !b ||
      [a, b].some((type) => isUndecided(type) || !isObjectType(type) || type.getProperties().length === 0)
    )
      return undefined;
    if (checker.isTypeAssignableTo(a, b)) return 'fits';
    return a.getProperty(ASYMMETRIC_MATCH) || checker.isTypeAssignableTo(b, a) ? undefined : 'differs';
  };
  for (const first of expected.keys())
    for (let second = first + 1; second < expected.length; second += 1)
      if (
        compare(first, second) === 'fits' &&
        compare(second, first) === 'fits' &&
        compare(first, first) === 'differs' &&
        compare(second, second) === 'differs'
      )
        return [first, second];
  return undefined;
}

/** `other` for a call that is plainly not the one meant, and undefined where only types could show a difference. */
function writtenDifference(
  { tracer }: Model,
  list: ArgumentList,
  call: ts.CallExpression,
): Difference | 'other' | undefined {
  const pairs = list.arguments.flatMap((expected, position) => {
    const given = call.arguments[position];
    return given ? { expected, given, position } : [];
  });
  if (pairs.some(({ expected, given }) => isSameLiteral(expected, given) === false)) return 'other';
  if (list.match === 'exact' && call.arguments.length !== list.arguments.length) return { by: 'count' };
  for (const { expected, given, position } of pairs) {
    const matcher = unwrap(expected);
    const isAnything = ts.isCallExpression(matcher) && tracer.apiOf(matcher.expression)?.path === 'expect.anything';
    if (isAnything && ['null', 'undefined'].includes(constantOf(given)?.type ?? '')) return { by: 'nothing', position };
    const key = list.match === 'exact' ? extraKey(expected, given) : undefined;
    if (key !== undefined) return { by: 'key', position, key };
  }
  return undefined;
}

/** Two arguments can only be swapped where the denial has two that may be objects. */
function maySwap(list: ArgumentList): boolean {
  return (
    list.arguments.filter((each) => !ts.isLiteralExpression(each) || ts.isRegularExpressionLiteral(each)).length > 1
  );
}

/** `other` for a call that is plainly not the one meant, and undefined for one that may match. */
function differenceOf(model: Model, list: ArgumentList, call: ts.CallExpression): Difference | 'other' | undefined {
  const { checker } = model;
  if (call.arguments.some(ts.isSpreadElement)) return undefined;
  const written = writtenDifference(model, list, call);
  if (written || !maySwap(list)) return written;
  const positions = call.arguments.every((each) => isTrusted(checker, each))
    ? swappedPair(checker, list.arguments, call.arguments)
    : undefined;
  return positions && { by: 'order', positions };
}

/** Whether a call is the one that a denial is about: it has the same text, or is the only one. */
function isMeant(list: ArgumentList, call: ts.CallExpression, isOnly: boolean): boolean {
  return (
    isOnly ||
    list.arguments.some(
      (each, at) =>
        typeof constantOf(each)?.value === 'string' && call.arguments[at] && isSameLiteral(each, call.arguments[at]),
    )
  );
}

export function unmatchableDenials(model: Model): Verdict<UnmatchableDenial>[] {
  const { checker, facts, file } = model;
  if (equalityHooks.some((name) => occurrences(file, name).length > 0)) return [];
  return facts.argumentLists.flatMap((list) => {
    if (!list.negated || list.purpose !== 'expectation') return [];
    const originals = model.originalsOf(list.targets, list.subject);
    const signatures = originals.flatMap((role) => signaturesOfRole(checker, role));
    if (signatures.length === 0) return [];
    const label = originals[0]?.label ?? '';
    const ledger = usesAround(model, list.subject);
    const mayBeFound = (reference: ts.Expression): boolean => {
      const call = ledger.files.has(reference.getSourceFile()) ? callOf(reference) : undefined;
      if (!call || !isMeant(list, call, ledger.complete)) return false;
      const difference = writtenDifference(model, list, call);
      return difference ? difference !== 'other' : maySwap(list);
    };
    // Most denials can match, which shows without the type of every other call of that name.
    if (callSitesOf(model, list.subject, label, signatures, mayBeFound).calls.length === 0) return [];
    const { calls, byReference } = callSitesOf(model, list.subject, label, signatures);
    // A library may call its own function too.
    const isOwn = signatures.every(
      ({ declaration }) => declaration && model.project.sideOf(declaration.getSourceFile()) !== 'third-party',
    );
    const isOnly = calls.length === 1 && isOwn && ledger.complete;
    const differences = calls.map((call) => ({ call, difference: differenceOf(model, list, call) }));
    const near = differences.filter(({ difference }) => difference !== 'other');
    const found = near.find(({ call }) => ledger.files.has(call.getSourceFile()) && isMeant(list, call, isOnly));
    if (!found?.difference || found.difference === 'other' || near.some(({ difference }) => !difference)) return [];
    const { call, difference } = found;
    const fitsCount = signatures.some(
      (each) =>
        list.arguments.length >= arityOf(checker, each).min && list.arguments.length <= arityOf(checker, each).max,
    );
    const grounds: Grounds = {
      'unchecked-call': () => byReference,
      'reported-elsewhere': () => difference.by === 'count' && !fitsCount,
      // Where that call is made, the assertion tells one form of it from another.
      'on-purpose': () => difference.by !== 'order' && near.some((each) => ledger.received.has(each.call)),
    };
    return verdict(list.at, 'No call in the code can match.', grounds, () => ({ list, call, ...difference }));
  });
}
