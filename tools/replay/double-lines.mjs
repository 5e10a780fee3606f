import ts from 'typescript';
import { isMemberStub, isModuleMock, isStubVerb, MAKES_STUB } from './stub-words.mjs';
import { calledName, descendants, isAssignment, isCast, unwrapped } from './syntax.mjs';

const NAMED_LIKE_A_DOUBLE = /mock|fake|stub|spy/i;
const PROVIDES = /^use(?:Value|Factory|Class)$/;
const MAKES_OBJECT = /^(?:createSpyObj|createStubInstance|setup|when)$/;
const STARTS_CASE = /^[fx]?(?:it|test|describe|suite|context)\b/;

const makesStub = (node) => MAKES_STUB.test(calledName(node)) || MAKES_OBJECT.test(calledName(node));
const isLiteral = (node) => node !== undefined && ts.isObjectLiteralExpression(unwrapped(node));

function isDouble(node) {
  if (ts.isCallExpression(node)) return makesStub(node) || isModuleMock(node) || isMemberStub(node) || isStubVerb(node);
  if (isCast(node)) return isLiteral(node) && !ts.isConstTypeReference(node.type);
  if (ts.isPropertyAssignment(node)) return PROVIDES.test(node.name.getText());
  if (isAssignment(node)) return isLiteral(node.right) && NAMED_LIKE_A_DOUBLE.test(node.left.getText());
  const isDeclared = ts.isClassDeclaration(node) || (ts.isVariableDeclaration(node) && node.initializer);
  return Boolean(isDeclared) && NAMED_LIKE_A_DOUBLE.test(node.name?.getText() ?? '');
}

/** Those of the changed lines that are part of a double. A test case that came or went as a whole mends nothing. */
export function linesInDoubles(fileName, text, changed) {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  const lineAt = (position) => file.getLineAndCharacterOfPosition(position).line + 1;
  function linesOf(node) {
    const first = lineAt(node.getStart());
    return Array.from({ length: lineAt(node.end) - first + 1 }, (_, at) => first + at);
  }
  const isCase = (node) => ts.isCallExpression(node) && STARTS_CASE.test(node.expression.getText());
  // A diff may pair a case's closing lines with those of its neighbour, so its title decides.
  const whole = descendants(file, isCase).filter((node) => changed.has(lineAt(node.getStart())));
  const skipped = new Set(whole.flatMap(linesOf));
  const inDoubles = new Set(descendants(file, isDouble).flatMap(linesOf));
  return [...changed].filter((line) => inDoubles.has(line) && !skipped.has(line));
}
