import ts from '#typescript';
import { signaturesOf } from '../compare/arity';
import type { ApiCall } from '../libraries/vocabulary';
import { accessOn, callOf, isAccess, outermost, unwrap, writtenName } from '../syntax/expressions';
import { recogniseAssertion, recogniseSpyQuestion } from './assertions';
import { usesOf } from '../trace/symbols';
import { configureMock } from './mock-configuration';
import { expectArguments } from './expected-values';
import { doubledTypes } from '../trace/api-values';
import { mockMethodCall } from '../trace/mock-methods';
import { fixturesOf } from '../trace/fixtures';
import { hand, labelOf, linkToWrittenType } from './handovers';
import { supplyMember, useMember } from './member-uses';
import { recogniseModuleMock } from './module-mocks';
import { recogniseLoadWithMocks } from './module-loads';
import { linkProvidingCall } from './providers';
import { isRehearsed, recogniseRehearsal } from './rehearsals';
import type { Role } from './roles';
import type { Survey } from './survey';
import { isHolder, type Mock } from '../trace/values';

/** Takes note of a call that belongs to a test framework; false for any other call. */
export function recogniseCall(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer } = survey;
  const configured = mockMethodCall(tracer, call);
  if (configured) {
    configureMock(survey, call, configured);
    return true;
  }
  if (isRehearsed(tracer, call)) return true;
  const meaning = tracer.meaningOf(call);
  if (meaning) recogniseApiCall(survey, call, meaning);
  return meaning !== undefined || recogniseRecorded(survey, call) || recogniseSpyQuestion(survey, call);
}

function recogniseApiCall(survey: Survey, call: ts.CallExpression, meaning: ApiCall): void {
  const { tracer, links } = survey;
  const [first, second] = call.arguments;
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
        links.cast(
          mock,
          stated(type, call, (written && ts.isTypeQueryNode(written) ? written.exprName : written)?.getText() ?? ''),
        );
      return;
    }
    case 'replace-member':
      return replaceMember(survey, call, meaning);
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
    case 'pass-through': {
      const written = meaning.casts ? call.typeArguments?.[0] : undefined;
      return first && written && linkToWrittenType(survey, first, written, 'cast');
    }
    case 'provide':
      return linkProvidingCall(survey, call, meaning);
    case 'rehearse': {
      const getter = ownMock(survey, call);
      return getter ? stubMember(survey, call, getter) : recogniseRehearsal(survey, call, meaning);
    }
    case 'define':
      for (const { name, sources, types } of meaning.fixtures ? fixturesOf(tracer, call) : [])
        for (const source of sources().filter(ts.isExpression))
          for (const type of types()) hand(survey, source, type, 'declaration', name);
      return;
    case 'load-with-mocks':
      return recogniseLoadWithMocks(survey, call, meaning);
    case 'mock-module':
      return recogniseModuleMock(survey, call, meaning);
    case 'expect':
    case 'assert':
    case 'assert-equal':
    case 'assert-on-call':
      return recogniseAssertion(survey, call, meaning.does === 'expect');
  }
}

function replaceMember(
  survey: Survey,
  call: ts.CallExpression,
  meaning: Extract<ApiCall, { does: 'replace-member' }>,
): void {
  const { tracer } = survey;
  const [receiver, nameNode, first] = call.arguments;
  if (!receiver || !nameNode || !first) return;
  const { adds, ofInstances, again } = meaning;
  const owners = ofInstances ? tracer.memberValues(tracer.valuesOf(receiver), 'prototype') : undefined;
  const use = supplyMember(
    survey,
    { how: adds ? 'write' : 'stub', node: call, receiver, nameNode, adds, owners },
    first,
  );
  const handles: ts.Node[] = use && again ? [call] : [];
  for (const handle of handles) {
    const { parent } = outermost(handle);
    if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name))
      handles.push(...usesOf(tracer, parent.name).filter(accessOn));
    const method = accessOn(handle);
    const next = method && writtenName(method) === again ? callOf(method) : undefined;
    const source = next?.arguments[0];
    if (!use || !next || !source) continue;
    survey.links.addMember(use.owners, { ...use, source, values: () => tracer.valuesOf(source) });
    handles.push(next);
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
