import ts from '#typescript';
import {
  accessOn,
  assignmentTo,
  calledName,
  calledPath,
  callTaking,
  contains,
  unwrap,
  type Access,
} from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { isFunctionNode, realParameters, returnedExpressions, type FunctionNode } from '../syntax/functions';
import type { Tracer } from './tracer';
import type { Value } from './values';

/** Code that gives an object one member for each name in a list. */
interface Builder {
  list: ts.Expression;
  member: ts.Expression;
}

const isEmptyObject = (node: ts.Expression | undefined): boolean => {
  const inner = node && unwrap(node);
  return inner !== undefined && ts.isObjectLiteralExpression(inner) && inner.properties.length === 0;
};

function declarationOf(tracer: Tracer, expression: ts.Expression): ts.Node | undefined {
  const name = unwrap(expression);
  return ts.isIdentifier(name) ? tracer.symbolOf(name)?.valueDeclaration : undefined;
}

/** The list whose elements a name goes through, in a loop or a callback. */
function listBehind(tracer: Tracer, key: ts.Expression): ts.Expression | undefined {
  const declaration = declarationOf(tracer, key);
  if (declaration && ts.isVariableDeclaration(declaration)) {
    const loop = declaration.parent.parent;
    return ts.isForOfStatement(loop) ? loop.expression : undefined;
  }
  const call = declaration && ts.isParameter(declaration) ? callTaking(declaration.parent) : undefined;
  if (!declaration || !call || !ts.isCallExpression(call)) return undefined;
  const method = calledName(call);
  const position = method === 'reduce' ? 1 : method === 'map' || method === 'forEach' ? 0 : -1;
  const isElement = (declaration.parent as FunctionNode).parameters[position] === declaration;
  return isElement ? (unwrap(call.expression) as Access).expression : undefined;
}

function builderOf(
  tracer: Tracer,
  key: ts.Expression | undefined,
  member: ts.Expression | undefined,
): Builder | undefined {
  const list = key && listBehind(tracer, key);
  return list && member && { list, member };
}

/** The one `object[name] = …` by which a variable is filled, if nothing else is done to it. */
function filledByWrite(tracer: Tracer, variable: ts.NamedDeclaration, scope: ts.Node): Builder | undefined {
  const name = variable.name && ts.isIdentifier(variable.name) ? variable.name.text : '';
  const uses = occurrences(scope.getSourceFile(), name).filter((word) => contains(scope, word));
  const [access, other] = uses.flatMap((word) => accessOn(word) ?? []);
  if (!access || other || !ts.isElementAccessExpression(access) || uses.some(callTaking)) return undefined;
  const write = assignmentTo(access);
  const isConditional = ts.findAncestor(write, (node) => (node === scope ? 'quit' : ts.isIfStatement(node)));
  return isConditional ? undefined : builderOf(tracer, access.argumentExpression, write?.right);
}

function soleResult(callback: ts.Node | undefined): ts.Expression | undefined {
  const [returned, other] = callback && isFunctionNode(callback) ? returnedExpressions(callback) : [];
  return returned && !other ? unwrap(returned) : undefined;
}

/** `Object.fromEntries(names.map(…))` and `names.reduce(…, {})`. */
function builderCall(tracer: Tracer, call: ts.CallExpression): Builder | undefined {
  const [first, second] = call.arguments;
  if (first && ts.isCallExpression(first) && calledPath(call) === 'Object.fromEntries') {
    const entry = calledName(first) === 'map' ? soleResult(first.arguments[0]) : undefined;
    return entry && ts.isArrayLiteralExpression(entry)
      ? builderOf(tracer, entry.elements[0], entry.elements[1])
      : undefined;
  }
  if (!first || !isFunctionNode(first) || !isEmptyObject(second) || calledName(call) !== 'reduce') return undefined;
  const result = soleResult(first);
  const [total] = first.parameters;
  if (!result || !total) return undefined;
  if (!ts.isObjectLiteralExpression(result)) return filledByWrite(tracer, total, first);
  const [spread, added, more] = result.properties;
  if (!spread || !ts.isSpreadAssignment(spread) || !added || !ts.isPropertyAssignment(added) || more) return undefined;
  return ts.isComputedPropertyName(added.name)
    ? builderOf(tracer, added.name.expression, added.initializer)
    : undefined;
}

function double(
  tracer: Tracer,
  node: ts.CallExpression,
  { member }: Builder,
  names: readonly Value[],
): Value | undefined {
  const [mock, other] = tracer.valuesOf(member).filter((value) => value.kind !== 'real' || !value.claimed);
  if (mock?.kind !== 'mock' || other || mock.stubs) return undefined;
  return tracer.intern({ kind: 'spy-object', node, framework: mock.framework, holds: 'names', names });
}

/** The elements of a list, if it can be one list only. Otherwise one caller's names would land on another's double. */
function namesIn(tracer: Tracer, list: ts.Expression | undefined): readonly Value[] | undefined {
  const [only, other] = (list ? tracer.valuesOf(list) : []).filter((value) => value.kind !== 'real' || !value.claimed);
  return only?.kind === 'array' && !other && only.node.elements.length > 0 ? tracer.elementValues([only]) : undefined;
}

/** The double that a call builds in place from a list of names. */
export function builtFromNames(tracer: Tracer, call: ts.CallExpression): Value | undefined {
  const builder = builderCall(tracer, call);
  const names = builder && namesIn(tracer, builder.list);
  return names && double(tracer, call, builder, names);
}

/** The double that a helper builds from the names that this call gives it. */
export function builtByHelper(tracer: Tracer, helper: FunctionNode, call: ts.CallExpression): Value | undefined {
  const result = helper.parameters.length > 0 ? soleResult(helper) : undefined;
  const variable = result && declarationOf(tracer, result);
  const isFilled = variable && ts.isVariableDeclaration(variable) && isEmptyObject(variable.initializer);
  const builder = isFilled
    ? filledByWrite(tracer, variable, helper)
    : result && ts.isCallExpression(result) && builderCall(tracer, result);
  if (!builder) return undefined;
  const parameters = realParameters(helper);
  const index = parameters.findIndex((parameter) => parameter === declarationOf(tracer, builder.list));
  const names = parameters[index]?.dotDotDotToken
    ? call.arguments.slice(index).flatMap((argument) => tracer.valuesOf(argument))
    : namesIn(tracer, call.arguments[index]);
  return names && double(tracer, call, builder, names);
}

/** The names that a key takes in turn, as in `for (const name of ['a', 'b']) double[name] = …`. */
export function namesInTurn(tracer: Tracer, key: ts.Expression): ts.StringLiteralLike[] {
  const names = namesIn(tracer, listBehind(tracer, key)) ?? [];
  return names.flatMap((name) => (name.kind === 'primitive' && ts.isStringLiteralLike(name.node) ? name.node : []));
}
