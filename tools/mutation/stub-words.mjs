import ts from 'typescript';
import { accessedName, calledName, unwrapped } from './syntax.mjs';

// The words by which a reader knows a double, in any framework.
export const MAKES_STUB = /^(?:fn|createSpy|stub|spy|fake)$/;
export const STUBS_MEMBER = /^(?:spyOn|stub|spy|method)$/;
export const MOCKS_MODULE = /^(?:vi|jest|mock)\.(?:mock|doMock|unstable_mockModule|module)$/;
export const GIVES_RESULT = /^(?:mock(?:Return|Resolved)Value(?:Once)?|returnValues?|resolveTo|returns|resolves)$/;
export const GIVES_IMPLEMENTATION = /^(?:mockImplementation(?:Once)?|callFake|callsFake|fn)$/;
export const EXPECTS_ARGUMENTS =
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

export const isSinonAssertion = (call) => /\bassert\.\w+$/.test(call.expression.getText());

/** The stub at the root of a chain: `a.b` in `expect(vi.mocked(a.b)).not.toHaveBeenCalled()`. */
export function stubIn(expression) {
  const node = unwrapped(expression);
  if (/^(?:mocked|expect|when)$/.test(calledName(node)) && node.arguments[0]) return stubIn(node.arguments[0]);
  if (isStubVerb(node)) return stubIn((isSinonAssertion(node) && node.arguments[0]) || node.expression.expression);
  return /^(?:and|not|mock)$/.test(accessedName(node)?.text ?? '') ? stubIn(node.expression) : node;
}

/** The whole chain that starts with a stub: `vi.fn().mockReturnValue(1)` for `vi.fn()`. */
export function chainAround(stub) {
  let chain = stub;
  for (let node = stub.parent; ts.isExpression(node); node = node.parent) if (stubIn(node) === stub) chain = node;
  return chain;
}
