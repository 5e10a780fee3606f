import ts from 'typescript';
import { signaturesOf } from '../compare/arity';
import type { ApiCall, ArgumentMatch } from '../frameworks/vocabulary';
import { accessOn, callOf, isAccess, unwrap, writtenName } from '../syntax/expressions';
import { append } from '../syntax/file-index';
import { recogniseAssertion, recogniseSpyQuestion } from './assertions';
import { linkCallback } from './callbacks';
import { expectArguments } from './expected-values';
import { doubledTypes } from '../trace/api-values';
import { behavioursOf, mockMethodCall, type MockMethodCall } from '../trace/mock-methods';
import { labelOf } from './handovers';
import { supplyMember, treatAsMock, useMember } from './member-uses';
import { recogniseModuleMock } from './module-mocks';
import type { Role } from './roles';
import type { Survey } from './survey';
import { isHolder, isTrue, type Mock } from '../trace/values';

/** Takes note of a call that belongs to a test framework; false for any other call. */
export function recogniseCall(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer } = survey;
  const configured = mockMethodCall(tracer, call);
  if (configured) {
    configureMock(survey, call, configured);
    return true;
  }
  const meaning = tracer.meaningOf(call);
  if (meaning) recogniseApiCall(survey, call, meaning);
  return meaning !== undefined || recogniseRecorded(survey, call) || recogniseSpyQuestion(survey, call);
}

function recogniseApiCall(survey: Survey, call: ts.CallExpression, meaning: ApiCall): void {
  const { tracer, links } = survey;
  const [first, second, third] = call.arguments;
  switch (meaning.does) {
    case 'make-function':
    case 'stub-member': {
      if (meaning.does === 'make-function' && meaning.orWatches && first) {
        for (const nameNode of call.arguments.slice(1))
          useMember(survey, { how: 'stub', node: call, receiver: first, nameNode });
      }
      const mock = ownMock(survey, call);
      if (mock?.stubs) return stubMember(survey, call, mock);
      const written = mock && call.typeArguments?.length === 1 ? call.typeArguments[0] : undefined;
      const type = written && !ts.isFunctionTypeNode(written) ? survey.checker.getTypeFromTypeNode(written) : undefined;
      if (mock && type && signaturesOf(type).length > 0)
        links.cast(mock, stated(type, call, written?.getText().replace(/^typeof /, '') ?? ''));
      return;
    }
    case 'replace-member':
      if (first && second && third) {
        supplyMember(
          survey,
          { how: meaning.adds ? 'write' : 'stub', node: call, receiver: first, nameNode: second, adds: meaning.adds },
          third,
        );
      }
      return;
    case 'replace-global': {
      const name = first && tracer.stringOf(first);
      const global =
        name === undefined ? undefined : survey.checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
      const type = global ? survey.checker.getTypeOfSymbol(global) : survey.checker.getAnyType();
      if (second) links.link(second, { ...stated(type, second, name ?? ''), via: 'stub', forced: true });
      return;
    }
    case 'double-of':
    case 'make-spy-object': {
      const values = tracer.valuesOf(call);
      const types =
        meaning.does === 'double-of'
          ? doubledTypes(tracer, call, meaning)
          : values.flatMap((value) => (value.kind === 'real' ? value.types() : []));
      for (const type of types)
        for (const value of values.filter(isHolder)) links.cast(value, stated(type, call, labelOf(call)));
      return;
    }
    case 'mock-module':
      return recogniseModuleMock(survey, call, meaning);
    case 'expect':
    case 'assert':
    case 'assert-equal':
    case 'assert-on-call':
      return recogniseAssertion(survey, call, meaning.does === 'expect');
  }
}

function stated(type: ts.Type, site: ts.Node, label: string): Role {
  return { type, context: 'handed', via: 'declaration', site, label, forced: false, depth: 0 };
}

function ownMock({ tracer }: Survey, call: ts.CallExpression): Mock | undefined {
  return tracer.valuesOf(call).find((value): value is Mock => value.kind === 'mock' && value.node === call);
}

function stubMember(survey: Survey, call: ts.CallExpression, mock: Mock): void {
  if (!mock.stubs) return;
  const { receiver, nameNode, accessor } = mock.stubs;
  const name = nameOfStubbed(survey, mock);
  if (name === undefined) {
    // A loop over a list of names.
    const names = survey.tracer.valuesOf(nameNode).filter((value) => value.kind === 'primitive');
    for (const { node } of names)
      if (survey.owns(node) && ts.isStringLiteralLike(node))
        useMember(survey, { how: 'stub', node: call, receiver, nameNode: node });
    return;
  }
  if (mock.framework === 'runtime' && name === 'new') {
    return survey.links.whenLinked(survey.tracer.valuesOf(receiver), call, name, (role) =>
      survey.links.cast(mock, role),
    );
  }
  // The runtime helper stubs a getter as if it were a method.
  const isGetter = (role: Role): boolean => mock.framework === 'runtime' && signaturesOf(role.type).length === 0;
  supplyMember(survey, { how: 'stub', node: call, receiver, nameNode, name }, call, (role) => ({
    ...role,
    accessor: accessor ?? (isGetter(role) ? 'get' : undefined),
  }));
}

