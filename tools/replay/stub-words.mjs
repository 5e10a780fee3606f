import ts from 'typescript';
import { accessedName, calledName } from './syntax.mjs';

// The words by which a reader knows a double, in any framework.
export const MAKES_STUB = /^(?:fn|createSpy|stub|spy|fake)$/;
const STUBS_MEMBER = /^(?:spyOn|stub|spy|method)$/;
const MOCKS_MODULE = /^(?:vi|jest|mock)\.(?:mock|doMock|unstable_mockModule|module)$/;
const GIVES_RESULT = /^(?:mock(?:Return|Resolved)Value(?:Once)?|returnValues?|resolveTo|returns|resolves)$/;
const GIVES_IMPLEMENTATION = /^(?:mockImplementation(?:Once)?|callFake|callsFake|fn)$/;
const EXPECTS_ARGUMENTS =
  /^(?:to(?:HaveBeen|Be)(?:Last|Nth)?Called(?:Once)?With|(?:called(?:Once)?With(?:Exactly|Match)?)|withArgs)$/;
const OTHER_VERBS =
  /^(?:mock[A-Z]\w+|to(?:HaveBeen|Be)Called\w*|rejects|rejectWith|throws|throwError|callThrough|on\w*Call)$/;

const isVerb = (name) =>
  name !== 'fn' && [GIVES_RESULT, GIVES_IMPLEMENTATION, EXPECTS_ARGUMENTS, OTHER_VERBS].some((verb) => verb.test(name));

export const isModuleMock = (node) => ts.isCallExpression(node) && MOCKS_MODULE.test(node.expression.getText());

export const isMemberStub = (node) =>
  STUBS_MEMBER.test(calledName(node)) && node.arguments.length > 1 && ts.isStringLiteralLike(node.arguments[1]);

/** A call that sets up a stub or asserts on one. */
export const isStubVerb = (node) => isVerb(calledName(node)) && accessedName(node.expression) !== undefined;
