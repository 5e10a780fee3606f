import ts from '#typescript';
import type { Model } from '../../link/model';
import type { MemberUse } from '../../recognise/facts';
import { calledPath, isAccess, walk } from '../../syntax/expressions';
import type { FunctionNode } from '../../syntax/functions';
import { bodyOfMember, membersReachedFrom } from './own-members';
import { isExercised, usesAround } from '../../uses';
import { occurrences } from '../../syntax/file-index';

/** The functions of the language itself whose answers come from outside the program. */
const OUTSIDE_THE_PROGRAM = new Set(['Date.now', 'Math.random']);

/** Whether code reads a clock, draws a number, or calls on the platform or a library, as a network needs. */
function reachesOutside({ project, checker }: Model, body: FunctionNode): boolean {
  let reaches = false;
  walk(body, (node) => {
    if (reaches || !(ts.isCallExpression(node) || ts.isNewExpression(node))) return !reaches;
    const isNow =
      ts.isNewExpression(node) &&
      !node.arguments?.length &&
      ts.isIdentifier(node.expression) &&
      node.expression.text === 'Date';
    const home = checker.getTypeAtLocation(node.expression).getSymbol()?.getDeclarations()?.[0]?.getSourceFile();
    const isLanguage = home && project.program.isSourceFileDefaultLibrary(home) && !home.fileName.includes('lib.dom');
    const isForeign = !home || (project.sideOf(home) === 'third-party' && !isLanguage);
    reaches = isNow || isForeign || (ts.isCallExpression(node) && OUTSIDE_THE_PROGRAM.has(calledPath(node) ?? ''));
    return !reaches;
  });
  return reaches;
}

/** Whether a test proves its own stub: the stub's value shows in what it asserts, and no test of the file calls the real method. */
export function provesStub(model: Model, { name, node, supplied = [] }: MemberUse, subject: ts.Type): boolean {
  const { checker, project } = model;
  const body = bodyOfMember(checker, subject, name);
  if (!body) return false;
  const reached = [...membersReachedFrom(checker, subject, name)].flatMap(
    (each) => bodyOfMember(checker, subject, each) ?? [],
  );
  if (reached.some((each) => project.memo('reaches outside', each, () => reachesOutside(model, each)))) return false;
  const { assertedStubs } = usesAround(model, node);
  if (!supplied.some((value) => 'node' in value && assertedStubs.has(value.node))) return false;
  const accesses = occurrences(model.file, name).filter(
    ({ parent }) => isAccess(parent) || ts.isBindingElement(parent),
  );
  return !project.memo(`exercised by ${model.file.fileName}`, body, () => isExercised(model, body, accesses));
}