function nameOfStubbed({ tracer }: Survey, { stubs }: Mock): string | undefined {
  const nameNode = stubs?.nameNode;
  if (!nameNode) return undefined;
  const { parent } = nameNode;
  return ts.isPropertyAccessExpression(parent) && parent.name === nameNode
    ? parent.name.text
    : tracer.stringOf(nameNode);
}

/** `stub(library).checkout('Emma')`, `stub(callback)('Emma')` and `sinon.mock(library).expects('checkout')`. */
function recogniseRecorded(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer, facts } = survey;
  const callee = unwrap(call.expression);
  const recorder = tracer
    .valuesOf(isAccess(callee) ? callee.expression : callee)
    .find((value) => value.kind === 'recorder');
  if (!recorder) return false;
  const mock = ownMock(survey, call);
  if (mock) stubMember(survey, call, mock);
  const { meaning } = recorder;
  if (meaning.does !== 'describe-call') return true;
  const at = mock?.stubs?.nameNode ?? callee;
  const purpose = meaning.replaces ? 'stub' : 'expectation';
  const negated = meaning.never ?? false;
  expectArguments(survey, {
    targets: tracer.valuesOf(call),
    subject: at,
    arguments: call.arguments,
    match: 'exact',
    at,
    purpose,
    negated,
  });
  if (!meaning.replaces && survey.owns(call)) {
    facts.assertions.push({ node: call, subjects: [recorder.of], uncalled: negated ? recorder.of : undefined });
  }
  return true;
}

function configureMock(survey: Survey, call: ts.CallExpression, found: MockMethodCall): void {
  const { tracer, links, facts } = survey;
  const { method, target, nameNode } = found;
  const targets = tracer.valuesOf(target);
  treatAsMock(survey, target);
  const mock = targets.find((value) => value.kind === 'mock')?.node;
  for (const behaviour of behavioursOf(call, found)) {
    links.whenLinked(targets, call, labelOf(chainStart(survey, target)), (role) =>
      links.applyBehaviour(behaviour, role, mock),
    );
  }
  for (const value of targets) {
    if (value.kind !== 'mock') continue;
    if (method.does === 'give' || method.does === 'replace') append(facts.replacements, value, call);
    if (method.does === 'restore') append(facts.restorations, value, call);
    if (method.does === 'call-through') facts.callingThrough.add(value);
  }
  if (method.does === 'replace' && method.callsBack)
    linkCallback(survey, call, chainStart(survey, target), method.callsBack);
  if (method.does !== 'select-arguments' || recogniseSpyQuestion(survey, call)) return;
  const match = matchOf(survey, call, target) ?? method.match;
  const subject = chainStart(survey, target);
  expectArguments(survey, {
    targets,
    subject,
    arguments: call.arguments,
    match,
    at: nameNode,
    purpose: 'stub',
    negated: false,
  });
}

/** The mock at the start of `find.mockReturnValueOnce(a).mockReturnValue(b)`. */
function chainStart({ tracer }: Survey, target: ts.Expression): ts.Expression {
  let start = unwrap(target);
  for (let link; ts.isCallExpression(start) && (link = mockMethodCall(tracer, start));) start = unwrap(link.target);
  return start;
}

/** Libraries share the names `withArgs` and `calledWith`; what stands around the call tells them apart. */
function matchOf(survey: Survey, call: ts.CallExpression, target: ts.Expression): ArgumentMatch | undefined {
  const next = accessOn(call);
  if (next && writtenName(next) === 'and' && !callOf(next)) return 'exact';
  const start = chainStart(survey, target);
  if (!ts.isCallExpression(start)) return undefined;
  const meaning = survey.tracer.meaningOf(start);
  if (meaning?.does !== 'pass-through') return undefined;
  return mayBeSet(survey, start.arguments[1], meaning.prefixOption) ? 'prefix' : meaning.match;
}

/** Whether an object of options may turn one on. */
function mayBeSet({ tracer }: Survey, options: ts.Expression | undefined, name: string | undefined): boolean {
  if (!options || name === undefined) return false;
  return tracer.valuesOf(options).some((value) => {
    if (value.kind !== 'object') return value.kind !== 'real' || !value.claimed;
    const settings = tracer.members.valuesOf(value, name);
    return !tracer.members.of(value).complete || settings.some((each) => each.kind !== 'primitive' || isTrue(each));
  });
}
