import ts from '#typescript';
import { SHOULD } from '../libraries/chai';
import { callMatchers, matcherOf, mockMethods } from '../libraries';
import type { CallAssertion, ValueCheck } from '../libraries/vocabulary';
import { accessOn, argumentsAfter, unwrap, writtenName } from '../syntax/expressions';
import { isMockFunction, recordOf, recordOfElements, type CallRecord } from '../trace/recorded-calls';
import { checksAfter, checksOf, isAssertedFalse, isNegation, truthWanted, type Check } from './checks';
import { expectCommand } from './commands';
import { expectArguments, linkExpected } from './expected-values';
import { treatAsMock, useKeys, useMember } from './member-uses';
import type { Survey } from './survey';

export function recogniseAssertion(survey: Survey, call: ts.CallExpression, isChained: boolean): void {
  const [subject] = call.arguments;
  if (!subject || !survey.owns(call)) return;
  const uncalled = applyChecks(survey, subject, checksOf(survey.tracer, call));
  const [subjects, expected] = isChained ? [[subject], argumentsAfter(call)] : [call.arguments, call.arguments];
  survey.facts.assertions.push({ node: call, subjects, expected, uncalled });
}

export function isMatcherCall({ tracer }: Survey, call: ts.CallExpression): boolean {
  let root = call.expression;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  if (root === call.expression || !ts.isCallExpression(root)) return false;
  const start = root.expression;
  return (
    (ts.isIdentifier(start) || (ts.isPropertyAccessExpression(start) && ts.isIdentifier(start.expression))) &&
    tracer.meaningOf(root)?.does === 'expect'
  );
}

/** Returns the mock, if the checks say that it must not be called. */
function applyChecks(survey: Survey, subject: ts.Expression, checks: readonly Check[]): ts.Expression | undefined {
  return checks
    .map((check) =>
      check.ofCalls
        ? assertOnCalls(survey, subject, forMaker(survey, subject, check.name) ?? check.ofCalls, check)
        : assertOnValue(survey, subject, check.ofValue, check),
    )
    .find((mock) => mock !== undefined);
}

function forMaker({ tracer }: Survey, subject: ts.Expression, name: string): CallAssertion | undefined {
  const inner = unwrap(subject);
  const maker =
    tracer.valuesOf(subject).find((value) => value.kind === 'mock')?.framework ??
    (ts.isCallExpression(inner) ? tracer.apiOf(inner.expression)?.framework.name : undefined);
  return maker && matcherOf(maker, name);
}

function isZero(node: ts.Expression | undefined): boolean {
  return node !== undefined && ts.isNumericLiteral(node) && Number(node.text) === 0;
}

function assertOnCalls(
  survey: Survey,
  written: ts.Expression,
  { match, skip = 0, counts, loose, outcome, ofCommand }: CallAssertion,
  { given, at, negated }: Pick<Check, 'given' | 'at' | 'negated'>,
): ts.Expression | undefined {
  const subject = mockBehind(survey, written);
  if (ofCommand) {
    expectCommand(survey, { subject, arguments: given.slice(skip), at, purpose: 'expectation', negated }, ofCommand);
    return undefined;
  }
  treatAsMock(survey, subject);
  if (match ?? outcome) {
    const targets = survey.tracer.valuesOf(subject);
    const list = { targets, subject, arguments: given.slice(skip), at, purpose: 'expectation', negated } as const;
    if (match) expectArguments(survey, { ...list, match }, loose);
    // A wrong result that is expected to come back is reported where it is stubbed.
    else if (negated) linkExpected(survey, { ...list, match: 'prefix', outcome });
  }
  return (counts ? !negated && isZero(given[0]) : negated) ? subject : undefined;
}

/** One of Sinon's calls takes the same assertions as its spy. */
function mockBehind({ tracer }: Survey, subject: ts.Expression): ts.Expression {
  const record = tracer.valuesOf(subject).some(({ kind }) => kind === 'mock') ? undefined : recordOf(tracer, subject);
  return record?.part === 'call' ? record.mock : subject;
}

