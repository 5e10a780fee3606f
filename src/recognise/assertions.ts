import ts from 'typescript';
import { arityOf, parameterType } from '../compare/arity';
import { callMatchers } from '../frameworks';
import type { ApiCall, CallAssertion } from '../frameworks/vocabulary';
import { accessOn, callOf, isAccess, nameNodeOf, unwrap, writtenName, type Access } from '../syntax/expressions';
import type { ArgumentList } from './facts';
import { labelOf } from './handovers';
import { treatAsMock, useKeys, useMember } from './member-uses';
import { signaturesOfRole } from './roles';
import type { Survey } from './survey';
import { isCallable, realTypes } from '../trace/values';

type AssertionCall = Extract<ApiCall, { does: 'expect' | 'assert' | 'assert-equal' | 'assert-on-call' }>;

export function recogniseAssertion(survey: Survey, call: ts.CallExpression, meaning: AssertionCall): void {
  const [subject, ...rest] = call.arguments;
  if (!subject || !survey.owns(call)) return;
  let uncalled: ts.Expression | undefined;
  if (meaning.does === 'expect') uncalled = followChain(survey, call, subject);
  else if (meaning.does === 'assert-on-call') {
    const callee = unwrap(call.expression);
    uncalled = assertOnCalls(survey, subject, meaning, rest, isAccess(callee) ? nameNodeOf(callee) : callee, false);
  } else if (meaning.does === 'assert-equal' && rest[0]) {
    uncalled = mockWithoutCalls(subject, rest[0].getText());
    compareRecordedCall(survey, subject, rest[0], false);
  } else if (/\.isFalse$/.test(call.expression.getText())) uncalled = mockWithoutCalls(subject, 'false');
  else
    uncalled = /(^assert|\.(ok|isTrue))$/.test(call.expression.getText())
      ? mockWithoutCalls(subject, 'true')
      : undefined;
  const [subjects, expected] =
    meaning.does === 'expect' ? [[subject], matcherArguments(call)] : [call.arguments, call.arguments];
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

function matcherArguments(start: ts.Node): ts.Expression[] {
  const given: ts.Expression[] = [];
  for (let link = accessOn(start); link; link = accessOn(callOf(link) ?? link))
    given.push(...(callOf(link)?.arguments ?? []));
  return given;
}

/** Reads `.not.toHaveBeenCalledWith(…)` or `.to.have.been.calledWith(…)`. Returns the mock if it must not be called. */
function followChain(survey: Survey, start: ts.Node, subject: ts.Expression): ts.Expression | undefined {
  let negated = false;
  let uncalled: ts.Expression | undefined;
  for (let link = accessOn(start); link; link = accessOn(callOf(link) ?? link)) {
    const name = writtenName(link) ?? '';
    const given = callOf(link)?.arguments ?? [];
    const assertion = callMatchers.get(name);
    if (name === 'not') negated = true;
    else if (name === 'resolves' || name === 'rejects') return undefined;
    else if (assertion) uncalled ??= assertOnCalls(survey, subject, assertion, given, nameNodeOf(link), negated);
    else if (name === 'toMatchObject' && given[0] && ts.isObjectLiteralExpression(given[0]))
      useKeys(survey, 'check', subject, given[0]);
    else if (/^(toHaveProperty|property)$/.test(name) && given[0])
      checkProperty(survey, link, subject, given[0], negated);
    else if (
      given[0] &&
      ts.isArrayLiteralExpression(given[0]) &&
      given[0].elements.length > 0 &&
      /^(to(Strict)?Equal|eql|equal)$/.test(name)
    )
      compareRecordedCall(survey, subject, given[0], negated);
    else if (!negated) uncalled ??= mockWithoutCalls(subject, expectedText(name, given[0]));
  }
  return uncalled;
}

function expectedText(matcher: string, expected: ts.Expression | undefined): string {
  if (/^(toBe|toEqual|toStrictEqual|toHaveLength|toHaveSize|equals?|eql?)$/.test(matcher))
    return expected?.getText() ?? '';
  return /^(false|toBeFals[ey])$/.test(matcher) ? 'false' : /^(true|toBeTrue|toBeTruthy)$/.test(matcher) ? 'true' : '';
}

/** What each way of asking a mock about its calls gives when there were none. */
const NO_CALLS: readonly (readonly [RegExp, RegExp])[] = [
  [/^(mock\.calls(\.length)?|mock\.callCount\(\)|calls\.count\(\)|callCount)$/, /^(0|\[\])$/],
  [/^(called|calls\.any\(\))$/, /^false$/],
  [/^notCalled$/, /^true$/],
];

function mockWithoutCalls(subject: ts.Expression, expected: string): ts.Expression | undefined {
  if (!/^(0|\[\]|true|false)$/.test(expected)) return undefined;
  return mockAsked(subject, (question) =>
    NO_CALLS.some(([asked, answer]) => asked.test(question) && answer.test(expected)),
  );
}

/** The mock at the start of a question such as `mock.calls[]`, which is spelt without its indexes and arguments. */
function mockAsked(subject: ts.Expression, isQuestion: (question: string) => boolean): ts.Expression | undefined {
  let question = '';
  for (let node = unwrap(subject); isAccess(node) || ts.isCallExpression(node); node = unwrap(node.expression)) {
    question = (ts.isPropertyAccessExpression(node) ? `.${node.name.text}` : isAccess(node) ? '[]' : '()') + question;
    if (isQuestion(question.slice(1))) return node.expression;
  }
  return undefined;
}

/** The ways to ask a mock for the arguments of one call. */
const RECORDED_CALL =
  /^(mock\.(calls\[\]|lastCall)(\.arguments)?|calls\.(argsFor\(\)|(mostRecent|first)\(\)\.args)|(\w+Call|getCall\(\))\.args)$/;

/** `expect(mock.mock.calls[0]).toEqual([…])` expects arguments too, and in node:test there is no other way. */
function compareRecordedCall(survey: Survey, recorded: ts.Expression, expected: ts.Expression, negated: boolean): void {
  const subject = mockAsked(recorded, (question) => RECORDED_CALL.test(question));
  if (!subject || !ts.isArrayLiteralExpression(expected)) return;
  treatAsMock(survey, subject);
  const targets = survey.tracer.valuesOf(subject);
  expectArguments(survey, {
    targets,
    subject,
    arguments: expected.elements,
    match: 'exact',
    at: expected,
    purpose: 'expectation',
    negated,
  });
}

function checkProperty(
  survey: Survey,
  link: Access,
  receiver: ts.Expression,
  path: ts.Expression,
  negated: boolean,
): void {
  const nameNode = ts.isArrayLiteralExpression(path) ? path.elements[0] : path;
  const name = nameNode && survey.tracer.stringOf(nameNode)?.split(/[.[]/)[0];
  if (nameNode && name) useMember(survey, { how: negated ? 'check' : 'read', node: link, receiver, nameNode, name });
}

function assertOnCalls(
  survey: Survey,
  subject: ts.Expression,
  assertion: CallAssertion,
  given: readonly ts.Expression[],
  at: ts.Node,
  not: boolean,
): ts.Expression | undefined {
  const { match, skip = 0, counts, loose } = assertion;
  const negated = not !== (assertion.never ?? false);
  treatAsMock(survey, subject);
  if (match) {
    const targets = survey.tracer.valuesOf(subject);
    expectArguments(
      survey,
      { targets, subject, arguments: given.slice(skip), match, at, purpose: 'expectation', negated },
      loose,
    );
  }
  return (counts ? !negated && given[0]?.getText() === '0' : negated) ? subject : undefined;
}

/** Sinon's `spy.calledWith(…)`, and Chai's `spy.should.have.been.calledWith(…)`. */
export function recogniseSpyQuestion(survey: Survey, call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  const assertion = ts.isPropertyAccessExpression(callee) ? callMatchers.get(callee.name.text) : undefined;
  if (!assertion?.match || !ts.isPropertyAccessExpression(callee) || callee.name.text.startsWith('to')) return false;
  for (let link = callee.expression; ts.isPropertyAccessExpression(link); link = link.expression) {
    if (link.name.text !== 'should') continue;
    const uncalled = followChain(survey, link, link.expression);
    if (survey.owns(call)) survey.facts.assertions.push({ node: call, subjects: [link.expression], uncalled });
    return true;
  }
  // With a behaviour after it, `calledWith` selects the calls that a stub answers.
  if (/^(mock|then)[A-Z]/.test((accessOn(call) && writtenName(accessOn(call) as Access)) ?? '')) return false;
  const values = survey.tracer.valuesOf(callee.expression);
  if (!values.some(isCallable) && !realTypes(values).some((type) => type.getCallSignatures().length > 0)) return false;
  assertOnCalls(survey, callee.expression, assertion, call.arguments, callee.name, false);
  return true;
}

/** Notes the list, and links each argument to the parameters that it may be meant for. */
export function expectArguments(survey: Survey, list: ArgumentList, objectsOnly = false): void {
  const { tracer, links, checker, facts } = survey;
  if (!survey.owns(list.at)) return;
  // Nothing is known of what follows a spread or `anyArgs`.
  const isOpenEnded = (argument: ts.Expression): boolean =>
    ts.isSpreadElement(argument) ||
    (!ts.isLiteralExpression(argument) &&
      /\b(anyArgs|allArgs)\b/.test(
        tracer.apiOf(argument)?.path ?? (ts.isCallExpression(argument) ? argument.expression.getText() : ''),
      ));
  const openAt = list.arguments.findIndex(isOpenEnded);
  const known =
    openAt === -1 ? list : { ...list, arguments: list.arguments.slice(0, openAt), match: 'prefix' as const };
  facts.argumentLists.push(known);

  links.whenLinked(list.targets, list.at, labelOf(list.subject), (role) => {
    if (role.accessor) return;
    const signatures = signaturesOfRole(checker, role);
    const candidates = signatures.filter((signature) => arityOf(checker, signature).max >= known.arguments.length);
    known.arguments.forEach((argument, index) => {
      if (objectsOnly && !ts.isObjectLiteralExpression(unwrap(argument))) return;
      const types =
        signatures.length === 0
          ? [checker.getAnyType()]
          : candidates.flatMap((each) => parameterType(checker, each, index) ?? []);
      // An untyped destination of the double says no more about its arguments than about the double.
      if (signatures.length === 0 && (role.via === 'argument' || role.context === 'handed')) return;
      const label = candidates[0]?.getParameters()[index]?.name ?? role.label;
      for (const type of types) {
        links.link(argument, {
          type,
          context: 'expected',
          via: 'stub',
          site: argument,
          label,
          forced: true,
          weak: role.weak,
          expectation: known,
          position: index,
          depth: 0,
        });
      }
    });
  });
}
