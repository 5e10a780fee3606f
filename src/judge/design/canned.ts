import ts from '#typescript';
import type { Model } from '../../link/model';
import type { Holder } from '../../trace/values';
import { callTaking, isAccess, isAssignment, outermost, unwrap, walk } from '../../syntax/expressions';
import { isFunctionNode, type FunctionNode } from '../../syntax/functions';

/** Whether a call only wraps a value or hands it to a mock, as `Promise.resolve(x)` and `of(x)` do. */
function isWrapping({ tracer }: Model, call: ts.CallExpression | ts.NewExpression): boolean {
  const isMock = tracer.valuesOf(call.expression).some(({ kind }) => kind === 'mock' || kind === 'api');
  return isMock || tracer.valuesOf(call).some(({ kind }) => kind === 'promise' || kind === 'mock');
}

/** Whether a method keeps state, decides, or works something out from its arguments. */
function hasLogic(model: Model, method: FunctionNode): boolean {
  const { tracer } = model;
  let found = false;
  walk(method.body ?? method, (node) => {
    const decides =
      ts.isIfStatement(node) ||
      ts.isConditionalExpression(node) ||
      ts.isSwitchStatement(node) ||
      ts.isIterationStatement(node, false);
    const counts =
      ts.isPostfixUnaryExpression(node) ||
      (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.PlusPlusToken);
    const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
    // A method of a list or a map that the test made reads or changes the double's state.
    const keepsState =
      callee !== undefined &&
      isAccess(callee) &&
      tracer
        .valuesOf(callee.expression)
        .some((value) => value.kind === 'array' || (value.kind === 'real' && value.constructed));
    found ||=
      decides ||
      counts ||
      keepsState ||
      isAssignment(node) ||
      (ts.isIdentifier(node) && computesWith(model, node, method));
    return !found && !ts.isTypeNode(node);
  });
  return found;
}

function computesWith(model: Model, name: ts.Identifier, method: FunctionNode): boolean {
  const isParameter = method.parameters.some(
    (parameter) => ts.isIdentifier(parameter.name) && parameter.name.text === name.text,
  );
  if (!isParameter) return false;
  const outer = outermost(ts.isSpreadElement(name.parent) ? name.parent : name);
  const { parent } = outer;
  const call = callTaking(outer);
  if (call) return !isWrapping(model, call);
  return ts.isBinaryExpression(parent) || (ts.isElementAccessExpression(parent) && parent.argumentExpression === outer);
}

/** Whether a double is a literal whose methods only give answers that were fixed beforehand. */
export function isCanned(model: Model, double: Holder): boolean {
  const methods = model.tracer.members.of(double).members.flatMap((member) => member.values());
  return (
    double.kind === 'object' &&
    !methods.some((value) => value.kind === 'function' && isFunctionNode(value.node) && hasLogic(model, value.node))
  );
}
