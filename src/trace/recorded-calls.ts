import ts from '#typescript';
import { callRecords } from '../libraries';
import type { Recorded } from '../libraries/vocabulary';
import { calledName, callTaking, isAccess, unwrap, writtenName, type Access } from '../syntax/expressions';
import { isFunctionNode, returnedExpressions } from '../syntax/functions';
import type { Tracer } from './tracer';
import { isCallable, realTypes } from './values';

/** What an expression asks a mock about its calls. */
export interface CallRecord {
  mock: ts.Expression;
  part: Exclude<Recorded, 'first'> | 'argument';
  position?: number;
  /** The members that are read from the argument or result. */
  path: readonly string[];
}

/** A member, a call, or an element whose index may be unknown. */
type Step = { spelt: string; index?: number };

const ANY_ELEMENT: Step = { spelt: '[]' };
const LONGEST_QUESTION = 24;
/** The methods of a list whose callback gets each element. */
const VISITORS = new Set(['map', 'forEach', 'filter', 'find', 'findLast', 'some', 'every']);

export function isMockFunction(tracer: Tracer, expression: ts.Expression): boolean {
  const values = tracer.valuesOf(expression);
  return values.some(isCallable) || realTypes(values).some((type) => type.getCallSignatures().length > 0);
}

/** Reads `find.mock.calls[0][1]` and its kin, also through constants, destructuring, loops and `map`. */
export function recordOf(tracer: Tracer, expression: ts.Expression): CallRecord | undefined {
  return ask(tracer, expression, [], 0);
}

/** The same for each element of a list, such as `find.mock.calls`. */
export function recordOfElements(tracer: Tracer, list: ts.Expression): CallRecord | undefined {
  return ask(tracer, list, [ANY_ELEMENT], 0);
}

function ask(tracer: Tracer, written: ts.Expression, steps: readonly Step[], depth: number): CallRecord | undefined {
  if (depth > LONGEST_QUESTION) return undefined;
  const node = unwrap(written);
  const named = ts.isIdentifier(node) ? answer(tracer, written, steps) : undefined;
  if (named) return named;
  const before = stepBack(tracer, node, steps);
  // The longest question wins: in `spy.firstCall.args`, the mock is not `spy.firstCall`.
  return (before && ask(tracer, before.from, before.steps, depth + 1)) ?? answer(tracer, written, steps);
}

function answer(tracer: Tracer, mock: ts.Expression, steps: readonly Step[]): CallRecord | undefined {
  for (let length = steps.length; length > 0; length -= 1) {
    const question = steps
      .slice(0, length)
      .map(({ spelt }) => spelt)
      .join('')
      .slice(1);
    const part = callRecords.get(question);
    if (!part) continue;
    // Any object may have a member called `args`.
    if (!question.includes('.') && !isMockFunction(tracer, mock)) return undefined;
    const rest = steps.slice(length);
    const position = part === 'first' ? 0 : part === 'arguments' ? rest[0]?.index : undefined;
    const reads = part === 'arguments' && position !== undefined ? rest.slice(1) : rest;
    const isValue = position !== undefined || part === 'result';
    if (reads.some(({ spelt }) => !isValue || !spelt.startsWith('.'))) return undefined;
    const path = reads.map(({ spelt }) => spelt.slice(1));
    return { mock, part: part === 'first' || position !== undefined ? 'argument' : part, position, path };
  }
  return undefined;
}

interface Earlier {
  from: ts.Expression;
  steps: readonly Step[];
}

function elementAt(index: ts.Expression | undefined): Step {
  return index && ts.isNumericLiteral(index) ? { spelt: '[]', index: Number(index.text) } : ANY_ELEMENT;
}

function stepBack(tracer: Tracer, node: ts.Expression, steps: readonly Step[]): Earlier | undefined {
  if (ts.isIdentifier(node)) return sourceOf(tracer, tracer.symbolOf(node)?.valueDeclaration, steps);
  if (isAccess(node)) {
    const name = writtenName(node);
    const step =
      name === undefined ? elementAt((node as ts.ElementAccessExpression).argumentExpression) : { spelt: `.${name}` };
    return { from: node.expression, steps: [step, ...steps] };
  }
  const name = ts.isCallExpression(node) ? calledName(node) : undefined;
  if (name === undefined || !ts.isCallExpression(node)) return undefined;
  const from = (unwrap(node.expression) as Access).expression;
  const [first] = node.arguments;
  const takesElement = steps[0]?.spelt === '[]';
  if (name === 'at') return { from, steps: [elementAt(first), ...steps] };
  if (['find', 'findLast', 'pop', 'shift'].includes(name)) return { from, steps: [ANY_ELEMENT, ...steps] };
  if ((name === 'filter' || name === 'slice') && takesElement) return { from, steps: [ANY_ELEMENT, ...steps.slice(1)] };
  if (name !== 'map') return { from: node.expression, steps: [{ spelt: '()' }, ...steps] };
  const [mapped, other] = first && isFunctionNode(first) ? returnedExpressions(first) : [];
  return mapped && !other && takesElement ? { from: mapped, steps: steps.slice(1) } : undefined;
}

/** Where a constant, a part of a pattern or a visitor's parameter gets its value. */
function sourceOf(tracer: Tracer, declaration: ts.Node | undefined, steps: readonly Step[]): Earlier | undefined {
  if (!declaration || !tracer.isTestCode(declaration)) return undefined;
  if (ts.isBindingElement(declaration)) {
    const pattern = declaration.parent;
    if (declaration.dotDotDotToken ?? declaration.initializer) return undefined;
    const step = ts.isArrayBindingPattern(pattern)
      ? { spelt: '[]', index: pattern.elements.indexOf(declaration) }
      : { spelt: `.${tracer.members.nameOf(declaration.propertyName ?? declaration.name) ?? ''}` };
    return sourceOf(tracer, pattern.parent, [step, ...steps]);
  }
  if (ts.isVariableDeclaration(declaration)) {
    if (!(declaration.parent.flags & ts.NodeFlags.Const)) return undefined;
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop)) return { from: loop.expression, steps: [ANY_ELEMENT, ...steps] };
    return declaration.initializer && { from: declaration.initializer, steps };
  }
  const isFirst = ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration;
  const call = isFirst ? callTaking(declaration.parent) : undefined;
  if (!call || !ts.isCallExpression(call) || !VISITORS.has(calledName(call) ?? '')) return undefined;
  return { from: (unwrap(call.expression) as Access).expression, steps: [ANY_ELEMENT, ...steps] };
}