function assertOnValue(
  survey: Survey,
  subject: ts.Expression,
  { is }: ValueCheck,
  check: Check,
): ts.Expression | undefined {
  const { tracer } = survey;
  const [expected] = check.given;
  const truth = truthWanted(check);
  const inner = unwrap(subject);
  if (truth !== undefined) {
    const record = recordOf(tracer, isNegation(inner) ? inner.operand : inner);
    if (record?.part === (truth === isNegation(inner) ? 'called' : 'uncalled')) return record.mock;
  }
  if (is === 'property' && expected) checkProperty(survey, subject, expected, check);
  if (is === 'subset' && expected && ts.isObjectLiteralExpression(expected))
    useKeys(survey, 'check', subject, expected);
  if (is === 'property' || is === 'truthy') return undefined;

  const isWhole = is === 'equal' || is === 'subset';
  const record = isWhole ? recordOf(tracer, subject) : undefined;
  if (record?.part === 'count') return !check.negated && isZero(expected) ? record.mock : undefined;
  if (record) return expected && void compareRecord(survey, record, expected, check);

  const elements = !expected ? undefined : is === 'contains' ? [expected] : elementsOf(survey, expected);
  const isEmpty = is === 'empty' || (is === 'length' ? isZero(expected) : isWhole && isEmptyList(expected));
  const each = isEmpty || elements ? recordOfElements(tracer, subject) : undefined;
  if (!each) return undefined;
  for (const element of elements ?? []) compareRecord(survey, each, element, check);
  return isEmpty && !check.negated && (each.part === 'arguments' || each.part === 'call') ? each.mock : undefined;
}

function isEmptyList(node: ts.Expression | undefined): boolean {
  return node !== undefined && ts.isArrayLiteralExpression(node) && node.elements.length === 0;
}

/** The one list that an expected value is. */
function listOf({ tracer }: Survey, expected: ts.Expression): ts.ArrayLiteralExpression | undefined {
  const [value, other] = tracer.valuesOf(expected).filter((each) => each.kind !== 'real' || !each.claimed);
  return value?.kind === 'array' && !other ? value.node : undefined;
}

/** The elements of an expected list, or of a matcher for some of them. */
function elementsOf(survey: Survey, expected: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isLiteralExpression(expected) || ts.isObjectLiteralExpression(expected)) return undefined;
  const matcher = survey.tracer.valuesOf(expected).find((value) => value.kind === 'matcher');
  return listOf(survey, matcher?.elements ?? expected)?.elements.filter((each) => !ts.isSpreadElement(each));
}

/** `expect(mock.mock.calls[0]).toEqual([…])` expects arguments too, and in node:test there is no other way. */
function compareRecord(survey: Survey, record: CallRecord, expected: ts.Expression, check: Check): void {
  const { mock: subject, part, position: from, path } = record;
  const { negated } = check;
  const coerces = check.ofValue?.coerces;
  const base = { targets: survey.tracer.valuesOf(subject), subject, purpose: 'expectation', negated } as const;
  const list = part === 'arguments' ? listOf(survey, expected) : undefined;
  if (list) {
    treatAsMock(survey, subject);
    expectArguments(survey, { ...base, arguments: list.elements, match: 'exact', at: list }, coerces);
  } else if (part === 'argument' || (part === 'result' && negated)) {
    const outcome = part === 'result' ? 'returns' : undefined;
    linkExpected(
      survey,
      { ...base, arguments: [expected], match: 'prefix', at: check.at, from, path, outcome },
      coerces,
    );
  }
}

function checkProperty(survey: Survey, receiver: ts.Expression, path: ts.Expression, { node, negated }: Check): void {
  const nameNode = ts.isArrayLiteralExpression(path) ? path.elements[0] : path;
  const name = nameNode && survey.tracer.stringOf(nameNode)?.split(/[.[]/)[0];
  if (nameNode && name) useMember(survey, { how: negated ? 'check' : 'read', node, receiver, nameNode, name });
}

/** Sinon's `spy.calledWith(…)`, and Chai's `spy.should.have.been.calledWith(…)`. */
export function recogniseSpyQuestion(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer, facts } = survey;
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  for (let link = callee.expression; ts.isPropertyAccessExpression(link); link = link.expression) {
    if (link.name.text !== SHOULD) continue;
    const checks = checksAfter(link);
    if (checks.length === 0) return false;
    if (!survey.owns(call)) return true;
    const uncalled = applyChecks(survey, link.expression, checks);
    facts.assertions.push({ node: call, subjects: [link.expression], uncalled });
    return true;
  }
  const assertion = callMatchers.has(callee.name.text) ? matcherOf('sinon', callee.name.text) : undefined;
  if (!assertion?.match && !assertion?.outcome) return false;
  // With a behaviour after it, `calledWith` selects the calls that a stub answers.
  const next = accessOn(call);
  if (next && mockMethods.has(writtenName(next) ?? '')) return false;
  if (!isMockFunction(tracer, mockBehind(survey, callee.expression))) return false;
  const isDenied = isAssertedFalse(tracer, call);
  const negated = isDenied !== (assertion.never ?? false);
  const uncalled = assertOnCalls(survey, callee.expression, assertion, {
    given: call.arguments,
    at: callee.name,
    negated,
  });
  if (uncalled && isDenied && survey.owns(call)) facts.assertions.push({ node: call, subjects: [], uncalled });
  return true;
}
